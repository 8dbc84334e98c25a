import { lasts, nameOf, recordsOf } from "./records.js";

/** @import { Connection } from "./connection.js" */
/** @import { Answer, CatalogChange, CatalogRecord, FileChange } from "./types.js" */

/** What a new engine needs to carry on from the last. It lives in the page, where a crash cannot reach it. */
export class Journal {
  /** @type {Map<string, Blob | null>} By path; a folder has no content. */
  #files = new Map();
  /** @type {Map<string, string>} */
  #settings = new Map();
  /** @type {Map<string, CatalogRecord>} By id. */
  #records = new Map();
  /** @type {Map<string, string>} By id, the names of the views that end with this engine. */
  #fleeting = new Map();
  #database = "default";
  /** @type {string[]} */
  #lost = [];

  /**
   * The settings and temporary views of Python end with its variables, so that its cells can run again from the top.
   * @param {FileChange[]} files @param {CatalogChange[]} catalog @param {boolean} byPython
   */
  record(files, catalog, byPython) {
    for (const change of files) this.#recordFiles(change);
    const { removed, defined } = recordsOf(catalog);
    const wasFleeting = new Set(removed.map(({ id }) => id).filter((id) => this.#fleeting.has(id)));
    for (const { id } of [...removed, ...defined]) {
      this.#records.delete(id);
      this.#fleeting.delete(id);
    }
    for (const record of defined) {
      const isKept = lasts(record) || !(byPython || record.definition.frame || wasFleeting.has(record.id));
      if (isKept) this.#records.set(record.id, record);
      else this.#fleeting.set(record.id, nameOf(record));
    }
    for (const { setting, current_database } of byPython ? [] : catalog) {
      if (setting?.value === null) this.#settings.delete(setting.key);
      else if (setting) this.#settings.set(setting.key, setting.value);
      this.#database = current_database ?? this.#database;
    }
  }

  /** @param {FileChange} change */
  #recordFiles({ path, entries }) {
    const isFile = entries[0]?.[1] instanceof Blob;
    if (!isFile || this.#files.get(path) === null) {
      for (const known of this.#files.keys()) {
        if (known === path || known.startsWith(`${path}/`)) this.#files.delete(known);
      }
    }
    for (const [entry, content] of entries) this.#files.set(entry, content);
  }

  /**
   * Gives the names of what could not be restored, and forgets those.
   * @param {Connection} connection
   */
  async replay(connection) {
    const ask = (/** @type {object} */ catalog) => connection.call("request", [JSON.stringify({ catalog })]);
    await this.#replayAll(this.#files, (path, content) =>
      connection.call(content ? "writeFile" : "makeFolder", [path, content]),
    );
    await this.#replayAll(this.#settings, (key, value) => ask({ set_conf: { key, value } }));
    await this.#replayAll(this.#records, (_, record) => ask({ put: { record } }), nameOf);
    const { error } = await connection.call("sql", [`USE \`${this.#database.replaceAll("`", "``")}\``]);
    if (error) this.#database = "default";
    this.#lost.push(...this.#fleeting.values());
    this.#fleeting.clear();
    return this.#lost.splice(0);
  }

  /**
   * @template T
   * @param {Map<string, T>} known
   * @param {(key: string, value: T) => Promise<Answer>} restore
   * @param {(value: T) => string} [name] By default, its key.
   */
  async #replayAll(known, restore, name) {
    for (const [key, value] of known) {
      const giveUp = () => {
        known.delete(key);
        this.#lost.push(name?.(value) ?? key);
      };
      const answer = await restore(key, value).catch((error) => {
        // Or it would crash every engine in turn.
        if (error.kind === "crashed") giveUp();
        throw error;
      });
      if (answer.error) giveUp();
    }
  }
}
