import { release } from "./latch.js";

/** @import { Latch } from "./latch.js" */
/** @import { Output, Printed } from "./types.js" */

const PACE_MS = 50;

/** Hands on what Python prints: at once after a silence, and otherwise at a pace that a page can draw. */
export class OutputFeed {
  #deliver;
  /** @type {Printed[]} */
  #held = [];
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /** @param {Output} deliver */
  constructor(deliver) {
    this.#deliver = deliver;
  }

  /** @param {Printed[]} pieces @param {Latch} [receipt] Its worker will soon wait for it. */
  push(pieces, receipt) {
    for (const piece of pieces) {
      const last = this.#held.at(-1);
      if (last?.stream === piece.stream) last.text += piece.text;
      else this.#held.push(piece);
    }
    // The timers of a hidden tab are slow, and must not hold the worker back.
    if (receipt || this.#timer === undefined) this.#beat();
    if (receipt) release(receipt);
  }

  flush() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    for (const { text, stream } of this.#held.splice(0)) {
      try {
        this.#deliver(text, stream);
      } catch (error) {
        // A listener's fault must not keep the call from ending.
        reportError(error);
      }
    }
  }

  #beat() {
    const wasSilent = this.#held.length === 0;
    this.flush();
    if (!wasSilent) this.#timer = setTimeout(() => this.#beat(), PACE_MS);
  }
}
