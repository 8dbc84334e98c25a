import { createLatch, waitFor } from "../latch.js";
import { post } from "../post.js";

/** @import { Latch } from "../latch.js" */
/** @import { Printed, Stream } from "../types.js" */

const WINDOW_MS = 50;
const MESSAGES_A_WINDOW = 20;
const MAX_CHARACTERS = 50_000_000;
/** The page signs for this many characters at a time, and Python is never two such loads ahead of it. */
const LOAD = 1_000_000;
/** What a piece costs the page, whatever its length. */
const PIECE_CHARACTERS = 200;

/** Sends what Python prints to the page: at once, unless it comes so fast that it has to wait for the page. */
export class OutputPipe {
  #decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  /** @type {Printed[]} */
  #held = [];
  #windowStart = 0;
  #sent = 0;
  #room = MAX_CHARACTERS;
  #load = 0;
  /** @type {Latch | undefined} For the load before this one. */
  #receipt;

  /** Starts a new cell or task. */
  reset() {
    this.#room = MAX_CHARACTERS;
  }

  /** @param {Uint8Array} bytes @param {Stream} stream */
  write(bytes, stream) {
    if (this.#room < 0) return;
    const text = this.#decoders[stream].decode(bytes, { stream: true });
    this.#room -= text.length;
    this.#hold(text, stream);
    if (this.#room < 0) this.#hold("\n[Too much output: the rest is not shown.]\n", "stderr");
    this.flushIfDue();
  }

  /** @param {string} text @param {Stream} stream */
  #hold(text, stream) {
    const last = this.#held.at(-1);
    if (last?.stream === stream) last.text += text;
    else this.#held.push({ text, stream });
    this.#load += text.length + (last?.stream === stream ? 0 : PIECE_CHARACTERS);
  }

  flushIfDue() {
    if (this.#held.length === 0) return;
    const now = performance.now();
    if (now - this.#windowStart > WINDOW_MS) [this.#windowStart, this.#sent] = [now, 0];
    if (this.#sent++ < MESSAGES_A_WINDOW || this.#load >= LOAD) this.flush();
  }

  flush() {
    const pieces = this.#held.splice(0);
    if (pieces.length === 0) return;
    if (this.#load < LOAD) return post({ type: "output", pieces });
    if (this.#receipt) waitFor(this.#receipt);
    this.#load = 0;
    this.#receipt = createLatch();
    post({ type: "output", pieces, receipt: this.#receipt });
  }
}
