/**
 * Sends a message from a worker to the page. It arrives even if the worker then blocks.
 * @param {import("./types.js").Message} message
 * @param {Transferable[]} [transfer]
 */
export function post(message, transfer = []) {
  self.postMessage(message, { transfer });
}
