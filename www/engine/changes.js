/** @import { FileChange } from "./types.js" */

/** Gathers the changes to files that one call reports in several parts. */
export class Changes {
  /** @type {Map<string, FileChange["entries"]>} Oldest first. */
  #reported = new Map();

  /** @param {FileChange[]} changes */
  add(changes) {
    for (const { path, entries } of changes) {
      this.#reported.delete(path);
      this.#reported.set(path, entries);
    }
  }

  /** As if they had been reported once, now. @returns {FileChange[]} */
  take() {
    const reported = [...this.#reported];
    this.#reported.clear();
    const turns = new Map(reported.map(([path], turn) => [path, turn]));
    /** @type {Map<string, FileChange["entries"]>} */
    const merged = new Map();
    for (const [turn, [path, entries]] of reported.entries()) {
      const root = lineOf(path).find((outer) => turns.has(outer)) ?? path;
      const all = merged.get(root) ?? [];
      merged.set(root, all);
      for (const entry of entries) {
        if (lineOf(entry[0]).every((outer) => (turns.get(outer) ?? -1) <= turn)) all.push(entry);
      }
    }
    return [...merged].map(([path, entries]) => ({ path, entries }));
  }
}

/** The folders above a path, outermost first, and then itself. @param {string} path */
function lineOf(path) {
  return [...[...path.matchAll(/\//g)].map((slash) => path.slice(0, slash.index)), path];
}
