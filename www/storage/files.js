import { isWithin, parentsOf, shortened, WORKING_DIRECTORY } from "./names.js";

/** @import { FileChange } from "../engine/types.js" */
/** @import { Shelf } from "./shelf.js" */
/** @import { Changes, Lab, SavedFile, Tell } from "./types.js" */

const SCRATCH = "/tmp";

/** @param {string} path */
export function isSaved(path) {
  return !isWithin(path, SCRATCH) && path !== WORKING_DIRECTORY && path !== "/";
}

/** Keeps the engine's files and the stored ones alike. */
export class Files {
  #shelf;
  #tell;

  /** @param {Shelf<SavedFile>} shelf @param {Tell} tell */
  constructor(shelf, tell) {
    this.#shelf = shelf;
    this.#tell = tell;
  }

  /** The changes of one call are saved as one, or a rename could lose its file. @param {FileChange[]} reported */
  save(reported) {
    const known = this.#shelf.values();
    const roots = new Set(reported.map(({ path }) => path));
    /** @type {Changes<SavedFile>} */
    const changes = new Map();
    for (const path of known.keys()) {
      if ([...parentsOf(path), path].some((root) => roots.has(root))) changes.set(path, null);
    }
    for (const [path, content] of reported.flatMap(({ entries }) => entries)) {
      if (isSaved(path)) changes.set(path, { content });
      // A folder that came with its first file outlives its last.
      for (const folder of parentsOf(path).filter(isSaved)) {
        if (known.get(folder)?.content !== null) changes.set(folder, { content: null });
      }
    }
    return changes.size > 0 ? this.#shelf.change(changes) : Promise.resolve();
  }

  /** From the engine, since the stored Blobs went with the database. @param {Lab} lab */
  async saveAgain(lab) {
    for (const [path, { content }] of this.#shelf.values()) {
      const fresh = content && (await lab.readFile(path).catch(() => content));
      if (this.#shelf.values().has(path)) this.#shelf.change(new Map([[path, { content: fresh }]]));
    }
  }

  /**
   * Gives the engine what is stored, ahead of any later call.
   * @param {Lab} lab @returns {Promise<boolean>} Whether anything changed.
   */
  load(lab) {
    return lab.placeFiles(async (place) => {
      const { written, removed } = await this.#shelf.news();
      for (const path of removed) this.#shelf.accept(path, null);
      const held = this.#shelf.values();
      const inUse = new Set([...held.keys()].flatMap(parentsOf));
      for (const path of removed.filter((path) => !inUse.has(path))) {
        // It may have gone with its folder.
        await place(path, undefined).catch(() => {});
      }
      /** @type {[string, string][]} */
      const failures = [];
      for (const [path, record] of written) {
        const { content } = record.value;
        try {
          const before = held.get(path);
          if (before && !before.content !== !content) await place(path, undefined);
          await place(path, content);
          this.#shelf.accept(path, record);
        } catch (error) {
          failures.push([shortened(path), /** @type {Error} */ (error).message]);
        }
      }
      if (failures.length > 0) {
        this.#tell({ kind: "not_restored", names: failures.map(([name]) => name), detail: failures[0][1] });
      }
      return written.length + removed.length > 0;
    });
  }
}
