import { post } from "../post.js";

/** @import { Stream } from "../types.js" */

const WINDOW_MS = 50;
const MESSAGES_A_WINDOW = 20;
const MAX_CHARACTERS = 50_000_000;

/** Sends what Python prints to the page: at once, unless it comes so fast that the page would drown. */
export class OutputPipe {
  #decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  /** @type {{ text: string, stream: Stream }[]} */
  #held = [];
  #windowStart = 0;
  #sent = 0;
  #room = MAX_CHARACTERS;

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
  }

  flushIfDue() {
    if (this.#held.length === 0) return;
    const now = performance.now();
    if (now - this.#windowStart > WINDOW_MS) [this.#windowStart, this.#sent] = [now, 0];
    if (this.#sent++ < MESSAGES_A_WINDOW) this.flush();
  }

  flush() {
    for (const piece of this.#held.splice(0)) post({ type: "output", ...piece });
  }
}
