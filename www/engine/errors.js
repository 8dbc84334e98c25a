/** @import { ErrorDetails, Shortage } from "./types.js" */

const SHORTAGES = {
  memory: ["OUT_OF_MEMORY", "ran out of memory"],
  stack: ["STACK_OVERFLOW", "ran out of stack: something is nested too deeply, so compute it in parts"],
};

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

  /** @param {string} cause @param {Shortage} [shortage] */
  static crash(cause, shortage) {
    const [condition, what] = shortage
      ? SHORTAGES[shortage]
      : ["INTERNAL_ERROR", `stopped on an internal error (${cause})`];
    const message = `The engine ${what}. It is restarting with your files and imported tables.`;
    return new LabError({ kind: "crashed", condition, message, parameters: { cause } });
  }
}
