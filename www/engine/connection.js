// One life of the engine, seen from the page. The page starts every worker, since one cannot finish
// starting while its parent blocks, and so hears of a crash even while the driver waits for a dead thread.
import { Changes } from "./changes.js";
import { Controls } from "./controls.js";
import { LabError } from "./errors.js";
import { createLatch, release } from "./latch.js";
import { OutputFeed } from "./output-feed.js";
import { Mailbox } from "./python/mailbox.js";
import { orSpare } from "./spares.js";

/** @import { Latch } from "./latch.js" */
/** @import { Answer, CatalogChange, FileChange, Loading, Message, Output, Settings, Shortage } from "./types.js" */

/**
 * @typedef {object} Listener
 * @property {(event: string) => void} job
 * @property {Output} output
 * @property {(message: import("./types.js").CellMessage) => void} cell
 * @property {(state: string) => void} python
 * @property {(loading: Loading | null) => void} package
 * @property {(error: LabError) => void} crash
 * @property {(changes: FileChange[], catalog: CatalogChange[], unfinished: string[]) => void} cutShort
 *   What a Python cell leaves as the engine ends.
 */

const GZIP_FIRST_BYTE = 0x1f;
/** Two requests to stop that are closer than this are one. The second would strike the handler of the first. */
const SAME_STOP_MS = 500;

export async function compileEngine() {
  const url = new URL("wasm/driver_bg.wasm.gz", import.meta.url);
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`${url} answers ${response.status}`);
    const file = await response.blob();
    // Some hosts declare the compression, and then the browser has undone it.
    const [first] = new Uint8Array(await file.slice(0, 1).arrayBuffer());
    const stream = file.stream();
    const body = first === GZIP_FIRST_BYTE ? stream.pipeThrough(new DecompressionStream("gzip")) : stream;
    const headers = { "Content-Type": "application/wasm" };
    return await WebAssembly.compileStreaming(new Response(body, { headers }));
  } catch (error) {
    throw cannotStart(String(error));
  }
}

/** @param {string} cause */
function cannotStart(cause) {
  return LabError.of("crashed", `The engine could not start: ${cause}`);
}

export class Connection {
  /** @type {Controls | null} Null where the page cannot share memory with the engine. */
  controls = null;
  #settings;
  #listener;
  #driver;
  #isStarted = false;
  /** @type {Set<Worker>} */
  #workers = new Set();
  /** @type {Map<Worker, Worker>} By executor. */
  #pythonWorkers = new Map();
  /** @type {Set<Worker>} Python workers that no executor has asked for yet. */
  #sparePython = new Set();
  /** @type {Map<Worker, Loading>} The package that each Python is loading. */
  #loading = new Map();
  /** @type {{ resolve: (answer: Answer) => void, reject: (error: LabError) => void } | null} */
  #pending = null;
  /** @type {LabError | null} */
  #ended = null;
  #output;
  #changes = new Changes();
  /** @type {CatalogChange[]} What the running call has reported so far. */
  #catalog = [];
  /** @type {string[]} The files that Python has yet to finish. */
  #unfinished = [];
  /** @type {Latch | undefined} Cancels the running call where there are no `controls`. */
  #latch;
  #stoppedAt = -Infinity;

  /** @param {Settings} settings @param {Listener} listener */
  constructor(settings, listener) {
    this.#settings = settings;
    this.#listener = listener;
    this.#output = new OutputFeed(listener.output);
    this.#driver = this.#spawn("driver.js", (cause) => this.#crash(cause));
    this.started = this.call("start", [settings]).then(({ ok }) => {
      const shared = /** @type {{ memory: WebAssembly.Memory, address: number } | null} */ (ok);
      this.controls = shared && new Controls(shared.memory, shared.address);
      this.#isStarted = true;
    });
  }

  /**
   * Only one call may be under way.
   * @param {string} method @param {unknown[]} args @param {AbortSignal} [stop]
   * @returns {Promise<Answer>}
   */
  async call(method, args, stop) {
    if (this.#ended) throw this.#ended;
    if (stop?.aborted) throw LabError.cancelled();
    const cancel = () => this.#raiseFlag();
    const latch = stop && !this.controls ? createLatch() : undefined;
    this.#latch = latch;
    this.#stoppedAt = -Infinity;
    stop?.addEventListener("abort", cancel);
    try {
      return await new Promise((resolve, reject) => {
        this.#pending = { resolve, reject };
        this.#driver.postMessage({ method, args: args.map(orSpare), latch });
      });
    } finally {
      stop?.removeEventListener("abort", cancel);
      if (this.controls) this.controls.cancelled = false;
      if (latch) release(latch);
      this.#pending = null;
    }
  }

  /** Asks the running call to stop, even if it has been asked before or there is no shared memory. */
  insist() {
    if (!this.#pending) return;
    if (this.#latch) release(this.#latch);
    else if (performance.now() - this.#stoppedAt > SAME_STOP_MS) this.#raiseFlag();
  }

  #raiseFlag() {
    this.#stoppedAt = performance.now();
    if (this.controls) this.controls.cancelled = true;
  }

  /** Starts a Python worker for each executor that has none, so that its first task need not wait as long. */
  preparePython() {
    const { executors, packageUrl } = this.#settings;
    while (!this.#ended && this.#pythonWorkers.size + this.#sparePython.size < executors) {
      const worker = this.#spawn("python/worker.js", () => {
        this.#sparePython.delete(worker);
        this.#dismiss(worker);
      });
      worker.postMessage({ packageUrl });
      this.#sparePython.add(worker);
    }
  }

  /** @param {LabError} reason */
  end(reason) {
    this.#ended ??= reason;
    for (const worker of this.#workers) this.#dismiss(worker);
    this.#output.flush();
    this.#listener.cutShort(this.#changes.take(), this.#catalog.splice(0), this.#unfinished.splice(0));
    this.#pending?.reject(reason);
    // Lets the engine's memory go.
    this.controls = null;
  }

  /** @param {string} script @param {(cause: string) => void} onError @param {Worker} [running] One to take over. */
  #spawn(script, onError, running) {
    const worker = running ?? new Worker(new URL(script, import.meta.url), { type: "module", name: script });
    worker.onmessage = ({ data }) => this.#receive(data, worker);
    worker.onerror = (event) => {
      event.preventDefault();
      onError(event.message ?? `${script} could not be loaded`);
    };
    this.#workers.add(worker);
    return worker;
  }

  /** @param {Worker} worker */
  #dismiss(worker) {
    worker.onmessage = null;
    worker.onerror = null;
    worker.terminate();
    this.#workers.delete(worker);
    this.#reportPackage(worker, null);
  }

  /** @param {Message} message @param {Worker} sender */
  #receive(message, sender) {
    switch (message.type) {
      case "answer":
        this.#output.flush();
        this.#changes.add(message.answer.changes);
        message.answer.report.changes.unshift(...this.#catalog.splice(0));
        return this.#pending?.resolve({ ...message.answer, changes: this.#changes.take() });
      case "files":
        this.#unfinished = message.unfinished;
        this.#catalog.push(...message.catalog);
        return this.#changes.add(message.changes);
      case "crash":
        return this.#crash(message.cause, message.shortage);
      case "job":
        return this.#listener.job(message.event);
      case "output":
        return this.#output.push(message.pieces, message.receipt);
      case "python":
        return this.#listener.python(message.state);
      case "package":
        return this.#reportPackage(sender, message.loading);
      case "display":
      case "input":
        this.#output.flush();
        return this.#listener.cell(message);
      case "start-executors":
        return this.#startExecutors(message);
      case "python-worker":
        return this.#replacePythonWorker(sender, message.mailbox);
    }
  }

  /** @param {string} cause @param {Shortage} [shortage] */
  #crash(cause, shortage) {
    if (this.#isStarted) this.#listener.crash(LabError.crash(cause, shortage));
    else this.end(cannotStart(cause));
  }

  /** @param {Extract<Message, { type: "start-executors" }>} request */
  #startExecutors({ memory, receiver, ports }) {
    for (const port of ports) {
      const executor = this.#spawn("executor.js", (cause) => this.#crash(cause));
      executor.postMessage({ module: this.#settings.module, memory, receiver, port }, [port]);
    }
  }

  /** @param {Worker} executor @param {SharedArrayBuffer | null} mailbox Null starts no other. */
  #replacePythonWorker(executor, mailbox) {
    const previous = this.#pythonWorkers.get(executor);
    if (previous) this.#dismiss(previous);
    this.#pythonWorkers.delete(executor);
    if (!mailbox) return;
    const [spare] = this.#sparePython;
    this.#sparePython.delete(spare);
    const report = (/** @type {string} */ failure) => new Mailbox(mailbox, "worker").send({ failure });
    const worker = this.#spawn("python/worker.js", report, spare);
    worker.postMessage({ mailbox, packageUrl: this.#settings.packageUrl });
    this.#pythonWorkers.set(executor, worker);
  }

  /** @param {Worker} worker @param {Loading | null} loading */
  #reportPackage(worker, loading) {
    if (loading) this.#loading.set(worker, loading);
    else if (!this.#loading.delete(worker)) return;
    this.#listener.package([...this.#loading.values()].at(-1) ?? null);
  }
}
