// The workbench. Every change goes one way: into the state, into the link, to the program, onto the page.

import { showAnswer, showVerdict } from "./answer.js";
import { ask, examples } from "./api.js";
import { listenToControls, showControls, unfold } from "./controls.js";
import { find, findAll, listenForSteps, make, markEnds } from "./dom.js";
import { listenToEditor, showModel, showRemarks } from "./editor.js";
import { offerEntries, showJudgement } from "./exercise.js";
import { listenForFiles, readModel, saveFile } from "./files.js";
import { listenToGuide, showUnderstood, showWaiting } from "./guide.js";
import { emptyState, fitsLink, parameters, readLink, writeLink } from "./link.js";
import { pictureWidth, showPicture } from "./picture.js";
import { fitTables } from "./tables.js";
import { typeset } from "./text.js";
import { loaded, whereabouts } from "./transport.js";

/** @typedef {import("./link.js").State} State */

/** How long, in milliseconds, typing or resizing must pause before the model is sent. */
const pause = 250;
/** How long a request takes before the page says that it is waiting. */
const patience = 400;
/** The choices that change how the steps are written, but not their pivots. */
const looks = ["style", "slacks", "decimals", "present", "keep-artificials", "ranging", "relax"];

/** @param {string} id */
const part = (id) => find(document, `#${id}`, HTMLElement);
const main = find(document, "main", HTMLElement);
const menu = find(document, "#examples", HTMLSelectElement);
const saveButton = find(document, "#save", HTMLButtonElement);

let state = emptyState();
/** @type {import("./api.js").Reply} the one whose results are on the page */
let shown = {};
/** Ends the requests about a state that is no longer the page's. */
let current = new AbortController();
let timer = 0;
let drawnWidth = 0;

/** @param {string} message */
function notify(message) {
  part("notice").replaceChildren(...(message ? typeset(message) : []));
}

/** Gives up what is under way. The page is busy until the next reply is shown. */
function interrupt() {
  clearTimeout(timer);
  current.abort();
  current = new AbortController();
  main.ariaBusy = "true";
}

/**
 * Sends the model and shows what comes back.
 * @param {boolean} typing keeps the last results in sight, greyed out, if the model has an error
 * @returns {Promise<boolean>} whether the reply was still wanted
 */
async function refresh(typing = false) {
  interrupt();
  const { signal } = current;
  const query = parameters(state);
  query.set("width", String((drawnWidth = pictureWidth(state.present))));
  timer = setTimeout(() => {
    part("busy").hidden = false;
    setStale(true);
    showVerdict(undefined);
    if (!shown.answer) showWaiting();
  }, patience);
  const blank = typeof state.model === "string" && state.model.trim() === "";
  const reply = blank ? {} : await ask("solve", state.model, query, signal);
  if (signal.aborted) return false;
  clearTimeout(timer);
  part("busy").hidden = true;
  part("relax-label").hidden = !reply.integer;
  // The editor must be in sight where it has an error to show, and where there is nothing else.
  document.body.classList.toggle("present", state.present && Boolean(reply.pages));
  showRemarks(reply, !typing);
  const stale = typing && Boolean(reply.error) && Boolean(shown.answer);
  showUnderstood(reply, stale || Boolean(reply.answer));
  if (stale) showVerdict(undefined);
  else showResults(reply);
  setStale(stale);
  main.ariaBusy = "false";
  return true;
}

/** @param {boolean} stale */
function setStale(stale) {
  main.classList.toggle("stale", stale);
  for (const panel of findAll(main, ".result", HTMLElement)) panel.inert = stale;
}

/** @param {import("./api.js").Reply} reply */
function showResults(reply) {
  const { answer, pages, chart, note } = (shown = reply);
  part("answer-panel").hidden = !answer;
  part("picture-panel").hidden = part("steps-panel").hidden = !pages;
  main.classList.toggle("stepless", !pages);
  main.classList.toggle("wide", Boolean(chart));
  part("steps-note").replaceChildren(...(note ? typeset(note) : []));
  showAnswer(reply);
  if (pages) turnToPage(state.page);
  else keepSecret(false);
}

/**
 * Hides or shows all that tells the answer outside the steps.
 * @param {boolean} secret
 */
function keepSecret(secret) {
  main.classList.toggle("secret", secret);
  showVerdict(secret ? undefined : shown.answer);
  saveButton.disabled = secret || !shown.pages;
  if (saveButton.disabled) unfold(saveButton, false);
}

/** Returns the last page that can be turned to. In practice that is the one with the open question. */
function lastInReach() {
  const last = (shown.pages?.length ?? 0) - 1;
  return state.practice ? Math.min(Math.max(state.done + 1, state.page), last) : last;
}

/** @param {number} wanted */
function turnToPage(wanted) {
  const { pages = [], picture = "" } = shown;
  state.page = Math.max(0, Math.min(wanted, lastInReach()));
  writeLink(state);
  const { label, html, question, step, final } = pages[state.page];
  const exercise = state.page > state.done ? question : undefined;
  const secret = pages.some((page, k) => page.question && k > state.done && k >= state.page);
  const hadFocus = [part("page"), part("exercise")].some((e) => e.contains(document.activeElement));
  keepSecret(secret);
  part("place").textContent = label;
  markEnds(state.page === 0, state.page === lastInReach());
  part("page").innerHTML = exercise ?? html;
  part("exercise").hidden = !exercise;
  part("reading").scrollTo(0, 0);
  showJudgement(undefined);
  if (exercise) offerEntries(part("page"), judge);
  if (hadFocus) part("next").focus({ preventScroll: true });
  fitTables(part("page"));
  const overview = state.page === 0 && !secret;
  showPicture(picture, overview ? { step: "all", verdict: true } : { step, verdict: final && !secret }, secret);
}

/**
 * Has the program mark a choice in an exercise.
 * @param {{row: string, column: string} | {}} entry is empty for "no pivot"
 * @param {HTMLButtonElement} [button]
 */
async function judge(entry, button) {
  if (main.ariaBusy === "true") return;
  const { page } = state;
  const { signal } = current;
  const query = new URLSearchParams([...parameters(state), ...Object.entries(entry)]);
  const { judgement, error } = await ask("judge", state.model, query, signal);
  if (signal.aborted || state.page !== page || state.done >= page) return;
  notify(error?.message ?? "");
  if (!judgement) return;
  if (judgement.right) {
    const { enter, leave } = judgement;
    state.done = page;
    if (enter && leave) {
      Object.assign(state, { enter, leave });
      if (!(await refresh())) return;
    } else {
      turnToPage(page);
    }
    part("next").focus({ preventScroll: true });
  } else {
    part("page").querySelector(".wrong")?.classList.remove("wrong");
    button?.classList.add("wrong");
  }
  showJudgement(judgement);
}

/**
 * Changes the state in a way that leads to other steps, so that those already answered no longer count.
 * @param {Partial<State>} changes
 */
function startOver(changes) {
  Object.assign(state, changes, { done: 0, enter: [], leave: [] });
  if (state.practice) state.page = 1;
  notify("");
}

/** @param {Partial<State>} changes come from the controls */
function choose(changes) {
  if (Object.keys(changes).every((key) => looks.includes(key))) Object.assign(state, changes);
  else startOver(changes);
  showChoices();
  writeLink(state);
  refresh();
}

function showChoices() {
  showControls(state);
  document.body.classList.toggle("present", state.present);
}

function showState() {
  showChoices();
  showModel(state.model, state.name);
  menu.value = typeof state.model === "string" ? state.model : "";
  if (menu.selectedIndex < 0) menu.selectedIndex = 0;
  refresh();
}

/**
 * Puts another model in. The browser's Back button returns to the last.
 * @param {string | Blob} model
 * @param {string} name
 */
function open(model, name) {
  startOver({ model, name, page: 0, relax: false });
  writeLink(state, "pushState");
  showState();
}

function followLink() {
  const link = readLink();
  state = typeof link === "string" ? { ...emptyState(), model: menu.options[1].value } : link;
  notify("");
  if (link === "unknown version") {
    notify("This link was made by another version of simplex, and this one cannot read it.");
    state.model = "";
  }
  showState();
}

async function share() {
  if (!fitsLink(state)) return notify("This model does not fit in a link; share its file instead.");
  try {
    await navigator.clipboard.writeText(location.href);
  } catch {
    return notify("The browser does not let this page copy. The link is in the address bar.");
  }
  part("share").textContent = "Copied ✓";
  setTimeout(() => (part("share").textContent = "Copy link"), 2000);
}

/** @param {string} format is html or latex */
async function save(format) {
  const query = new URLSearchParams([...parameters(state), ["format", format]]);
  const { text, error } = await ask("save", state.model, query);
  notify(error?.message ?? "");
  if (!text) return;
  saveFile(text, `${state.name.split(".")[0] || "simplex"}-solution.${format === "latex" ? "tex" : "html"}`);
  unfold(saveButton, false);
  saveButton.focus();
}

function listenToButtons() {
  menu.addEventListener("change", () => menu.value && open(menu.value, ""));
  part("share").addEventListener("click", share);
  for (const button of findAll(part("saving"), "button", HTMLButtonElement)) button.addEventListener("click", () => save(button.value));
  part("stop").addEventListener("click", () => judge({}));
  part("reveal").addEventListener("click", () => {
    state.done = state.page;
    turnToPage(state.page);
  });
}

function listenToSize() {
  let resting = 0;
  let width = innerWidth;
  addEventListener("resize", () => {
    if (innerWidth === width) return; // A phone changes the height whenever its bars or its keyboard move.
    width = innerWidth;
    clearTimeout(resting);
    resting = setTimeout(() => {
      if (!shown.pages || main.ariaBusy === "true") return;
      if (pictureWidth(state.present) === drawnWidth) fitTables(part("page"));
      else refresh(true);
    }, pause);
  });
}

part("unstarted").remove();
part("whereabouts").append(...typeset(whereabouts));
loaded.then(() => (part("busy").textContent = "Solving…"));
menu.append(...(await examples()).map(({ title, model }) => make("option", { value: model }, title)));
listenToControls(choose);
listenToButtons();
listenToSize();
listenToGuide((model) => open(model, ""), () => fitTables(part("page")));
listenToEditor((model, afresh) => {
  // The name of a file can settle the format, which should not bind a model that starts afresh.
  startOver({ model, name: afresh ? "" : state.name });
  menu.selectedIndex = 0;
  writeLink(state);
  interrupt();
  timer = setTimeout(() => refresh(true), pause);
});
listenForFiles(async (file) => {
  try {
    const { model, name, notice } = await readModel(file);
    open(model, name);
    notify(notice);
  } catch {
    notify(`${file.name} cannot be read. Drop one file, not a folder.`);
  }
});
listenForSteps((by) => {
  if (shown.pages && !main.matches(".stale, .guiding")) turnToPage(state.page + by);
});
addEventListener("popstate", followLink);
followLink();
