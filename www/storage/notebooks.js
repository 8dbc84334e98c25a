import { firstFree } from "./names.js";

/** @import { Shelf } from "./shelf.js" */
/** @import { Changes, Page, SavedNotebook, Stored, Tell } from "./types.js" */

/** Writing a notebook out takes time, so a long one with streaming output is saved less often. */
const CHARACTERS_A_MILLISECOND = 10_000;

/** Keeps the page's notebooks and the stored ones alike. */
export class Notebooks {
  /** @type {Map<string, string>} By id, the texts that the page refuses. They are left as they are. */
  unreadable = new Map();
  #shelf;
  #page;
  #tell;
  /** @type {Map<string, number>} The revision of each book when it was last saved or restored. */
  #revisions = new Map();
  #isSaving = false;

  /** @param {Shelf<SavedNotebook>} shelf @param {Page} page @param {Tell} tell */
  constructor(shelf, page, tell) {
    this.#shelf = shelf;
    this.#page = page;
    this.#tell = tell;
  }

  get isSaved() {
    return !this.#isSaving && this.#shelf.isSaved;
  }

  books() {
    return this.#page.ids().flatMap((id) => this.#page.book(id) ?? []);
  }

  /** Saves at once. What changes during a write is saved as soon as that ends. */
  async save() {
    if (this.#isSaving) return;
    this.#isSaving = true;
    try {
      for (let groups = this.#takeChanges(); groups.length > 0; groups = this.#takeChanges()) {
        await Promise.all(groups.map((group) => this.#shelf.change(group)));
        const length = groups.reduce((sum, [[, saved]]) => sum + (saved?.text.length ?? 0), 0);
        const pause = Math.floor(length / CHARACTERS_A_MILLISECOND);
        if (pause > 5) await new Promise((resume) => setTimeout(resume, Math.min(pause, 1000)));
      }
    } finally {
      this.#isSaving = false;
    }
  }

  saveAgain() {
    for (const id of this.#revisions.keys()) this.#revisions.set(id, -1);
    return this.save();
  }

  /**
   * Merges another tab's version into the open notebook, unless both have changed one thing.
   * @param {string} id @param {SavedNotebook} base @param {Stored<SavedNotebook>} theirs
   */
  absorb(id, base, theirs) {
    const wasSaved = this.#shelf.isSaved && this.#page.revision(id) === this.#revisions.get(id);
    if (!this.#page.absorb(id, base.text, theirs.value.text)) return false;
    this.#shelf.accept(id, theirs);
    this.#revisions.set(id, wasSaved ? this.#page.revision(id) : -1);
    this.save();
    return true;
  }

  /** Takes in what is stored. A conflict with a notebook that is in use here is left to its next saving. */
  async load() {
    const { written, removed } = await this.#shelf.news();
    const isInUse = (/** @type {string} */ id) => {
      const book = this.#page.book(id);
      return book
        ? book.busy || this.#page.revision(id) !== this.#revisions.get(id)
        : this.#revisions.has(id);
    };
    const held = this.#shelf.values();
    for (const [id, record] of written) {
      const base = held.get(id);
      if (base && this.absorb(id, base, record)) continue;
      if (isInUse(id) || this.unreadable.get(id) === record.value.text) continue;
      try {
        this.#page.restore(id, record.value.text);
        this.#shelf.accept(id, record);
        this.#revisions.set(id, this.#page.revision(id));
      } catch (error) {
        const { newer, message } = /** @type {{ newer?: boolean, message: string }} */ (error);
        const names = [record.value.inputs.split("\n")[0]];
        this.unreadable.set(id, record.value.text);
        this.#tell({ kind: newer ? "newer_notebook" : "not_restored", names, detail: newer ? "" : message });
      }
    }
    for (const id of removed.filter((id) => !isInUse(id))) {
      this.#shelf.accept(id, null);
      this.#revisions.delete(id);
      this.#page.remove(id);
    }
  }

  /** Gives a notebook a name of its own, if another has the same. @param {string} id */
  distinguish(id) {
    const name = this.#page.book(id)?.name ?? "";
    const others = this.books().flatMap((book) => (book.id === id ? [] : book.name));
    if (!others.includes(name)) return name;
    const free = firstFree(
      (number) => `${name} (${number})`,
      (other) => others.includes(other),
    );
    this.#page.rename(id, free);
    return free;
  }

  /** @returns {Changes<SavedNotebook>[]} One for each notebook. */
  #takeChanges() {
    const ids = this.#page.ids();
    const written = ids
      .filter((id) => this.#page.revision(id) !== this.#revisions.get(id))
      .flatMap((id) => this.#page.book(id) ?? [])
      .filter(({ id, blank }) => !blank || this.#page.revision(id) > 0 || this.#revisions.has(id))
      .map(({ id, name, fingerprint }) => {
        this.#revisions.set(id, this.#page.revision(id));
        return new Map([[id, { text: this.#page.text(id), inputs: `${name}\n${fingerprint}` }]]);
      });
    const removed = [...this.#revisions.keys()].filter((id) => !ids.includes(id));
    for (const id of removed) this.#revisions.delete(id);
    return [...written, ...removed.map((id) => new Map([[id, null]]))];
  }
}
