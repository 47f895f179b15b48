// The workbench. Every change goes one way: into the state, into the link, to the program, onto the page.

import { showAnswer, showVerdict } from "./answer.js";
import { ask, examples } from "./api.js";
import { find, findAll, listenForSteps, make, markEnds } from "./dom.js";
import { listenToEditor, showModel, showRemarks } from "./editor.js";
import { offerEntries, showJudgement } from "./exercise.js";
import { Figure } from "./figure.js";
import { listenForFiles, readModel } from "./files.js";
import { choices, emptyState, fitsLink, parameters, readLink, switches, writeLink } from "./link.js";
import { withCode } from "./text.js";

/** @typedef {import("./link.js").State} State */

/** How long, in milliseconds, typing or resizing must pause before the model is sent. */
const pause = 250;
/** How long a request takes before the page says that it is waiting. */
const patience = 400;
/** How far a table may shrink. */
const smallestTable = 0.7;

/** @param {string} id */
const part = (id) => find(document, `#${id}`, HTMLElement);
const main = find(document, "main", HTMLElement);
const menu = find(document, "#examples", HTMLSelectElement);
const answerPanel = find(document, "#answer-panel", HTMLDetailsElement);
const figure = new Figure(find(document, ".figure", HTMLElement));

let state = emptyState();
/** @type {import("./api.js").Page[]} */
let pages = [];
/** Ends the requests about a state that is no longer the page's. */
let current = new AbortController();
let timer = 0;
let drawnWidth = 0;

/** @param {string} message */
function notify(message) {
  part("notice").replaceChildren(...(message ? withCode(message) : []));
}

/** Returns the width at which the picture is laid out, such that its text comes out at a good size. */
function pictureWidth() {
  const panel = part("picture-panel");
  const { hidden } = panel;
  panel.hidden = false;
  const width = panel.clientWidth * (state.present ? 1 : 1.2);
  panel.hidden = hidden;
  return Math.max(430, Math.min(20 * Math.round(width / 20), 800));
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
  query.set("width", String((drawnWidth = pictureWidth())));
  timer = setTimeout(() => {
    part("busy").hidden = false;
    setStale(true);
    showVerdict(undefined);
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
  showVerdict(state.practice && reply.pages ? undefined : reply.answer);
  const stale = typing && Boolean(reply.error);
  if (!stale) showResults(reply);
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
function showResults({ answer, picture, note, ...reply }) {
  pages = reply.pages ?? [];
  answerPanel.hidden = !answer;
  part("picture-panel").hidden = part("steps-panel").hidden = !picture;
  main.classList.toggle("stepless", !picture);
  if (answer) showAnswer(answer, picture ? undefined : note);
  if (!picture) {
    answerPanel.open = true;
    return;
  }
  part("steps-note").textContent = note ?? "";
  figure.load(picture);
  turnToPage(state.page);
}

/** @param {number} wanted */
function turnToPage(wanted) {
  state.page = Math.max(0, Math.min(wanted, pages.length - 1));
  writeLink(state);
  const { label, html, question, step, final } = pages[state.page];
  const exercise = state.page > state.done ? question : undefined;
  const hadFocus = [part("page"), part("exercise")].some((e) => e.contains(document.activeElement));
  part("place").textContent = label;
  markEnds(state.page === 0, state.page === pages.length - 1);
  part("page").innerHTML = exercise ?? html;
  part("exercise").hidden = !exercise;
  part("reading").scrollTo(0, 0);
  showJudgement(undefined);
  if (exercise) offerEntries(part("page"), judge);
  if (hadFocus) part("next").focus({ preventScroll: true });
  fitTables();
  const overview = state.page === 0 && !state.practice;
  figure.show(overview ? { step: "all", verdict: true } : { step, verdict: final && !exercise });
}

/** Shrinks a table that is too wide for its panel, and if that is not enough scrolls it to its pivot. */
function fitTables() {
  for (const frame of findAll(part("page"), ".scroll", HTMLElement)) {
    const room = frame.clientWidth / frame.scrollWidth;
    if (room < 1) frame.style.fontSize = `${Math.max(0.97 * room, smallestTable)}em`;
  }
  const pivot = part("page").querySelector(".pivot");
  const around = pivot?.closest(".scroll");
  if (pivot && around) around.scrollLeft = pivot.getBoundingClientRect().right + 60 - around.getBoundingClientRect().right;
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

function showControls() {
  for (const key of choices) {
    const select = find(document, `#${key}`, HTMLSelectElement);
    if (![...select.options].some(({ value }) => value === state[key])) state[key] = select.options[0].value;
    select.value = state[key];
  }
  for (const key of switches) find(document, `#${key}`, HTMLInputElement).checked = state[key];
  document.body.classList.toggle("present", state.present);
}

function showState() {
  showControls();
  showModel(state.model, state.name);
  menu.value = typeof state.model === "string" ? state.model : "";
  if (menu.selectedIndex < 0) menu.selectedIndex = 0;
  answerPanel.open = !state.practice;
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

function listenToControls() {
  for (const key of choices) {
    const select = find(document, `#${key}`, HTMLSelectElement);
    select.addEventListener("change", () => {
      startOver({ [key]: select.value });
      writeLink(state);
      refresh();
    });
  }
  for (const key of switches) {
    const box = find(document, `#${key}`, HTMLInputElement);
    box.addEventListener("change", () => {
      state[key] = box.checked;
      if (key === "practice") {
        startOver({});
        answerPanel.open = !state.practice;
      }
      writeLink(state);
      showControls();
      refresh();
    });
  }
  menu.addEventListener("change", () => menu.value && open(menu.value, ""));
  part("share").addEventListener("click", share);
  part("stop").addEventListener("click", () => judge({}));
  part("reveal").addEventListener("click", () => {
    state.done = state.page;
    turnToPage(state.page);
  });
}

menu.append(...(await examples()).map(({ title, model }) => make("option", { value: model }, title)));
listenToControls();
listenToEditor((model) => {
  // The name of a file can settle the format, which should not bind a model that starts afresh.
  startOver({ model, name: model.trim() ? state.name : "" });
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
  if (pages.length > 0 && !main.classList.contains("stale")) turnToPage(state.page + by);
});
addEventListener("popstate", followLink);
addEventListener("resize", () => {
  setTimeout(() => {
    if (pages.length > 0 && main.ariaBusy === "false" && pictureWidth() !== drawnWidth) refresh(true);
  }, pause);
});
followLink();
