// How a task reaches the program: by a request to "simplex serve". The static page has a file of its own
// in place of this one.

/** @type {import("./api.js").Send} */
export async function send(task, model, query, signal) {
  try {
    const response = await fetch(`api/${task}?${query}`, { method: "POST", body: model, signal });
    return response.ok ? await response.json() : { error: { message: await response.text() } };
  } catch {
    return { error: { message: "The program does not answer. Start `simplex serve` again and reload; nothing is lost." } };
  }
}

/** Says where the model goes. */
export const whereabouts = "The model is solved by `simplex serve`, which keeps nothing.";

/** Settles once the program can take a task. */
export const loaded = Promise.resolve();
