// The answer: its verdict under the editor, and its tables.

import { find, make } from "./dom.js";
import { typeset } from "./text.js";

/** @param {string} text */
function aside(text) {
  return make("p", { class: "aside" }, ...typeset(text));
}

/**
 * @param {import("./api.js").Table} table
 * @param {Map<string, string>} rowLabels
 */
function makeTable({ head, rows, note }, rowLabels) {
  /** @param {string} name */
  const label = (name) => (head[0] === "variable" ? name : (rowLabels.get(name) ?? name));
  const titles = make("tr", {}, ...head.map((title) => make("th", { scope: "col" }, title)));
  const lines = rows.map(([name, ...cells]) => make("tr", {}, make("th", { scope: "row" }, label(name)), ...cells.map((cell) => make("td", {}, cell))));
  const table = make("table", {}, make("thead", {}, titles), make("tbody", {}, ...lines));
  const frame = make("div", { class: "scroll", tabindex: "0", role: "group", "aria-label": head[0] }, table);
  return make("div", {}, frame, ...(note ? [aside(note)] : []));
}

/** @param {import("./api.js").Reply} reply */
export function showAnswer(reply) {
  if (!reply.answer) return;
  const { verdict, tables = [], notes = [] } = reply.answer;
  const note = reply.pages ? undefined : reply.note; // It says why there are no steps.
  const rowLabels = new Map(Object.entries(reply.row_labels ?? {}));
  find(document, "#answer", HTMLElement).replaceChildren(
    make("p", {}, ...typeset(verdict)),
    make("div", { class: "tables" }, ...tables.map((table) => makeTable(table, rowLabels))),
    ...[...notes, ...(note ? [note] : [])].map(aside),
  );
}

/** @param {import("./api.js").Answer | undefined} answer */
export function showVerdict(answer) {
  const line = find(document, "#verdict", HTMLElement);
  line.hidden = !answer;
  line.className = answer?.status ?? "";
  line.replaceChildren(...typeset(answer?.verdict ?? ""));
}
