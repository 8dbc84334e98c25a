// The words of `etincelle_cluster::Controls`, which reach the engine while it is busy.
const CANCEL = 0;
const TASK_DELAY = 1;
const EXECUTORS = 2;
const DEATHS = 3;
const WORDS = DEATHS + 32;

export class Controls {
  #memory;
  #words;

  /** @param {WebAssembly.Memory} memory @param {number} address */
  constructor(memory, address) {
    this.#memory = memory;
    this.#words = new Int32Array(memory.buffer, address >>> 0, WORDS);
  }

  /** It never shrinks, so this is also the most that the engine has needed. */
  get memoryBytes() {
    return this.#memory.buffer.byteLength;
  }

  get cancelled() {
    return Atomics.load(this.#words, CANCEL) !== 0;
  }

  set cancelled(cancelled) {
    Atomics.store(this.#words, CANCEL, Number(cancelled));
    Atomics.notify(this.#words, CANCEL);
  }

  /** Blocks for so long, or until the call is cancelled. @param {number} milliseconds */
  sleep(milliseconds) {
    Atomics.wait(this.#words, CANCEL, 0, milliseconds);
  }

  /** @param {number} executors @param {number} taskDelayMs */
  configure(executors, taskDelayMs) {
    Atomics.store(this.#words, EXECUTORS, executors);
    Atomics.store(this.#words, TASK_DELAY, taskDelayMs);
  }

  /** @param {number} executor */
  kill(executor) {
    Atomics.add(this.#words, DEATHS + executor, 1);
  }
}
