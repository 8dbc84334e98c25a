// just-bash carries bytes as strings of one character each.

const PIECE = 8192;

/** @param {Uint8Array} bytes */
export function toLatin1(bytes) {
  const pieces = [];
  for (let start = 0; start < bytes.length; start += PIECE) {
    pieces.push(Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + PIECE)));
  }
  return pieces.join("");
}

/** @param {string} text */
export function fromLatin1(text) {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** @param {Uint8Array} bytes */
export function isUtf8(bytes) {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
