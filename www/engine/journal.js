/** @import { Connection } from "./connection.js" */
/** @import { Answer, Effect, FileChange } from "./types.js" */

/** What a new engine needs to carry on from the last. It lives in the page, where a crash cannot reach it. */
export class Journal {
  /** @type {Map<string, Blob | null>} By path; a folder has no content. */
  #files = new Map();
  /** @type {Record<Effect["subject"], Map<string, string | null>>} The requests that define them, by name. */
  #definitions = { setting: new Map(), view: new Map() };
  /** @type {string[]} */
  #lost = [];

  /** @param {Answer} answer */
  record({ changes, effect }) {
    for (const change of changes) this.#recordFiles(change);
    if (effect) this.#recordEffect(effect);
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

  /** @param {Effect} effect */
  #recordEffect({ subject, name, change, request }) {
    const known = this.#definitions[subject];
    if (name === null) known.clear();
    else if (change === "remove") known.delete(name);
    else if (change === "define_once") known.set(name, null);
    else if (change === "define" || !known.has(name)) known.set(name, request);
  }

  /**
   * Gives the names of what could not be restored, and forgets those.
   * @param {Connection} connection
   */
  async replay(connection) {
    await this.#replayAll(this.#files, (path, content) =>
      connection.call(content ? "writeFile" : "makeFolder", [path, content]),
    );
    for (const known of [this.#definitions.setting, this.#definitions.view]) {
      await this.#replayAll(known, async (_, request) =>
        request ? connection.call("request", [request]) : null,
      );
    }
    return this.#lost.splice(0);
  }

  /**
   * Goes round while that helps, since a view may need one that was defined again after it.
   * @template T
   * @param {Map<string, T>} known
   * @param {(name: string, value: T) => Promise<Answer | null>} restore
   */
  async #replayAll(known, restore) {
    const waiting = new Map(known);
    const giveUp = (/** @type {string} */ name) => {
      known.delete(name);
      this.#lost.push(name);
    };
    for (let before = Infinity; waiting.size < before; ) {
      before = waiting.size;
      for (const [name, value] of waiting) {
        const answer = await restore(name, value).catch((error) => {
          // Or it would crash every engine in turn.
          if (error.kind === "crashed") giveUp(name);
          throw error;
        });
        if (answer && !answer.error) waiting.delete(name);
      }
    }
    for (const name of waiting.keys()) giveUp(name);
  }
}
