/** @import { Shelf } from "./shelf.js" */
/** @import { Changes, Page, SavedTable, Tell } from "./types.js" */

/** Keeps the page's imported tables and the stored ones alike. A table is a file and the way to read it. */
export class Tables {
  #shelf;
  #page;
  #tell;
  /** @type {Map<string, string>} As the page last listed them. One that failed to come back is not here. */
  #listed = new Map();

  /** @param {Shelf<SavedTable>} shelf @param {Page} page @param {Tell} tell */
  constructor(shelf, page, tell) {
    this.#shelf = shelf;
    this.#page = page;
    this.#tell = tell;
  }

  /** @param {SavedTable[]} tables */
  save(tables) {
    const [before, held] = [this.#listed, this.#shelf.values()];
    this.#listed = new Map(tables.map((saved) => [saved.table, JSON.stringify(saved)]));
    /** @type {Changes<SavedTable>} */
    const changes = new Map();
    for (const name of before.keys()) if (!this.#listed.has(name) && held.has(name)) changes.set(name, null);
    for (const saved of tables) {
      const known = [before.get(saved.table), JSON.stringify(held.get(saved.table))];
      if (!known.includes(JSON.stringify(saved))) changes.set(saved.table, saved);
    }
    return changes.size > 0 ? this.#shelf.change(changes) : Promise.resolve();
  }

  saveAgain() {
    return this.#shelf.change(this.#shelf.values());
  }

  /** @param {string} name */
  forget(name) {
    if (!this.#listed.has(name)) this.#shelf.change(new Map([[name, null]]));
  }

  /**
   * All are asked for at once, so that no query can come before its table.
   * @returns {Promise<boolean>} Whether anything changed.
   */
  async load() {
    const { written, removed } = await this.#shelf.news();
    const dropped = removed.map((name) => {
      this.#shelf.accept(name, null);
      return this.#page.dropTable(name).catch(() => {});
    });
    const restored = written.map(([name, record]) => {
      this.#shelf.accept(name, record);
      return this.restore(record.value);
    });
    return (await Promise.all([...dropped, ...restored])).length > 0;
  }

  /** @param {SavedTable} saved */
  async restore(saved) {
    try {
      await this.#page.restoreTable(saved);
    } catch (error) {
      this.#tell({ kind: "table_not_restored", names: [saved.table], detail: String(error) });
    }
  }
}
