import { baseName, stemOf } from "./catalog.js";
import { WORKING_DIRECTORY } from "./names.js";
import { Supply } from "./supply.js";

/** @import { Catalog, Lesson } from "./catalog.js" */
/** @import { Book } from "./types.js" */
/** @import { Workspace } from "./workspace.js" */

/** Opens lessons as notebooks of the learner's own, which remember the edition that they came from. */
export class Lessons {
  #workspace;
  #catalog;
  #supply;
  /** The notebook whose lesson was last looked at. */
  #visited = "";
  /** @type {Promise<unknown>} */
  #visiting = Promise.resolve();

  /** @param {Workspace} workspace @param {Catalog} catalog */
  constructor(workspace, catalog) {
    this.#workspace = workspace;
    this.#catalog = catalog;
    this.#supply = new Supply(workspace, catalog);
  }

  /**
   * Shows the learner's copy if there is one, and else a new one. Gives whether there was either.
   * @param {string} link @param {string} language @param {{ afresh?: boolean }} [options]
   */
  async open(link, language, { afresh = false } = {}) {
    const { page, tell } = this.#workspace;
    const paths = this.#catalog.candidates(link, language);
    for (const path of paths) {
      const lesson = await this.#catalog.lesson(path).catch(() => null);
      if (!lesson) continue;
      const copies = afresh ? [] : this.#copiesOf(path);
      const copy = copies.findLast(({ origin }) => origin?.edition === lesson.edition) ?? copies.at(-1);
      if (copy) this.#resume(copy, lesson);
      else this.#start(lesson);
      return true;
    }
    const copy = afresh ? undefined : paths.flatMap((path) => this.#copiesOf(path).reverse())[0];
    if (copy) page.show(copy.id);
    else tell({ kind: "lesson_not_found", names: [link] });
    return Boolean(copy);
  }

  /** The notebook in sight has changed. If it came from a lesson, that may have changed too. */
  async visit() {
    const { page } = this.#workspace;
    const id = page.current();
    if (id === this.#visited) return;
    this.#visited = id;
    page.update("lesson", null);
    this.#visiting = this.#lookAgain(id);
    await this.#visiting;
  }

  /** Where a lesson's cells name their files from, once its data is there. @param {string} path */
  async folderOf(path) {
    const known = await this.#supply.folderOf(path);
    if (known) return known;
    await this.#visiting;
    return (await this.#supply.folderOf(path)) ?? WORKING_DIRECTORY;
  }

  /** @param {string} id */
  async #lookAgain(id) {
    const { page } = this.#workspace;
    const path = page.book(id)?.origin?.path;
    const lesson = path && (await this.#catalog.lesson(path).catch(() => null));
    const copy = page.book(id);
    if (lesson && copy && page.current() === id) this.#resume(copy, lesson);
  }

  /** @param {string} path */
  #copiesOf(path) {
    return this.#workspace.notebooks.books().filter(({ origin }) => origin?.path === path);
  }

  #started() {
    return this.#workspace.notebooks.books().flatMap(({ origin }) => origin?.path ?? []);
  }

  /** @param {Book} copy @param {Lesson} lesson */
  #resume(copy, lesson) {
    const { page, tell } = this.#workspace;
    const isOutdated = !this.#copiesOf(lesson.path).some(({ origin }) => origin?.edition === lesson.edition);
    if (isOutdated && copy.fingerprint === copy.origin?.fingerprint && !copy.busy) {
      return this.#start(lesson, () => {
        page.remove(copy.id);
        tell({ kind: "lesson_refreshed", names: [lesson.title] });
      });
    }
    this.#visited = copy.id;
    page.show(copy.id);
    page.update("lesson", isOutdated ? lesson.path : null);
    this.#provide(lesson, this.#started());
  }

  /** @param {Lesson} lesson @param {() => void} [onOpened] */
  #start(lesson, onOpened) {
    const { page, notebooks, tell } = this.#workspace;
    const { path, edition, text, title } = lesson;
    const started = this.#started();
    let id;
    try {
      id = page.open(`${baseName(stemOf(path))}.ipynb`, text);
    } catch (error) {
      return tell({ kind: "lesson_unreadable", names: [path], detail: /** @type {Error} */ (error).message });
    }
    this.#visited = id;
    onOpened?.();
    page.rename(id, title);
    notebooks.distinguish(id);
    page.setOrigin(id, { path, edition, fingerprint: page.book(id)?.fingerprint ?? "" });
    page.update("lesson", null);
    this.#provide(lesson, started);
  }

  /**
   * A lesson can be read without the engine, whose failures the page reports.
   * @param {Lesson} lesson @param {string[]} started
   */
  #provide(lesson, started) {
    this.#supply.provide(lesson, started).catch(() => {});
  }
}
