// In the page: hands what a Python cell shows and asks to the caller of `lab.python`.
import { Mailbox } from "./python/mailbox.js";

/** @import { CellListener, CellMessage } from "./types.js" */

/** An answer goes in one piece, since the page cannot wait to send a second. */
const LONGEST_ANSWER = 100_000;

/** @param {CellMessage} message @param {CellListener} listener */
export async function serveCell(message, { onOutput, onDisplay, onInput }) {
  if (message.type === "display") {
    if (onDisplay) onDisplay(message.display);
    else if (message.text) onOutput?.(message.text, "stdout");
    return;
  }
  let answer;
  try {
    answer = await onInput?.(message.prompt, message.isSecret);
  } finally {
    const fits = typeof answer === "string" && answer.length <= LONGEST_ANSWER;
    new Mailbox(message.mailbox, "worker").send({ answer: fits ? answer : null });
  }
}
