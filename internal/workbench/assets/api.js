// The requests to the program. The types are those of reply.go.

/**
 * @typedef {{line?: number, column?: number, message: string}} Remark
 * @typedef {{head: string[], rows: string[][], note?: string}} Table
 * @typedef {{status: string, verdict: string, tables?: Table[], notes?: string[]}} Answer
 * @typedef {{label: string, html: string, question?: string, step: number, final: boolean}} Page
 * @typedef {{right: boolean, html: string, enter?: string[], leave?: string[]}} Judgement
 * @typedef {{title: string, model: string}} Example
 *
 * @typedef {object} Reply
 * @property {Remark} [error]
 * @property {Remark[]} [warnings]
 * @property {string} [format]
 * @property {boolean} [integer]
 * @property {Answer} [answer]
 * @property {string} [picture]
 * @property {Page[]} [pages]
 * @property {string} [note]
 * @property {Judgement} [judgement]
 * @property {string} [text]
 */

const maxModel = 8 << 20;

/**
 * Sends a model. Any failure comes back as the reply's error.
 * @param {"solve" | "judge" | "text"} route
 * @param {string | Blob} model
 * @param {URLSearchParams} query
 * @param {AbortSignal} [signal]
 * @returns {Promise<Reply>}
 */
export async function ask(route, model, query, signal) {
  const body = new Blob([model]);
  if (body.size > maxModel) {
    return { error: { message: "The model is over the workbench's limit of 8 MiB; `simplex solve` takes larger ones." } };
  }
  try {
    const response = await fetch(`api/${route}?${query}`, { method: "POST", body, signal });
    return response.ok ? await response.json() : { error: { message: await response.text() } };
  } catch {
    return { error: { message: "The program does not answer. Start `simplex serve` again and reload; nothing is lost." } };
  }
}

/** @returns {Promise<Example[]>} */
export async function examples() {
  return (await fetch("api/examples")).json();
}
