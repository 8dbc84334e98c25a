// A signal, given once, from the page to a worker that is too busy to hear messages.
// Without shared memory it is the address of a Blob, which a worker can read until the page revokes it.

/** @typedef {Int32Array | string} Latch Any thread can make one and send it to another. */

const POLL_MS = 20;

/** @type {boolean | undefined} */
let canReadAddresses;

/** @returns {Latch} */
export function createLatch() {
  return self.crossOriginIsolated ? new Int32Array(new SharedArrayBuffer(4)) : createAddress();
}

/** @param {Latch} latch */
export function release(latch) {
  if (typeof latch === "string") return URL.revokeObjectURL(latch);
  Atomics.store(latch, 0, 1);
  Atomics.notify(latch, 0);
}

/** In a worker. False where there is no telling. @param {Latch} latch */
export function isReleased(latch) {
  return typeof latch === "string" ? areAddressesRead() && !answers(latch) : Atomics.load(latch, 0) !== 0;
}

/** Blocks a worker until the latch is released, unless there is no telling. @param {Latch} latch */
export function waitFor(latch) {
  if (typeof latch !== "string") return void Atomics.wait(latch, 0, 0);
  if (!areAddressesRead()) return;
  // Shared memory that stays on one thread needs no isolation.
  const idle = new Int32Array(new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer);
  while (answers(latch)) Atomics.wait(idle, 0, 0, POLL_MS);
}

function createAddress() {
  return URL.createObjectURL(new Blob());
}

/** A host's Content-Security-Policy may forbid it. */
function areAddressesRead() {
  canReadAddresses ??= answers(createAddress());
  return canReadAddresses;
}

/** @param {string} address */
function answers(address) {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", address, false);
    request.send();
    return request.status === 200;
  } catch {
    return false;
  }
}
