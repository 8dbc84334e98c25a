// What courses have put in the workspace, so that their files are told from the learner's and from one another's.
import { isWithin, staysInside, WORKING_DIRECTORY } from "./names.js";

/** @import { Database } from "./database.js" */

/**
 * What one folder of `courses/`, the source, has offered.
 * @typedef {object} Offer
 * @property {string} folder Where its lessons work.
 * @property {Map<string, string[]>} files By name in that folder, the digest of each edition, the latest last.
 */

const STORE = "supplied";
const VERSION = 1;
/** The other keys are absolute paths, under which earlier releases listed editions without their source. */
const PREFIX = "source:";

export class Offers {
  #database;
  /** @type {Map<string, unknown>} Stands in for the store where storage is refused or erased. */
  #written = new Map();
  /** @type {Set<string>} */
  #unsaved = new Set();

  /** @param {Database} database */
  constructor(database) {
    this.#database = database;
  }

  /** As stored, and as an archive holds them. */
  async records() {
    const records = new Map(this.#written);
    try {
      const { store } = (await this.#database.open()).transaction(STORE);
      const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()]);
      for (const [index, key] of keys.map(String).entries()) {
        if (!this.#unsaved.has(key)) records.set(key, values[index]);
      }
    } catch {
      // The notebooks and files report that.
    }
    return Object.fromEntries(records);
  }

  async read() {
    return parse(await this.records());
  }

  /** @param {string} source @param {Offer} offer */
  put(source, { folder, files }) {
    return this.#write(PREFIX + source, { version: VERSION, folder, files: [...files] });
  }

  /**
   * Takes in the records of an archive, whose files are already in place.
   * @param {unknown} records @param {(path: string) => string} placeOf Where each of its paths went.
   */
  async adopt(records, placeOf) {
    const [ours, theirs] = [await this.read(), parse(records)];
    const union = (/** @type {string[]} */ earlier, /** @type {string[]} */ later = []) => [
      ...earlier.filter((edition) => !later.includes(edition)),
      ...later,
    ];
    for (const [path, editions] of theirs.unowned) {
      if (placeOf(path) === path) await this.#write(path, union(editions, ours.unowned.get(path)));
    }
    for (const [source, { folder, files }] of theirs.offers) {
      const offer = ours.offers.get(source) ?? { folder: placeOf(folder), files: new Map() };
      for (const [name, editions] of files) {
        const isInPlace = placeOf(`${folder}/${name}`) === `${offer.folder}/${name}`;
        if (isInPlace) offer.files.set(name, union(editions, offer.files.get(name)));
      }
      await this.put(source, offer);
    }
  }

  /** @param {string} key @param {unknown} value */
  async #write(key, value) {
    this.#written.set(key, value);
    try {
      await (await this.#database.open()).put(STORE, value, key);
      this.#unsaved.delete(key);
    } catch {
      // Without this record the file counts as someone else's, which loses nothing.
      this.#unsaved.add(key);
    }
  }
}

/** Leaves out what is damaged or newer. @param {unknown} records */
function parse(records) {
  /** @type {Map<string, Offer>} */
  const offers = new Map();
  /** @type {Map<string, string[]>} */
  const unowned = new Map();
  for (const [key, value] of Object.entries(records ?? {})) {
    if (key.startsWith("/") && isTexts(value)) unowned.set(key, value);
    const { version, folder, files } = value ?? {};
    if (!key.startsWith(PREFIX) || version !== VERSION || !isFolder(folder) || !Array.isArray(files))
      continue;
    const whole = files.filter((file) => typeof file?.[0] === "string" && isTexts(file[1]));
    offers.set(key.slice(PREFIX.length), { folder, files: new Map(whole) });
  }
  return { offers, unowned };
}

/** @param {unknown} value @returns {value is string[]} */
function isTexts(value) {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

/** @param {unknown} path */
function isFolder(path) {
  return typeof path === "string" && isWithin(path, WORKING_DIRECTORY) && staysInside(path.slice(1));
}
