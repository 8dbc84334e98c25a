// The lab's IndexedDB database. Each sub-path of an origin has its own.
import { openDB } from "idb";
import { fromVersion1, keyOf } from "./records.js";

/** @import { IDBPDatabase } from "idb" */
/** @import { Problem } from "./types.js" */

const VERSION = 2;
const STORES = ["notebooks", "files", "tables", "supplied"];
/** Some browsers never answer where storage is refused. */
const PATIENCE_MS = 5000;

export class Database {
  #name;
  #onErased;
  /** @type {Promise<IDBPDatabase> | null} */
  #opened = null;

  /** @param {string} name @param {() => void} onErased The browser has thrown the database away. */
  constructor(name, onErased) {
    this.#name = name;
    this.#onErased = onErased;
  }

  /** A failure is not remembered: the next call tries again. */
  open() {
    this.#opened ??= this.#connect().catch((error) => {
      this.#opened = null;
      throw error;
    });
    return this.#opened;
  }

  /** @returns {Promise<IDBPDatabase>} */
  #connect() {
    return new Promise((resolve, reject) => {
      const opening = openDB(this.#name, VERSION, {
        upgrade(database, before, _, transaction) {
          if (before === 0) for (const store of STORES) database.createObjectStore(store);
          // A failure aborts the upgrade, which reports it.
          if (before === 1) upgradeTables(transaction.objectStore("tables")).catch(() => {});
        },
        // A newer lab in another tab wants to upgrade it, or someone to delete it.
        blocking: (_current, wanted, event) => {
          /** @type {IDBDatabase} */ (event.target).close();
          this.#opened = null;
          if (wanted === null) this.#onErased();
        },
        terminated: () => {
          this.#opened = null;
          this.#onErased();
        },
      });
      const timer = setTimeout(() => reject(new Error("The database does not answer.")), PATIENCE_MS);
      opening.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }
}

/**
 * Version 1 knew only imports. A damaged record stays as it is.
 * @param {import("idb").IDBPObjectStore<unknown, string[], "tables", "versionchange">} store
 */
async function upgradeTables(store) {
  const [keys, stored] = await Promise.all([store.getAllKeys(), store.getAll()]);
  const values = stored.map((record) => fromVersion1(record?.value));
  await Promise.all([
    ...keys.map((key, index) => values[index] && store.delete(key)),
    ...values.map((value, index) => value && store.put({ ...stored[index], value }, keyOf(value))),
  ]);
}

/** @param {unknown} error @returns {Problem} */
export function problemOf(error) {
  const { name, message } = /** @type {Error} */ (error ?? {});
  if (name === "QuotaExceededError") return { kind: "full", detail: "" };
  if (name === "VersionError") return { kind: "newer", detail: "" };
  return { kind: "unavailable", detail: message ?? "" };
}
