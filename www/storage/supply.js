// Puts a lesson's data in the workspace. A file that the learner has changed is never replaced.
import { digest } from "./content.js";
import { absolute, pathBeside, shortened } from "./names.js";

/** @import { Catalog, Lesson } from "./catalog.js" */
/** @import { Workspace } from "./workspace.js" */

export class Supply {
  #workspace;
  #catalog;
  /** @type {Map<string, string[]>} Stands in for the store where storage is refused. */
  #supplied = new Map();

  /** @param {Workspace} workspace @param {Catalog} catalog */
  constructor(workspace, catalog) {
    this.#workspace = workspace;
    this.#catalog = catalog;
  }

  /** Takes the engine's turn, so that a cell run meanwhile waits for its data. @param {Lesson} lesson */
  async provide(lesson) {
    const { lab, files, page, tell } = this.#workspace;
    const changed = await (await lab).placeFiles(async (place, stop) => {
      const fetched = [...(await this.#catalog.dataOf(lesson))].map(async ([name, source]) => {
        const content = this.#catalog.get(source, stop).then((response) => response.blob());
        return { path: absolute(name), content: await content.catch(() => null) };
      });
      const missing = [];
      let changed = false;
      for (const { path, content } of await Promise.all(fetched)) {
        try {
          if (!content) throw new Error("It could not be fetched.");
          await this.#offer(path, content, async (target) => {
            files.save(await place(target, content));
            changed = true;
          });
        } catch {
          if (!this.#workspace.shelves.files.values().has(path)) missing.push(shortened(path));
        }
      }
      if (missing.length > 0) tell({ kind: "data_missing", names: missing });
      return changed;
    });
    if (changed) await page.refresh();
  }

  /** @param {string} path @param {Blob} content @param {(target: string) => Promise<void>} write */
  async #offer(path, content, write) {
    const held = this.#workspace.shelves.files.values();
    const ours = held.get(path);
    const [edition, editions] = [await digest(content), await this.#editions(path)];
    const present = ours?.content ? await digest(ours.content) : "";
    if (!ours || (present !== edition && editions.includes(present))) {
      await write(path);
    } else if (present !== edition && !editions.includes(edition)) {
      const beside = pathBeside(path, (other) => held.has(other));
      await write(beside);
      this.#workspace.tell({ kind: "data_beside", names: [path, beside].map(shortened) });
    }
    if (!editions.includes(edition)) await this.#remember(path, [...editions, edition]);
  }

  /** The digests of all that courses have ever offered at a path. @param {string} path @returns {Promise<string[]>} */
  async #editions(path) {
    const stored = this.#workspace.database.open().then((database) => database.get("supplied", path));
    const editions = await stored.catch(() => null);
    return this.#supplied.get(path) ?? (Array.isArray(editions) ? editions : []);
  }

  /** @param {string} path @param {string[]} editions */
  async #remember(path, editions) {
    this.#supplied.set(path, editions);
    const stored = this.#workspace.database
      .open()
      .then((database) => database.put("supplied", editions, path));
    // Without this record the file counts as the learner's own, which loses nothing.
    await stored.catch(() => {});
  }
}
