// Blocking messages between an executor and its Python worker, neither of which reads its event loop.
// A message is a JSON header and a body of bytes, sent in as many pieces as it takes.

const PIECE_BYTES = 1 << 20;
const [STATE, HEADER_LENGTH, BODY_LENGTH, WORDS] = [0, 1, 2, 4];
const [EMPTY, FULL] = [0, 1];
const LANE_BYTES = 4 * WORDS + PIECE_BYTES;
const POLL_MS = 20;

/** @typedef {{ words: Int32Array, piece: Uint8Array }} Lane */

export class Mailbox {
  #outgoing;
  #incoming;

  static allocate() {
    return new SharedArrayBuffer(2 * LANE_BYTES);
  }

  /** @param {SharedArrayBuffer} memory @param {"executor" | "worker"} side */
  constructor(memory, side) {
    const lanes = [0, LANE_BYTES].map((start) => ({
      words: new Int32Array(memory, start, WORDS),
      piece: new Uint8Array(memory, start + 4 * WORDS, PIECE_BYTES),
    }));
    [this.#outgoing, this.#incoming] = side === "executor" ? lanes : lanes.reverse();
  }

  /**
   * @param {object} header
   * @param {Uint8Array} [body]
   * @param {() => void} [whileWaiting] Gives up by throwing, after which the mailbox is of no use.
   */
  send(header, body = new Uint8Array(), whileWaiting = undefined) {
    const encoded = new TextEncoder().encode(JSON.stringify(header));
    const lane = this.#outgoing;
    const length = encoded.length + body.length;
    for (let start = 0; start < length; start += PIECE_BYTES) {
      until(lane, EMPTY, whileWaiting);
      lane.words.set([encoded.length, body.length], HEADER_LENGTH);
      const head = encoded.subarray(start, start + PIECE_BYTES);
      const skipped = Math.max(0, start - encoded.length);
      lane.piece.set(head);
      lane.piece.set(body.subarray(skipped, skipped + PIECE_BYTES - head.length), head.length);
      mark(lane, FULL);
    }
  }

  /** @param {() => void} [whileWaiting] @returns {{ header: any, body: Uint8Array<ArrayBuffer> }} */
  receive(whileWaiting) {
    const lane = this.#incoming;
    until(lane, FULL, whileWaiting);
    const headerLength = lane.words[HEADER_LENGTH];
    const message = new Uint8Array(headerLength + lane.words[BODY_LENGTH]);
    for (let start = 0; start < message.length; start += PIECE_BYTES) {
      until(lane, FULL, whileWaiting);
      message.set(lane.piece.subarray(0, message.length - start), start);
      mark(lane, EMPTY);
    }
    const header = JSON.parse(new TextDecoder().decode(message.subarray(0, headerLength)));
    return { header, body: message.subarray(headerLength) };
  }
}

/** @param {Lane} lane @param {number} state @param {() => void} [whileWaiting] */
function until({ words }, state, whileWaiting) {
  while (Atomics.load(words, STATE) !== state) {
    whileWaiting?.();
    Atomics.wait(words, STATE, state === FULL ? EMPTY : FULL, whileWaiting ? POLL_MS : Infinity);
  }
}

/** @param {Lane} lane @param {number} state */
function mark({ words }, state) {
  Atomics.store(words, STATE, state);
  Atomics.notify(words, STATE);
}
