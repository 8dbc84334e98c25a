import { FILES, notebookRules, TABLES } from "./conflicts.js";
import { Database, problemOf } from "./database.js";
import { Files } from "./files.js";
import { shortened } from "./names.js";
import { Notebooks } from "./notebooks.js";
import { Offers } from "./offers.js";
import { Shelf } from "./shelf.js";
import { Tables } from "./tables.js";

/** @import { Lab, Notice, Page, Problem, Rules } from "./types.js" */

const RETRY_MS = { first: 2000, longest: 60_000 };

/** The notebooks, files and tables of one tab: saved as they change, and kept in step with other tabs. */
export class Workspace {
  /** @type {(kept: Notice[]) => void} Set by whoever can reach the other tabs. */
  onWritten = () => {};
  /** @type {Problem | null} */
  #unread = null;
  /** @type {Promise<unknown>} */
  #loading = Promise.resolve();
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #delay = RETRY_MS.first;
  #damaged = "";
  #isLoaded = false;

  /** @param {string} name @param {Page} page @param {Promise<Lab>} lab */
  constructor(name, page, lab) {
    this.page = page;
    this.lab = lab;
    this.database = new Database(name, () => this.#saveAgain());
    this.offers = new Offers(this.database);
    this.shelves = {
      notebooks: this.#shelf(notebookRules((id, base, theirs) => this.notebooks.absorb(id, base, theirs))),
      files: this.#shelf(FILES),
      tables: this.#shelf(TABLES),
    };
    this.notebooks = new Notebooks(this.shelves.notebooks, page, this.tell);
    this.files = new Files(this.shelves.files, this.tell);
    this.tables = new Tables(this.shelves.tables, page, this.tell);
    // The page itself reports an engine that fails to start.
    lab
      .then((lab) => {
        lab.on("changes", (changes) => this.files.save(changes));
        lab.on("catalog", (changes) => this.tables.save(changes));
      })
      .catch(() => {});
  }

  tell = (/** @type {Notice} */ notice) => this.page.update("notice", notice);

  get isSaved() {
    return this.notebooks.isSaved && this.shelves.files.isSaved && this.shelves.tables.isSaved;
  }

  async saveNotebooks() {
    await this.notebooks.save();
    this.#report();
  }

  /** Notebooks come back without waiting for the engine. */
  load() {
    const attempt = (/** @type {Promise<boolean | void>} */ work) =>
      work.catch((error) => {
        if (error?.name !== "LabError") this.#unread = problemOf(error);
        this.#report();
      });
    this.#unread = null;
    const notebooks = attempt(this.notebooks.load());
    const files = attempt(this.lab.then((lab) => this.files.load(lab)));
    const all = Promise.all([files, attempt(this.tables.load()), notebooks]).then(async (changed) => {
      if (!this.#isLoaded) await this.page.loaded();
      else if (changed.includes(true)) await this.page.refresh();
      this.#isLoaded = true;
      this.#reportDamage();
      this.#report();
    });
    return { notebooks, all };
  }

  /** Takes in what other tabs have saved. */
  catchUp() {
    // The last loading waits for the engine, which a cell may keep for hours. The next reports any failure.
    this.notebooks.load().catch(() => {});
    this.#loading = this.#loading.then(() => this.load().all);
    return this.#loading;
  }

  async retry() {
    clearTimeout(this.#timer);
    await Promise.all(Object.values(this.shelves).map((shelf) => shelf.retry()));
    if (this.#unread) await this.catchUp();
    this.#timer = undefined;
    this.#report();
  }

  async removeDamaged() {
    for (const shelf of Object.values(this.shelves)) await shelf.removeDamaged();
  }

  close() {
    clearTimeout(this.#timer);
  }

  /** @template T @param {Rules<T>} rules @returns {Shelf<T>} */
  #shelf(rules) {
    return new Shelf(this.database, rules, {
      state: () => this.#report(),
      written: (kept) => {
        this.onWritten([]);
        if (kept.length > 0) this.#announce(rules.store, kept);
      },
    });
  }

  /** @param {Rules<unknown>["store"]} store @param {[string, string][]} kept */
  async #announce(store, kept) {
    const isNotebook = store === "notebooks";
    await (isNotebook ? this.notebooks.load().catch(() => {}) : this.catchUp());
    /** @type {Notice[]} */
    const notices = kept.map(([from, to]) => {
      const name = isNotebook ? (this.page.book(from)?.name ?? "") : shortened(from);
      if (from === to) return { kind: "removal_undone", names: [name] };
      return {
        kind: "both_kept",
        names: [name, isNotebook ? this.notebooks.distinguish(to) : shortened(to)],
      };
    });
    for (const notice of notices) this.tell(notice);
    this.onWritten(notices.filter(({ kind }) => kind === "both_kept"));
  }

  #report() {
    const problem = Object.values(this.shelves).find((shelf) => shelf.problem)?.problem ?? this.#unread;
    if (!problem) {
      this.#delay = RETRY_MS.first;
    } else if (this.#timer === undefined) {
      this.#timer = setTimeout(() => this.retry(), this.#delay);
      this.#delay = Math.min(2 * this.#delay, RETRY_MS.longest);
    }
    this.page.update("saving", { saved: this.isSaved, problem });
  }

  #reportDamage() {
    const names = Object.values(this.shelves).flatMap((shelf) => shelf.damaged.map(shortened));
    if (names.length > 0 && names.join() !== this.#damaged) this.tell({ kind: "damaged", names });
    this.#damaged = names.join();
  }

  #saveAgain() {
    this.notebooks.saveAgain().then(() => this.#report());
    this.tables.saveAgain();
    // In its turn, or catching up would take the missing records for removals.
    this.#loading = this.lab.then((lab) => this.files.saveAgain(lab)).catch(() => {});
  }
}
