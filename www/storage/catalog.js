// Finds the courses beside the site. docs/teaching.md describes the folder.
import { digest } from "./content.js";
import { describe, headingOf, linksOf } from "./excerpts.js";
import { staysInside } from "./names.js";

const INDEX = "index.txt";
const DEEPEST = 5;
const NOTEBOOK = /^(.*?)(?:\.(en|fr))?\.ipynb$/i;
const README = /^README(?:\.(en|fr))?\.md$/i;
/** What editors and systems leave behind. */
const CLUTTER = /(^|\/)(\.|~\$|__pycache__|__MACOSX|Thumbs\.db$|desktop\.ini$|index\.(txt|html)$)/i;

/** @typedef {{ title: string, summary: string }} Heading */
/** @typedef {Heading & { path: string, text: string, edition: string, files: string[] | null }} Lesson */
/** @template T @typedef {{ en: T, fr: T }} Bilingual */

export class Catalog {
  #base;
  /** @type {Promise<string[]> | null} */
  #paths = null;

  /** @param {URL} base The address of `courses/`. */
  constructor(base) {
    this.#base = base;
  }

  /** @param {string} path @param {AbortSignal} [signal] */
  async get(path, signal) {
    if (path && !staysInside(path.replace(/\/$/, ""))) throw new Error(`${path} is not inside the courses`);
    const response = await fetch(this.#address(path), { cache: "no-cache", signal });
    // Some hosts answer every unknown address with their home page.
    const isStandIn = isHtml(response) && !/(^|\/|\.html?)$/i.test(path);
    if (!response.ok || isStandIn) throw new Error(`${path}: HTTP ${response.ok ? 404 : response.status}`);
    return response;
  }

  /** Every file of every course. */
  paths({ afresh = false } = {}) {
    if (afresh) this.#paths = null;
    const order = new Intl.Collator("en", { numeric: true }).compare;
    this.#paths ??= this.#walk("", 0).then((paths) => [...new Set(paths)].sort(order));
    return this.#paths;
  }

  async courses() {
    const paths = await this.paths({ afresh: true });
    const ids = new Set(paths.filter((path) => NOTEBOOK.test(path)).map(courseOf));
    return Promise.all([...ids].map((id) => this.#course(id, paths)));
  }

  /** Lets the service worker see every file, so that a lesson never opened works offline. */
  async fetchAll() {
    for (const path of await this.paths()) {
      const response = await fetch(this.#address(path), { cache: "force-cache" });
      if (response.status >= 500) throw new Error(`${path}: HTTP ${response.status}`);
      await response.body?.pipeTo(new WritableStream());
    }
  }

  /** @param {string} path @returns {Promise<Lesson>} */
  async lesson(path) {
    const content = await (await this.get(path)).blob();
    const text = await content.text();
    return { path, text, edition: await digest(content), ...describe(text, baseName(stemOf(path))) };
  }

  /** The files that a link may mean, the likeliest first. @param {string} link @param {string} language */
  candidates(link, language) {
    if (NOTEBOOK.test(link)) return [link];
    return [...new Set([`.${language}`, "", ".en", ".fr"])].map((tag) => `${link}${tag}.ipynb`);
  }

  /** By their place in the workspace. @param {Lesson} lesson @returns {Promise<Map<string, string>>} */
  async dataOf({ path, files }) {
    const folder = path.slice(0, path.lastIndexOf("/") + 1);
    const isData = (/** @type {string} */ other) =>
      other.startsWith(folder) &&
      courseOf(other) === courseOf(path) &&
      !NOTEBOOK.test(other) &&
      !README.test(baseName(other));
    const names = files ?? (await this.paths()).filter(isData).map((other) => other.slice(folder.length));
    return new Map(names.map((name) => [name, folder + name]));
  }

  /** @param {string} path */
  #address(path) {
    return new URL(`./${path.split("/").map(encodeURIComponent).join("/")}`, this.#base);
  }

  /** What the host lists, and what `index.txt` adds. @param {string} folder @param {number} depth @returns {Promise<string[]>} */
  async #walk(folder, depth) {
    const read = async (/** @type {string} */ path) => (await this.get(path)).text();
    const listed = linksOf(await read(folder).catch(() => ""), this.#address(folder));
    const mayHaveIndex = listed.length === 0 || listed.includes(INDEX);
    const lines = mayHaveIndex ? (await read(folder + INDEX).catch(() => "")).split("\n") : [];
    const indexed = lines.map((line) => line.trim().replaceAll("\\", "/").replace(/^\.\//, ""));
    const names = new Set([...listed, ...indexed.filter((line) => line && !line.startsWith("#"))]);
    const found = [...names]
      .filter((name) => !CLUTTER.test(name))
      .map((name) => {
        if (!name.endsWith("/")) return [folder + name];
        return depth < DEEPEST ? this.#walk(folder + name, depth + 1) : [];
      });
    return (await Promise.all(found)).flat();
  }

  /** @param {string} id @param {string[]} paths */
  async #course(id, paths) {
    const own = paths.filter((path) => courseOf(path) === id);
    const stems = new Set(own.filter((path) => NOTEBOOK.test(path)).map(stemOf));
    const lessons = [...stems].map(async (link) => {
      const files = own.filter((path) => NOTEBOOK.test(path) && stemOf(path) === link);
      const unread = { edition: "", title: baseName(link), summary: "" };
      return inBothLanguages(files, async (path) => {
        const { title, summary, edition } = await this.lesson(path).catch(() => unread);
        return { path, title, summary, edition };
      });
    });
    const readmes = own.filter((path) => README.test(id ? path.slice(id.length + 1) : path));
    const about = await inBothLanguages(readmes, async (path) => {
      const response = path ? await this.get(path).catch(() => null) : null;
      return headingOf((await response?.text()) ?? "", id);
    });
    return { id, ...about, lessons: await Promise.all(lessons) };
  }
}

/** @template T @param {string[]} files @param {(path: string) => Promise<T>} read @returns {Promise<Bilingual<T>>} */
async function inBothLanguages(files, read) {
  const tagOf = (/** @type {string} */ path) => path.match(/\.(en|fr)\.\w+$/i)?.[1].toLowerCase();
  const [english, french] = ["en", "fr"].map(
    (tag) => files.find((path) => tagOf(path) === tag) ?? files.find((path) => !tagOf(path)) ?? files[0],
  );
  const en = read(english);
  return { fr: await (french === english ? en : read(french)), en: await en };
}

/** @param {Response} response */
function isHtml(response) {
  return response.headers.get("Content-Type")?.startsWith("text/html") ?? false;
}

/** A notebook that is in no folder belongs to a course with no name. @param {string} path */
export function courseOf(path) {
  return path.slice(0, Math.max(0, path.indexOf("/")));
}

/** @param {string} path */
export function stemOf(path) {
  return path.match(NOTEBOOK)?.[1] ?? path;
}

/** @param {string} path */
export function baseName(path) {
  return path.slice(path.lastIndexOf("/") + 1);
}
