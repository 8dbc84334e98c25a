// In the driver: gives the page each file that a cell has finished, so that a restart in that cell spares it.
import { guarded } from "../crash.js";
import { takeChanges } from "../files.js";
import { post } from "../post.js";

/** @import { WorkspaceMount } from "./mount.js" */

const WINDOW_MS = 250;
/** What reports may take of each window. A loop that writes without end is reported once a window. */
const BUDGET = { reports: 50, milliseconds: 25 };

export class FileReports {
  #mount;
  #takeDefinitions;
  #take = guarded(takeChanges);
  #windowStart = 0;
  #spent = { reports: 0, milliseconds: 0 };
  #isBehind = false;
  /** What the page was last told is unfinished. */
  #unfinished = "";

  /** @param {WorkspaceMount} mount @param {() => import("../types.js").CatalogChange[]} takeDefinitions */
  constructor(mount, takeDefinitions) {
    this.#takeDefinitions = takeDefinitions;
    this.#mount = mount;
    mount.onChange = (path) => this.#changed(path);
  }

  sendIfDue() {
    if (this.#isBehind && this.#hasBudget()) this.send();
  }

  send() {
    const started = performance.now();
    const unfinished = this.#mount.beingWritten();
    const changes = this.#take(new Set(unfinished));
    this.#isBehind = false;
    if (changes.length === 0 && unfinished.join() === this.#unfinished) return;
    this.#post(changes, unfinished);
    this.#spent.reports++;
    this.#spent.milliseconds += performance.now() - started;
  }

  /** @param {string} path */
  #changed(path) {
    if (this.#hasBudget()) return this.send();
    if (!this.#isBehind) this.#post([], [...new Set([...this.#mount.beingWritten(), path])]);
    this.#isBehind = true;
  }

  #hasBudget() {
    const now = performance.now();
    if (now - this.#windowStart > WINDOW_MS + this.#spent.milliseconds) {
      this.#windowStart = now;
      this.#spent = { reports: 0, milliseconds: 0 };
    }
    return this.#spent.reports < BUDGET.reports && this.#spent.milliseconds < BUDGET.milliseconds;
  }

  /** @param {import("../types.js").FileChange[]} changes @param {string[]} unfinished */
  #post(changes, unfinished) {
    this.#unfinished = unfinished.join();
    // A table's files must not be kept under an earlier definition of it.
    const catalog = changes.length > 0 ? this.#takeDefinitions() : [];
    post({ type: "files", changes, catalog, unfinished });
  }
}
