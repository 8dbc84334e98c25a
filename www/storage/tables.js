import { nameOf, recordsOf } from "../engine/records.js";
import { isStored, keyOf } from "./records.js";

/** @import { CatalogChange } from "../engine/types.js" */
/** @import { Shelf } from "./shelf.js" */
/** @import { Changes, Page, SavedTable, Tell } from "./types.js" */

/** Keeps the catalog's lasting records and the stored ones alike. */
export class Tables {
  #shelf;
  #page;
  #tell;
  /** @type {Set<string>} The keys of those that failed to come back. Their files may yet arrive. */
  #unrestored = new Set();

  /** @param {Shelf<SavedTable>} shelf @param {Page} page @param {Tell} tell */
  constructor(shelf, page, tell) {
    this.#shelf = shelf;
    this.#page = page;
    this.#tell = tell;
  }

  /** The changes of one call are saved as one, or a rename could lose its table. @param {CatalogChange[]} reported */
  save(reported) {
    const [held, { removed, defined }] = [this.#shelf.values(), recordsOf(reported)];
    /** @type {Changes<SavedTable>} */
    const changes = new Map();
    for (const record of removed.filter(isStored)) changes.set(keyOf(record), null);
    for (const [key, { id }] of held) if (defined.some((record) => record.id === id)) changes.set(key, null);
    for (const record of defined.filter(isStored)) changes.set(keyOf(record), record);
    for (const [key, record] of changes) {
      this.#unrestored.delete(key);
      if (JSON.stringify(record) === JSON.stringify(held.get(key) ?? null)) changes.delete(key);
    }
    return changes.size > 0 ? this.#shelf.change(changes) : Promise.resolve();
  }

  saveAgain() {
    return this.#shelf.change(this.#shelf.values());
  }

  /** One that failed to come back. @param {string} name */
  forget(name) {
    for (const [key, record] of this.#shelf.values()) {
      if (nameOf(record) === name && this.#unrestored.delete(key)) this.#shelf.change(new Map([[key, null]]));
    }
  }

  /** @returns {Promise<boolean>} Whether anything changed. */
  async load() {
    const { written, removed } = await this.#shelf.news();
    const before = this.#shelf.values();
    for (const key of removed) this.#shelf.accept(key, null);
    for (const [key, record] of written) this.#shelf.accept(key, record);
    const fresh = written.map(([, { value }]) => value);
    // One that was renamed stays the same table.
    const gone = removed
      .flatMap((key) => before.get(key) ?? [])
      .filter(({ id }) => !fresh.some((record) => record.id === id));
    const again = [...this.#shelf.values()].filter(
      ([key, record]) => this.#unrestored.has(key) && !fresh.includes(record),
    );
    const outcomes = await Promise.all([
      ...gone.map((record) => this.#page.dropTable(record).catch(() => {})),
      ...fresh.map((record) => this.restore(record)),
      ...again.map(([, record]) => this.restore(record, () => {})),
    ]);
    return gone.length + fresh.length > 0 || outcomes.includes(true);
  }

  /** @param {SavedTable} record @param {Tell} [tell] @returns {Promise<boolean>} Whether it came back. */
  async restore(record, tell = this.#tell) {
    try {
      await this.#page.restoreTable(record);
      this.#unrestored.delete(keyOf(record));
      return true;
    } catch (error) {
      this.#unrestored.add(keyOf(record));
      tell({ kind: "table_not_restored", names: [nameOf(record)], detail: String(error) });
      return false;
    }
  }
}
