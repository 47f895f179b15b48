// How a task reaches the program on the static page: a worker runs it as WebAssembly. A running task cannot
// be told to stop, so one that is no longer wanted ends with its worker, and the next gets a new one.

/** @typedef {import("../../assets/api.js").Reply} Reply */

export const whereabouts = "The model is solved in this browser, and sent nowhere.";

/** The first byte of a gzip archive. A server may have unpacked it on the way. */
const gzipMark = 0x1f;

/** The program stops a task after 30 seconds. One that takes this many milliseconds has missed that. */
const longestTask = 40_000;

async function compile() {
  const response = await fetch(new URL("simplex.wasm.gz", import.meta.url));
  if (!response.ok) throw new Error(`status ${response.status}`);
  let bytes = await response.arrayBuffer();
  if (new Uint8Array(bytes)[0] === gzipMark) {
    bytes = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  }
  return WebAssembly.compile(bytes);
}

/** Is the program, or what kept it from loading. */
const program = compile().catch((/** @type {Error} */ error) => error);

export const loaded = program.then(() => undefined);

/** @type {Worker | undefined} one that has finished its task */
let idle;

/** @param {WebAssembly.Module} module */
function takeWorker(module) {
  const worker = idle ?? new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  if (worker !== idle) worker.postMessage(module);
  idle = undefined;
  return worker;
}

/** @param {string} message */
const refusal = (message) => ({ error: { message } });

/** @type {import("../../assets/api.js").Send} */
export async function send(task, model, query, signal) {
  const [module, bytes] = await Promise.all([program, model.arrayBuffer()]);
  if (module instanceof Error) return refusal(`The solver could not be loaded (${module.message}). Reload to try again; nothing is lost.`);
  if (signal?.aborted) return {};
  const worker = takeWorker(module);
  const finished = new AbortController();
  /** @type {string | undefined} */
  const json = await new Promise((resolve) => {
    const options = { signal: finished.signal };
    worker.addEventListener("message", ({ data }) => resolve(data), options);
    worker.addEventListener("error", () => resolve(undefined), options);
    signal?.addEventListener("abort", () => resolve(undefined), options);
    setTimeout(resolve, longestTask);
    worker.postMessage({ task, query: String(query), model: bytes }, [bytes]);
  });
  finished.abort();
  if (json && !idle) idle = worker;
  else worker.terminate();
  if (json) return JSON.parse(json);
  return refusal("The solver has stopped, perhaps for lack of time or memory. Reload to try again, or use `simplex solve`; nothing is lost.");
}
