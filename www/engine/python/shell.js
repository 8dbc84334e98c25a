// Python in the driver worker, loaded for the first cell.
import { folder } from "../folder.js";
import { post } from "../post.js";
import { FileReports } from "./file-reports.js";
import { Interpreter, loadPython } from "./interpreter.js";
import { services } from "./services.js";

/** @import { Controls } from "../controls.js" */
/** @import { Reply, Workspace } from "../types.js" */

const SIGINT = 2;

export class Shell {
  #options;
  /** @type {Interpreter | undefined} */
  #python;
  /** @type {FileReports | undefined} */
  #reports;

  /**
   * @param {object} options
   * @param {(request: string) => string} options.call
   * @param {() => import("../types.js").CatalogChange[]} options.takeDefinitions
   * @param {Workspace} options.workspace
   * @param {Controls} options.controls
   * @param {string} [options.packageUrl]
   */
  constructor(options) {
    this.#options = options;
  }

  /** @param {string} source @returns {Promise<Reply>} */
  async runCell(source) {
    try {
      this.#python ??= await this.#load();
    } catch (error) {
      return { error: { kind: "runtime", message: `Python could not be loaded: ${error}` } };
    }
    const python = this.#python;
    python.output.reset();
    try {
      if (this.#takeInterrupt()) return { ok: { error: "KeyboardInterrupt" } };
      python.host.enter_folder(folder.path);
      return { ok: JSON.parse(python.host.run_cell(source)) };
    } catch (error) {
      // Stop can strike our own lines, just before or after the user's.
      if (!(error instanceof python.pyodide.ffi.PythonError)) throw error;
      return { ok: { error: error.type === "KeyboardInterrupt" ? error.type : error.message } };
    } finally {
      python.flush();
      this.#reports?.send();
    }
  }

  /** Describes one name, or with null all the variables. @param {string | null} name @returns {Reply} */
  inspect(name) {
    if (!this.#python) return { ok: null };
    try {
      return { ok: JSON.parse(this.#python.host.inspect(name ?? undefined)) };
    } catch (error) {
      if (!(error instanceof this.#python.pyodide.ffi.PythonError)) throw error;
      return { error: { kind: "runtime", message: error.message } };
    }
  }

  /**
   * Where there is no executor, the engine's tasks use this Python too. See `python.rs` in the driver crate.
   * @param {Uint8Array} request
   */
  runTask(request) {
    if (!this.#python) throw new Error("Python is not loaded");
    return this.#python.runTask(request);
  }

  async #load() {
    post({ type: "python", state: "loading" });
    const { call, workspace, controls, packageUrl } = this.#options;
    const python = new Interpreter(await loadPython(packageUrl), workspace, "stdout");
    const reports = new FileReports(python.mount, this.#options.takeDefinitions);
    this.#reports = reports;
    python.host.start_shell({
      call(/** @type {string} */ request) {
        const reply = call(request);
        reports.send();
        return reply;
      },
      flush() {
        python.flush();
        reports.send();
      },
      sleep: (/** @type {number} */ seconds) => controls.sleep(seconds * 1000),
      takeInterrupt: () => this.#takeInterrupt(),
      ...services(python, controls),
    });

    // Python reads and resets element 0 every few bytecodes: also the moment to send output that was held.
    const poll = () => {
      python.output.flushIfDue();
      reports.sendIfDue();
      return this.#takeInterrupt() ? SIGINT : 0;
    };
    const signal = Object.defineProperty({}, 0, { get: poll, set() {} });
    python.pyodide.setInterruptBuffer(/** @type {Int32Array} */ (signal));
    post({ type: "python", state: "ready" });
    return python;
  }

  /** Lowers the flag, so that a handler of `KeyboardInterrupt` can use the engine. */
  #takeInterrupt() {
    const { controls } = this.#options;
    if (!controls.cancelled) return false;
    controls.cancelled = false;
    return true;
  }
}
