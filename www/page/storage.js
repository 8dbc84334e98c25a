// Joins the page to its saved workspace, its courses and its service worker. Bundled, with www/storage.
import { Catalog, courseOf, stemOf } from "../storage/catalog.js";
import { Lessons } from "../storage/lessons.js";
import { Place } from "../storage/place.js";
import { linkTabs } from "../storage/tabs.js";
import { Workspace } from "../storage/workspace.js";

/** @import { Lab, Page } from "../storage/types.js" */
/** @import { Offline } from "./offline.js" */

const BASE = new URL(".", location.href);
const NAME = `etincelle:${BASE.pathname}`;

/** The methods are those that `state::storage` calls. */
export class Storage {
  #page;
  #offline;
  #workspace;
  #lessons;
  #catalog = new Catalog(new URL("courses/", BASE));
  #place = new Place(NAME);
  #isOpen = false;
  #hasAskedToPersist = false;

  /** @param {Page} page @param {Promise<Lab>} lab @param {Offline} offline */
  constructor(page, lab, offline) {
    this.#page = page;
    this.#offline = offline;
    this.#workspace = new Workspace(NAME, page, lab);
    this.#lessons = new Lessons(this.#workspace, this.#catalog);
    linkTabs(NAME, this.#workspace, () => this.#askToPersist());
    addEventListener("beforeunload", (event) => {
      if (!this.#workspace.isSaved) event.preventDefault();
    });
  }

  /** Resolves once the notebook to show is there. Files and tables follow. */
  async open() {
    const [page, workspace] = [this.#page, this.#workspace];
    await workspace.load().notebooks;
    const last = page.book(this.#place.notebook()) ?? page.book(page.ids().at(-1) ?? "");
    if (last) page.show(last.id);
    const link = this.#place.lesson();
    const lastPath = last?.origin?.path ?? "";
    const isReturn = this.#place.isSameTab() && [lastPath, stemOf(lastPath)].includes(link);
    // A link that fails stays in the address bar, for a reload to try again.
    if (link && !isReturn && !(await this.openLesson(link, false))) this.#place.keepAddress(page.current());
    if (!link && this.#place.course() !== null) page.update("dialog", "courses");
    this.#isOpen = true;
    this.notebooksChanged();
    const listed = this.listCourses();
    const fetchCourses = () => listed.then(() => this.#catalog.fetchAll());
    this.#offline.watch(workspace.lab, fetchCourses, (state) => page.update("offline", state));
  }

  notebooksChanged() {
    this.#workspace.saveNotebooks();
    if (!this.#isOpen) return;
    const id = this.#page.current();
    this.#place.moveTo(id, () => this.#page.book(id)?.origin?.path);
    this.#lessons.visit();
  }

  async listCourses() {
    const courses = await this.#catalog.courses();
    const wanted = this.#place.course() ?? courseOf(this.#place.lesson());
    courses.sort((a, b) => Number(b.id === wanted) - Number(a.id === wanted));
    this.#page.update("courses", courses);
  }

  /** @param {string} link @param {boolean} afresh */
  openLesson(link, afresh) {
    return this.#lessons.open(link, document.documentElement.lang, { afresh });
  }

  /** @param {string} lessonPath */
  folderOf(lessonPath) {
    return this.#lessons.folderOf(lessonPath);
  }

  /** Null after a failure, which has been told. */
  async exportArchive() {
    try {
      return await (await import("../storage/transfer.js")).exportWorkspace(this.#workspace);
    } catch (error) {
      this.#workspace.tell({ kind: "export_failed", detail: String(error) });
      return null;
    }
  }

  /** @param {Blob} archive @param {string} name */
  async importArchive(archive, name) {
    await (await import("../storage/transfer.js")).importWorkspace(this.#workspace, archive, name);
  }

  retry() {
    return this.#workspace.retry();
  }

  removeDamaged() {
    return this.#workspace.removeDamaged();
  }

  /** @param {string} name */
  forgetTable(name) {
    this.#workspace.tables.forget(name);
  }

  async applyUpdate() {
    await this.#workspace.retry();
    await this.#offline.update();
    this.#workspace.tell({ kind: "other_tabs" });
  }

  /** Null over plain HTTP, where browsers do not say. */
  async space() {
    if (!navigator.storage) return null;
    const { usage = 0, quota = 0 } = await navigator.storage.estimate();
    return { usage, quota, persistent: await navigator.storage.persisted() };
  }

  /** Once there is something to lose, since Firefox asks the user. */
  #askToPersist() {
    if (!this.#hasAskedToPersist) navigator.storage?.persist().catch(() => {});
    this.#hasAskedToPersist = true;
  }
}
