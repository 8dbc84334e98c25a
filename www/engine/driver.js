// The driver worker: holds the engine and answers the page's calls, one at a time.
import { Controls } from "./controls.js";
import { guarded, reportCrash, workspace } from "./crash.js";
import { makeFolder, readFile, takeChanges, writeFile } from "./files.js";
import { folder, fromFolder } from "./folder.js";
import { post } from "./post.js";
import { Shell } from "./python/shell.js";
import { Engine, Files, initSync, initThreadPool, setPython } from "./wasm/driver.js";

/** @import { Reply, Settings } from "./types.js" */

const PAGES_A_MEGABYTE = 16;
/** What to settle for, in megabytes, where the browser refuses to reserve 4 GB. */
const SMALLER_MEMORIES = [2048, 1024, 512, 256];

/** @type {Engine} */
let engine;
/** @type {Shell} */
let shell;
/** @type {Controls} */
let controls;

/** @param {WebAssembly.Module} module */
function instantiate(module) {
  for (const megabytes of [null, ...SMALLER_MEMORIES]) {
    try {
      if (megabytes === null) return initSync({ module }).memory;
      const [initial, maximum] = [32, megabytes].map((size) => size * PAGES_A_MEGABYTE);
      return initSync({ module, memory: new WebAssembly.Memory({ initial, maximum, shared: true }) }).memory;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw new Error("the browser refuses it the memory that it needs");
}

/** @param {Settings} settings @returns {Promise<Reply>} */
async function start({ module, executors, maxExecutors, taskDelayMs, packageUrl }) {
  const memory = instantiate(module);
  if (maxExecutors > 0) await initThreadPool(maxExecutors);
  engine = new Engine(executors, (event) => {
    post({ type: "job", event });
    controls.listen();
  });
  const address = engine.controlsAddress();
  controls = new Controls(memory, address);
  controls.configure(executors, taskDelayMs);
  const call = guarded((/** @type {string} */ request) => engine.call(fromFolder(request)));
  const takeDefinitions = guarded(() => JSON.parse(engine.takeDefinitions()));
  shell = new Shell({ call, takeDefinitions, workspace, controls, packageUrl });
  setPython(shell);
  return { ok: self.crossOriginIsolated ? { memory, address } : null };
}

/** @type {Record<string, (...args: any[]) => Reply | Promise<Reply>>} */
const methods = {
  start,
  writeFile,
  readFile,
  makeFolder,
  enterFolder(path) {
    folder.path = Files.absolute(path);
    return {};
  },
  request: (request) => engine.request(fromFolder(request)),
  sql: (text) => engine.query(text),
  python: (source) => shell.runCell(source),
  inspect: (name) => shell.inspect(name),
};

self.onmessage = async ({ data: { method, args, latch } }) => {
  try {
    if (latch) controls.watch(latch);
    const reply = await methods[method](...args);
    // In this order, or copying the changed files would count as a read of the next call.
    const [changes, report] = [takeChanges(), JSON.parse(engine.takeReport())];
    post({ type: "answer", answer: { ...reply, changes, report } });
  } catch (error) {
    reportCrash(error);
  }
};
