// The answer: its verdict under the editor, and its tables.

import { find, make } from "./dom.js";
import { withCode } from "./text.js";

/** @param {string} text */
function aside(text) {
  return make("p", { class: "aside" }, ...withCode(text));
}

/** @param {import("./api.js").Table} table */
function makeTable({ head, rows, note }) {
  const titles = make("tr", {}, ...head.map((title) => make("th", { scope: "col" }, title)));
  const lines = rows.map(([name, ...cells]) => make("tr", {}, make("th", { scope: "row" }, name), ...cells.map((cell) => make("td", {}, cell))));
  const table = make("table", {}, make("thead", {}, titles), make("tbody", {}, ...lines));
  const frame = make("div", { class: "scroll", tabindex: "0", role: "group", "aria-label": head[0] }, table);
  return make("div", {}, frame, ...(note ? [aside(note)] : []));
}

/**
 * @param {import("./api.js").Answer} answer
 * @param {string | undefined} note says why there are no steps
 */
export function showAnswer({ verdict, tables = [], notes = [] }, note) {
  find(document, "#answer", HTMLElement).replaceChildren(
    make("p", {}, verdict),
    make("div", { class: "tables" }, ...tables.map(makeTable)),
    ...[...notes, ...(note ? [note] : [])].map(aside),
  );
}

/** @param {import("./api.js").Answer | undefined} answer */
export function showVerdict(answer) {
  const line = find(document, "#verdict", HTMLElement);
  line.hidden = !answer;
  line.className = answer?.status ?? "";
  line.textContent = answer?.verdict ?? "";
}
