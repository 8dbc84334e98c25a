// The public way to the engine. docs/embedding.md is its reference.
import { serveCell } from "./engine/cell.js";
import { Connection, compileEngine } from "./engine/connection.js";
import { LabError } from "./engine/errors.js";
import { JobFeed } from "./engine/job-feed.js";
import { Journal } from "./engine/journal.js";
import { CallQueue } from "./engine/queue.js";
import { keepSpare } from "./engine/spares.js";

/** @import { CallOptions, CatalogChange, CellListener, FileChange, Output, Settings } from "./engine/types.js" */

const MAX_EXECUTORS = 32;
/** How long work may ignore `cancel` before its engine is ended. Without threads it cannot hear at all. */
const PATIENCE_MS = { threaded: 10_000, alone: 1000 };
/** Python that is likely to send functions to the executors. A wrong guess only costs time. */
const RUNS_CLOSURES = /\.(rdd|parallelize|textFile|wholeTextFiles|foreach)\b|udf\b/;

/** @param {{ executors?: number, maxExecutors?: number, packageUrl?: string }} [options] */
export async function start({ executors = defaultExecutors(), maxExecutors = executors, packageUrl } = {}) {
  checkRange("executors", executors, 0, MAX_EXECUTORS);
  checkRange("maxExecutors", maxExecutors, executors, MAX_EXECUTORS);
  const threaded = globalThis.crossOriginIsolated && executors > 0;
  const settings = {
    module: await compileEngine(),
    executors: threaded ? executors : 0,
    maxExecutors: threaded ? maxExecutors : 0,
    taskDelayMs: 0,
    packageUrl: packageUrl && new URL(packageUrl.replace(/\/?$/, "/"), location.href).href,
  };
  return Lab.open(settings);
}

function defaultExecutors() {
  return Math.min(8, Math.max(2, (navigator.hardwareConcurrency ?? 0) - 1));
}

/** @param {string} name @param {number} value @param {number} least @param {number} most */
function checkRange(name, value, least, most) {
  if (!Number.isInteger(value) || value < least || value > most) {
    throw LabError.of("illegal_argument", `${name} must be a whole number from ${least} to ${most}.`);
  }
}

/** @param {string} name @param {unknown} value */
function checkText(name, value) {
  if (typeof value !== "string") throw LabError.of("illegal_argument", `The ${name} must be a string.`);
}

class Lab {
  #settings;
  #events = new EventTarget();
  #journal = new Journal();
  #queue = new CallQueue();
  #jobFeed = new JobFeed((name, value) => this.#emit(name, value));
  /** @type {Connection} */
  #connection;
  /** Settles once `#connection` has started and has what the last one had. */
  #ready;
  /** @type {CellListener} */
  #cell = {};

  /** @param {Settings} settings */
  static async open(settings) {
    const lab = new Lab(settings);
    await lab.#ready;
    return lab;
  }

  /** @param {Settings} settings */
  constructor(settings) {
    this.#settings = settings;
    this.#connection = this.#connect();
    this.#ready = this.#connection.started;
  }

  /** @param {string} path @param {Uint8Array | Blob} content */
  async writeFile(path, content) {
    checkText("path", path);
    if (!(content instanceof Blob || ArrayBuffer.isView(content))) {
      throw LabError.of("illegal_argument", "A file's content must be a Uint8Array or a Blob.");
    }
    const blob = content instanceof Blob ? content : new Blob([/** @type {BlobPart} */ (content)]);
    await this.#call("writeFile", [path, blob]);
  }

  /** @param {string} path @returns {Promise<Blob>} */
  async readFile(path) {
    checkText("path", path);
    return this.#call("readFile", [path]);
  }

  /** @param {string} path */
  async removeFile(path) {
    await this.request({ files: { remove: { path } } });
  }

  /**
   * Brings in files from a store, in one turn of the queue and without a `changes` or `catalog` event.
   * `place` writes a Blob, makes a folder for null, and removes what is there for undefined.
   * @template T
   * @param {(place: (path: string, content?: Blob | null) => Promise<FileChange[]>, stop: AbortSignal) => Promise<T>} work
   */
  placeFiles(work) {
    return this.#queue.add((stop) =>
      work(async (path, content) => {
        await this.#ready;
        const answer = await (content === undefined
          ? this.#connection.call("request", [JSON.stringify({ files: { remove: { path } } })], stop)
          : this.#connection.call(content ? "writeFile" : "makeFolder", [path, content], stop));
        this.#journal.record(answer.changes, answer.report.changes, false);
        if (answer.error) throw new LabError(answer.error);
        return answer.changes;
      }, stop),
    );
  }

  /**
   * Gives a new engine `copy` in place of a Blob that `changes` reported.
   * @param {Blob} original @param {Blob} copy
   */
  async useCopy(original, copy) {
    keepSpare(original, copy);
  }

  /** Makes later Python cells, and the SQL of later requests, name their files from a folder. @param {string} path */
  async enterFolder(path) {
    checkText("path", path);
    await this.#call("enterFolder", [path]);
  }

  /** @param {string} path @param {{ table: string, overrides?: object } & CallOptions} options */
  async importFile(path, { table, overrides, ...options }) {
    return this.request({ files: { import: { path, table, overrides } } }, options);
  }

  /** @param {string} text @param {CallOptions} [options] */
  async sql(text, options) {
    checkText("query", text);
    return this.#call("sql", [text], options);
  }

  /** @param {string} source @param {CellListener & CallOptions} [options] */
  async python(source, { onOutput, ...options } = {}) {
    checkText("source", source);
    if (RUNS_CLOSURES.test(source)) this.#connection.preparePython();
    const printed = { stdout: "", stderr: "" };
    /** @type {Output} */
    const gather = (text, stream) => {
      printed[stream] += text;
      onOutput?.(text, stream);
    };
    const outcome = await this.#call("python", [source], { ...options, onOutput: gather });
    return { ...printed, ...outcome };
  }

  /** Describes Python's variables. It runs no cell, and does not load Python. */
  async variables() {
    return (await this.#call("inspect", [null])) ?? [];
  }

  /** The parameters and docstring of a name in Python, as quietly as `variables`. @param {string} name */
  async inspect(name) {
    checkText("name", name);
    return this.#call("inspect", [name]);
  }

  /** @param {object | string} request @param {CallOptions} [options] */
  async request(request, options) {
    if (typeof request === "string") return this.#call("request", [request], options);
    return JSON.parse(await this.#call("request", [JSON.stringify(request)], options));
  }

  async jobs() {
    return this.request({ jobs: { list: {} } });
  }

  async info() {
    const { executors, maxExecutors, taskDelayMs } = this.#settings;
    const memoryBytes = this.#connection.controls?.memoryBytes ?? null;
    return { executors, maxExecutors, taskDelayMs, threaded: maxExecutors > 0, memoryBytes };
  }

  /** @param {{ executors?: number, taskDelayMs?: number }} changes */
  async configure({ executors = this.#settings.executors, taskDelayMs = this.#settings.taskDelayMs }) {
    const { maxExecutors } = this.#settings;
    checkRange("executors", executors, Math.min(1, maxExecutors), maxExecutors);
    checkRange("taskDelayMs", taskDelayMs, 0, 60_000);
    Object.assign(this.#settings, { executors, taskDelayMs });
    await this.#control({ configure: { executors, task_delay_ms: taskDelayMs } }, (controls) =>
      controls.configure(executors, taskDelayMs),
    );
    return this.info();
  }

  /** @param {number} executor */
  async kill(executor) {
    checkRange("executor", executor, 0, Math.max(0, this.#settings.maxExecutors - 1));
    await this.#control({ kill: { executor } }, (controls) => controls.kill(executor));
  }

  async cancel() {
    const ended = this.#queue.interrupt();
    const patience = PATIENCE_MS[this.#settings.maxExecutors > 0 ? "threaded" : "alone"];
    const reason = LabError.of("cancelled", "The work was stopped by restarting the engine.");
    const timer = setTimeout(() => this.#replaceEngine(reason), patience);
    await ended;
    clearTimeout(timer);
  }

  /** As `cancel`, but never restarts the engine. @param {{ onlyIfAborted?: boolean }} [options] */
  async interrupt({ onlyIfAborted = false } = {}) {
    if (onlyIfAborted && !this.#queue.stopping) return;
    const ended = this.#queue.interrupt();
    this.#connection.insist();
    await ended;
  }

  async restart() {
    this.#replaceEngine(LabError.of("cancelled", "The engine was restarted."));
    await this.#ready;
  }

  async close() {
    const reason = LabError.of("closed", "The lab is closed.");
    this.#queue.close(reason);
    this.#connection.end(reason);
    this.#journal = new Journal();
  }

  /** @param {string} event @param {(value: any) => void} listener */
  on(event, listener) {
    const relay = (/** @type {Event} */ fired) => listener(/** @type {CustomEvent} */ (fired).detail);
    this.#events.addEventListener(event, relay);
    return () => this.#events.removeEventListener(event, relay);
  }

  /** @param {string} name @param {unknown} detail */
  #emit(name, detail) {
    this.#events.dispatchEvent(new CustomEvent(name, { detail }));
  }

  /**
   * @param {string} method
   * @param {unknown[]} args
   * @param {CellListener & CallOptions} [options]
   * @returns {Promise<any>}
   */
  #call(method, args, { signal, onReport, ...cell } = {}) {
    return this.#queue.add(async (stop) => {
      await this.#ready;
      this.#cell = cell;
      const answer = await this.#connection.call(method, args, stop).finally(() => {
        this.#cell = {};
        this.#jobFeed.flush();
      });
      this.#journal.record(answer.changes, answer.report.changes, method === "python");
      for (const note of answer.notes ?? []) this.#emit("note", note);
      this.#announce(answer.changes, answer.report.changes);
      onReport?.(answer.report);
      if (answer.error) throw new LabError(answer.error);
      return answer.ok;
    }, signal);
  }

  /** @param {FileChange[]} changes @param {CatalogChange[]} catalog */
  #announce(changes, catalog) {
    const paths = changes.map((change) => change.path);
    if (paths.length > 0) this.#emit("files", paths);
    if (paths.length > 0) this.#emit("changes", changes);
    if (catalog.length > 0) this.#emit("catalog", catalog);
  }

  /**
   * Reaches a busy engine through its shared memory, and an idle one with a request.
   * @param {object} request
   * @param {(controls: import("./engine/controls.js").Controls) => void} write
   */
  async #control(request, write) {
    await this.#ready;
    const { controls } = this.#connection;
    if (controls && this.#queue.busy) write(controls);
    else await this.request({ jobs: request });
  }

  #connect() {
    return new Connection(this.#settings, {
      job: (event) => this.#jobFeed.push(event),
      output: (text, stream) => this.#cell.onOutput?.(text, stream),
      cell: (message) => serveCell(message, this.#cell),
      python: (state) => this.#emit("python", state),
      cutShort: (changes, catalog, unfinished) => {
        if (this.#queue.closed) return;
        this.#journal.record(changes, catalog, true);
        this.#announce(changes, catalog);
        if (unfinished.length > 0) this.#emit("unfinished", unfinished);
      },
      package: (loading) => this.#emit("package", loading),
      crash: (error) => {
        this.#replaceEngine(error);
        this.#emit("crash", error);
      },
    });
  }

  /** @param {LabError} reason What the running call rejects with. */
  #replaceEngine(reason) {
    if (this.#queue.closed) return;
    this.#connection.end(reason);
    const connection = this.#connect();
    this.#connection = connection;
    this.#ready = this.#restore(connection);
    // A failure to start is reported to the next call.
    this.#ready.catch(() => {});
  }

  /** @param {Connection} connection @returns {Promise<void>} */
  async #restore(connection) {
    try {
      await connection.started;
      this.#emit("restart", { lost: await this.#journal.replay(connection) });
    } catch (error) {
      if (connection === this.#connection) throw error;
      await this.#ready;
    }
  }
}
