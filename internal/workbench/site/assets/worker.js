// The worker of the static page. Its first message is the compiled cmd/workbench-wasm, and each later one a task.
// It answers a task with the JSON of the reply, or with nothing if the program has failed.

import "./wasm_exec.js";

/**
 * What wasm_exec.js and the program add to the global object.
 * @typedef {object} Additions
 * @property {new () => {importObject: WebAssembly.Imports, run: (instance: WebAssembly.Instance) => Promise<void>}} Go
 * @property {(task: string, query: string, model: Uint8Array) => string | undefined} simplexTask
 */
const scope = /** @type {typeof globalThis & Additions} */ (globalThis);

/** @param {WebAssembly.Module} module */
async function start(module) {
  const go = new scope.Go();
  go.run(await WebAssembly.instantiate(module, go.importObject)); // Its promise settles only if the program ends.
}

/** @type {Promise<void> | undefined} */
let started;

addEventListener("message", async ({ data }) => {
  if (!started) {
    started = start(data);
    return;
  }
  let json;
  try {
    await started;
    json = scope.simplexTask(data.task, data.query, new Uint8Array(data.model));
  } finally {
    postMessage(json);
  }
});
