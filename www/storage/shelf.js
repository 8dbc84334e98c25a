import { problemOf } from "./database.js";
import { randomId } from "./names.js";

/** @import { Database } from "./database.js" */
/** @import { Changes, Problem, Rules, Settlement, Stored } from "./types.js" */

/**
 * @typedef {object} Listener
 * @property {() => void} state Something is now saved, waiting or failing.
 * @property {(kept: Settlement<unknown>["kept"]) => void} written
 */

/**
 * One object store, as one tab sees it. A write replaces only the revision that this tab has seen,
 * and what cannot be written waits in memory.
 * @template T
 */
export class Shelf {
  /** @type {Problem | null} */
  problem = null;
  /** @type {string[]} The keys that the last reading could make nothing of. */
  damaged = [];
  #database;
  #rules;
  #listener;
  /** @type {Map<string, Stored<T>>} */
  #seen = new Map();
  /** @type {Changes<T>[]} No key is in two of them. */
  #waiting = [];
  /** @type {WeakSet<Changes<T>>} */
  #failed = new WeakSet();
  /** @type {Promise<unknown>} */
  #last = Promise.resolve();

  /** @param {Database} database @param {Rules<T>} rules @param {Listener} listener */
  constructor(database, rules, listener) {
    this.#database = database;
    this.#rules = rules;
    this.#listener = listener;
  }

  get isSaved() {
    return this.#waiting.length === 0;
  }

  /** What this tab holds, saved or not. */
  values() {
    return this.#withWaiting(this.#seen);
  }

  /** Everything that is stored or waits to be, whether or not this tab could take it in. */
  async everything() {
    return this.#inTurn(async () => this.#withWaiting(await this.#read().catch(() => this.#seen)));
  }

  /** @param {Changes<T>} changes */
  change(changes) {
    const overlaps = (/** @type {Changes<T>} */ other) => [...changes.keys()].some((key) => other.has(key));
    const merged = new Map([...this.#waiting.filter(overlaps), changes].flatMap((group) => [...group]));
    this.#waiting = [...this.#waiting.filter((other) => !overlaps(other)), merged];
    this.#listener.state();
    return this.#inTurn(() => this.#flush());
  }

  retry() {
    this.#failed = new WeakSet();
    return this.#inTurn(() => this.#flush());
  }

  /** What other tabs, or earlier visits, have done. The caller then says what it could `accept`. */
  news() {
    return this.#inTurn(async () => {
      const stored = await this.#read();
      const isSettled = (/** @type {string} */ key) => !this.#waiting.some((group) => group.has(key));
      return {
        written: [...stored].filter(
          ([key, { revision }]) => revision !== this.#seen.get(key)?.revision && isSettled(key),
        ),
        removed: [...this.#seen.keys()].filter((key) => !stored.has(key) && isSettled(key)),
      };
    });
  }

  /** @param {string} key @param {Stored<T> | null} record */
  accept(key, record) {
    if (record) this.#seen.set(key, record);
    else this.#seen.delete(key);
  }

  async removeDamaged() {
    const database = await this.#database.open();
    for (const key of this.damaged.splice(0)) await database.delete(this.#rules.store, key);
  }

  /** @param {Map<string, Stored<T>>} records @returns {Map<string, T>} */
  #withWaiting(records) {
    const values = new Map([...records].map(([key, { value }]) => [key, value]));
    for (const [key, value] of this.#waiting.flatMap((group) => [...group])) {
      if (value === null) values.delete(key);
      else values.set(key, value);
    }
    return values;
  }

  /** @template R @param {() => Promise<R>} work */
  #inTurn(work) {
    const done = this.#last.then(work);
    this.#last = done.catch(() => {});
    return done;
  }

  /** One group that is too large must not hold back the others. */
  async #flush() {
    for (;;) {
      const group = this.#waiting.find((waiting) => !this.#failed.has(waiting));
      if (!group) break;
      try {
        const written = new Map(group);
        const kept = await this.#commit(written);
        this.#cross(written);
        this.#listener.written(kept);
        // A removal may have made room.
        if ([...written.values()].includes(null)) this.#failed = new WeakSet();
      } catch (error) {
        this.#failed.add(group);
        this.problem = problemOf(error);
        this.#listener.state();
      }
    }
    if (this.isSaved) this.problem = null;
    this.#listener.state();
  }

  /** Crosses off what has not changed again meanwhile. @param {Changes<T>} written */
  #cross(written) {
    for (const group of this.#waiting) {
      for (const [key, value] of written) if (group.get(key) === value) group.delete(key);
    }
    this.#waiting = this.#waiting.filter((group) => group.size > 0);
  }

  /** @param {Changes<T>} changes */
  async #commit(changes) {
    const [revision, seen] = [randomId(), this.#seen];
    /** @type {Settlement<T>} */
    let plan = { writes: changes, kept: [] };
    for (let expected = seen; !(await this.#write(plan.writes, expected, revision)); ) {
      const stored = await this.#read();
      const isNew = (/** @type {string} */ key) => stored.get(key)?.revision !== seen.get(key)?.revision;
      const clashes = [...changes.keys()].filter((key) => stored.has(key) && isNew(key));
      plan = await this.#rules.settle({ changes, clashes, stored, seen });
      expected = stored;
    }
    for (const [key, value] of changes) {
      if (value === null) seen.delete(key);
      else if (plan.writes.has(key)) seen.set(key, { revision, value });
    }
    return plan.kept;
  }

  /**
   * Writes all, or nothing if a record is not the one expected.
   * @param {Changes<T>} writes @param {Map<string, Stored<T>>} expected @param {string} revision
   */
  async #write(writes, expected, revision) {
    const transaction = (await this.#database.open()).transaction(this.#rules.store, "readwrite");
    const { store, done } = transaction;
    done.catch(() => {});
    const keys = [...writes.keys()];
    const found = await Promise.all(keys.map((key) => store.get(key)));
    const isUnexpected = (/** @type {string} */ key, /** @type {number} */ index) =>
      this.#isValid(found[index]) && found[index].revision !== expected.get(key)?.revision;
    if (keys.some(isUnexpected)) return false;
    try {
      for (const [key, value] of writes) {
        // The transaction fails with the first request that does.
        (value === null ? store.delete(key) : store.put({ revision, value }, key)).catch(() => {});
      }
    } catch (error) {
      transaction.abort();
      throw error;
    }
    await done.catch((error) => Promise.reject(transaction.error ?? error));
    return true;
  }

  /** @returns {Promise<Map<string, Stored<T>>>} */
  async #read() {
    const [database, name] = [await this.#database.open(), this.#rules.store];
    const { store, done } = database.transaction(name);
    const [keys, records] = await Promise.all([store.getAllKeys(), store.getAll(), done]).catch(async () => {
      // One record that the disk cannot give fails them all.
      const keys = await database.getAllKeys(name);
      return [keys, await Promise.all(keys.map((key) => database.get(name, key).catch(() => null)))];
    });
    const entries = keys.map((key, index) => /** @type {const} */ ([String(key), records[index]]));
    this.damaged = entries.filter(([, record]) => !this.#isValid(record)).map(([key]) => key);
    return new Map(entries.filter(([, record]) => this.#isValid(record)));
  }

  /** @param {any} record */
  #isValid(record) {
    return typeof record?.revision === "string" && Boolean(record.value) && this.#rules.isValid(record.value);
  }
}
