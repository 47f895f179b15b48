// The model as it was understood, beside a guide to what can be typed. It stands in for the results when the user
// asks for it, and when there are none.

import { unfold } from "./controls.js";
import { find, findAll, make } from "./dom.js";

const button = find(document, "#guide-button", HTMLButtonElement);
const close = find(document, "#guide-close", HTMLButtonElement);
const view = find(document, "#understood", HTMLElement);

let wanted = false;
let needed = false;

function place() {
  const shown = wanted || needed;
  unfold(button, shown);
  button.hidden = close.hidden = needed;
  find(document, "main", HTMLElement).classList.toggle("guiding", shown);
}

/**
 * @param {(model: string) => void} open is given a sample that the user wants to try
 * @param {() => void} closed is called when the results are in sight again
 */
export function listenToGuide(open, closed) {
  for (const control of [button, close]) {
    control.addEventListener("click", () => {
      wanted = !wanted;
      place();
      if (wanted) return;
      button.focus();
      closed();
    });
  }
  for (const sample of findAll(document, "#guide pre", HTMLElement)) {
    const attempt = make("button", { type: "button" }, "Try it");
    attempt.addEventListener("click", () => {
      wanted = true;
      open(`${sample.textContent}\n`);
    });
    sample.after(attempt);
  }
}

/**
 * @param {import("./api.js").Reply} reply
 * @param {boolean} hasResults is true also of those that are stale
 */
export function showUnderstood({ understood, error }, hasResults) {
  if (understood) view.innerHTML = understood;
  else say(error ? "Not yet: see the error under the editor." : "Type a model, and it appears here as it was understood.");
  needed = !hasResults;
  place();
}

/** Gives the user the guide to read while the first results are on their way. */
export function showWaiting() {
  say("One moment…");
  needed = true;
  place();
}

/** @param {string} sentence */
function say(sentence) {
  view.replaceChildren(make("p", {}, sentence));
}
