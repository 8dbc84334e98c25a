import { LabError } from "./errors.js";

/**
 * Runs calls one at a time. They wait here and not in the worker, so that the page knows which one
 * runs: the engine has a single cancel flag, which must never hit the next call.
 */
export class CallQueue {
  /** @type {Promise<unknown>} */
  #last = Promise.resolve();
  /** @type {{ stop: AbortController, ended: Promise<unknown> }[]} The running call, then those that wait. */
  #calls = [];
  /** @type {LabError | null} */
  #refusal = null;

  get busy() {
    return this.#calls.length > 0;
  }

  /** The running call has been asked to stop. */
  get stopping() {
    return this.#calls[0]?.stop.signal.aborted ?? false;
  }

  get closed() {
    return this.#refusal !== null;
  }

  /**
   * @template T
   * @param {(stop: AbortSignal) => Promise<T>} work
   * @param {AbortSignal} [signal]
   * @returns {Promise<T>}
   */
  add(work, signal) {
    return new Promise((resolve, reject) => {
      const stop = new AbortController();
      const abort = () => {
        stop.abort();
        if (this.#calls[0]?.stop !== stop) reject(LabError.cancelled());
      };
      const run = async () => {
        try {
          if (this.#refusal) throw this.#refusal;
          return await work(stop.signal);
        } finally {
          this.#calls.shift();
          signal?.removeEventListener("abort", abort);
        }
      };
      this.#last = this.#last.then(run).then(resolve, reject);
      this.#calls.push({ stop, ended: this.#last });
      if (signal?.aborted) abort();
      else signal?.addEventListener("abort", abort);
    });
  }

  /** Asks the running call to stop, and resolves once it has ended. */
  async interrupt() {
    const [running] = this.#calls;
    running?.stop.abort();
    await running?.ended;
  }

  /** @param {LabError} reason */
  close(reason) {
    this.#refusal = reason;
  }
}
