// The words of `etincelle_cluster::Controls`, which reach the engine while it is busy.
import { isReleased } from "./latch.js";

/** @import { Latch } from "./latch.js" */

const CANCEL = 0;
const TASK_DELAY = 1;
const EXECUTORS = 2;
const DEATHS = 3;
const WORDS = DEATHS + 32;
const LISTEN_MS = 100;

export class Controls {
  #memory;
  #words;
  /** @type {Latch | undefined} */
  #latch;
  #listenedAt = 0;

  /** @param {WebAssembly.Memory} memory @param {number} address */
  constructor(memory, address) {
    this.#memory = memory;
    this.#words = new Int32Array(memory.buffer, address >>> 0, WORDS);
  }

  /** It never shrinks, so this is also the most that the engine has needed. */
  get memoryBytes() {
    return this.#memory.buffer.byteLength;
  }

  /**
   * In a driver whose memory the page cannot reach: takes the latch that cancels the next call.
   * @param {Latch} latch
   */
  watch(latch) {
    this.cancelled = false;
    this.#latch = latch;
    this.#listenedAt = performance.now();
  }

  /** Raises the flag if that latch has been released. */
  listen() {
    if (!this.#latch || performance.now() - this.#listenedAt < LISTEN_MS) return;
    if (isReleased(this.#latch)) {
      this.#latch = undefined;
      this.cancelled = true;
    }
    this.#listenedAt = performance.now();
  }

  get cancelled() {
    this.listen();
    return Atomics.load(this.#words, CANCEL) !== 0;
  }

  set cancelled(cancelled) {
    Atomics.store(this.#words, CANCEL, Number(cancelled));
    Atomics.notify(this.#words, CANCEL);
  }

  /** Blocks for so long, or until the call is cancelled. @param {number} milliseconds */
  sleep(milliseconds) {
    const end = performance.now() + milliseconds;
    for (let left = milliseconds; left > 0 && !this.cancelled; left = end - performance.now()) {
      Atomics.wait(this.#words, CANCEL, 0, this.#latch ? Math.min(left, LISTEN_MS) : left);
    }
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
