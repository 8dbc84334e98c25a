import { isScratch, parentsOf, shortened, WORKING_DIRECTORY } from "./names.js";

/** @import { FileChange } from "../engine/types.js" */
/** @import { Shelf } from "./shelf.js" */
/** @import { Changes, Lab, SavedFile, Tell } from "./types.js" */

/** @param {string} path */
export function isSaved(path) {
  return !isScratch(path) && path !== WORKING_DIRECTORY && path !== "/";
}

/** Keeps the engine's files and the stored ones alike. */
export class Files {
  #shelf;
  #tell;
  /** @type {Lab | undefined} */
  #lab;

  /** @param {Shelf<SavedFile>} shelf @param {Tell} tell */
  constructor(shelf, tell) {
    this.#shelf = shelf;
    this.#tell = tell;
  }

  /** The changes of one call are saved as one, or a rename could lose its file. @param {FileChange[]} reported */
  async save(reported) {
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
    if (changes.size === 0) return;
    await this.#shelf.change(changes);
    await this.#lendCopies(changes);
  }

  /** A large file is read from the user's disk, where it may be moved. @param {Changes<SavedFile>} changes */
  async #lendCopies(changes) {
    const onDisk = [...changes].filter(([, saved]) => saved?.content instanceof File);
    if (onDisk.length === 0) return;
    const stored = await this.#shelf.everything();
    for (const [path, saved] of onDisk) {
      const [original, copy] = [saved?.content, stored.get(path)?.content];
      if (!(original instanceof File && copy instanceof File)) continue;
      // The path may have been written again since.
      const isSame = copy.size === original.size && copy.lastModified === original.lastModified;
      if (isSame && this.#shelf.values().get(path) === saved) await this.#lab?.useCopy(original, copy);
    }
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
    this.#lab = lab;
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
