/** @import { ErrorDetails } from "./types.js" */

/** What every call of the lab rejects with. */
export class LabError extends Error {
  /** @param {ErrorDetails} details */
  constructor({ kind, message, condition = null, position = null, parameters = {} }) {
    const place = position ? ` (line ${position.line}, column ${position.column})` : "";
    super(`${condition ? `[${condition}] ` : ""}${message}${place}`);
    this.name = "LabError";
    this.kind = kind;
    this.condition = condition;
    this.detail = message;
    this.position = position;
    this.parameters = parameters;
  }

  /** @param {string} kind @param {string} message */
  static of(kind, message) {
    return new LabError({ kind, message });
  }

  static cancelled() {
    return LabError.of("cancelled", "The call was cancelled before it began.");
  }

  /** @param {string} cause @param {boolean} outOfMemory */
  static crash(cause, outOfMemory) {
    const what = outOfMemory ? "ran out of memory" : `stopped on an internal error (${cause})`;
    return new LabError({
      kind: "crashed",
      condition: outOfMemory ? "OUT_OF_MEMORY" : "INTERNAL_ERROR",
      message: `The engine ${what}. It is restarting with your files and imported tables.`,
      parameters: { cause },
    });
  }
}
