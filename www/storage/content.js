// Compares contents without holding a whole file in memory.

const PIECE_BYTES = 4 << 20;

/** @param {Blob} blob @param {number} start */
async function pieceOf(blob, start) {
  return new Uint8Array(await blob.slice(start, start + PIECE_BYTES).arrayBuffer());
}

/** Null stands for a folder. @param {Blob | null} left @param {Blob | null} right */
export async function sameContent(left, right) {
  if (!left || !right || left === right) return left === right;
  if (left.size !== right.size) return false;
  for (let start = 0; start < left.size; start += PIECE_BYTES) {
    const [one, other] = await Promise.all([pieceOf(left, start), pieceOf(right, start)]);
    for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  }
  return true;
}

/**
 * Tells one edition of a course's file from another. It is stored, so it must never change.
 * `crypto.subtle` is missing over plain HTTP, and nobody gains by forging this.
 * @param {Blob} blob
 */
export async function digest(blob) {
  let [low, high] = [0x811c9dc5, 1];
  for (let start = 0; start < blob.size; start += PIECE_BYTES) {
    const piece = await pieceOf(blob, start);
    for (let index = 0; index < piece.length; index++) {
      low = Math.imul(low ^ piece[index], 0x01000193);
      high = Math.imul(high ^ (high >>> 15) ^ piece[index], 0x9e3779b1);
    }
  }
  return [blob.size, low >>> 0, high >>> 0].map((part) => part.toString(36)).join("-");
}
