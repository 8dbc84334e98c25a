// Puts a lesson's data in the workspace. It replaces only its own course's files, and none that the learner changed.
// A course whose names are in use gets a folder of its own, in which its lessons then work.
import { digest } from "./content.js";
import { absolute, firstFree, isWithin, pathBeside, shortened, WORKING_DIRECTORY } from "./names.js";

/** @import { Catalog, Lesson } from "./catalog.js" */
/** @import { Offer } from "./offers.js" */
/** @import { SavedFile } from "./types.js" */
/** @import { Workspace } from "./workspace.js" */

/** @typedef {{ name: string, content: Blob | null, edition: string }} Fetched Without content if that failed. */
/** @typedef {Map<string, SavedFile>} Held */
/** @typedef {(path: string, content: Blob) => Promise<void>} Write */

const LOCK = "etincelle:supply";

export class Supply {
  #workspace;
  #catalog;
  /** @type {Promise<unknown>} */
  #last = Promise.resolve();

  /** @param {Workspace} workspace @param {Catalog} catalog */
  constructor(workspace, catalog) {
    this.#workspace = workspace;
    this.#catalog = catalog;
  }

  /** Where a lesson works, if its data has been provided. @param {string} lessonPath */
  async folderOf(lessonPath) {
    await this.#last;
    return (await this.#workspace.offers.read()).offers.get(sourceOf(lessonPath))?.folder;
  }

  /**
   * Takes the engine's turn, so that a cell run meanwhile waits for its data.
   * @param {Lesson} lesson @param {string[]} started The lessons of which the learner had a copy.
   */
  async provide(lesson, started) {
    const { lab, files, page } = this.#workspace;
    let changed = false;
    const provided = lab.then((lab) =>
      lab.placeFiles(async (place, stop) => {
        const fetched = await this.#fetch(lesson, stop);
        /** @type {Write} */
        const write = async (path, content) => {
          await files.save(await place(path, content));
          changed = true;
        };
        const work = () => this.#bring(sourceOf(lesson.path), fetched, started, write);
        // Two tabs may open two lessons at once.
        await (globalThis.navigator?.locks?.request(LOCK, work) ?? work());
      }),
    );
    this.#last = provided.catch(() => {});
    await provided;
    if (changed) await page.refresh();
  }

  /** @param {Lesson} lesson @param {AbortSignal} stop @returns {Promise<Fetched[]>} */
  async #fetch(lesson, stop) {
    const fetching = [...(await this.#catalog.dataOf(lesson))].map(async ([name, path]) => {
      const response = this.#catalog.get(path, stop);
      const content = await response.then((response) => response.blob()).catch(() => null);
      return { name, content, edition: content ? await digest(content) : "" };
    });
    return Promise.all(fetching);
  }

  /** @param {string} source @param {Fetched[]} fetched @param {string[]} started @param {Write} write */
  async #bring(source, fetched, started, write) {
    const { offers, shelves, tell } = this.#workspace;
    const { offers: all, unowned } = await offers.read();
    const offer = all.get(source) ?? (await this.#inherit(source, started, unowned));
    const others = [...all].flatMap(([key, other]) => (key === source ? [] : other));
    let held = await shelves.files.everything();
    const clashes =
      offer.folder === WORKING_DIRECTORY ? await this.#clashes(source, fetched, offer, others, held) : [];
    if (clashes.length > 0) {
      await moveOut(source, offer, others, clashes, held, write);
      held = await shelves.files.everything();
      tell({ kind: "own_folder", names: clashes, detail: shortened(offer.folder) });
    }
    /** @type {string[]} */
    const missing = [];
    for (const file of fetched) {
      const path = `${offer.folder}/${file.name}`;
      await this.#offer(path, file, offer, held, write).catch(() => {
        if (!held.has(path)) missing.push(shortened(path));
      });
    }
    await offers.put(source, offer);
    if (missing.length > 0) tell({ kind: "data_missing", names: missing });
  }

  /** @param {string} path @param {Fetched} file @param {Offer} offer @param {Held} held @param {Write} write */
  async #offer(path, { name, content, edition }, offer, held, write) {
    if (!content) throw new Error("It could not be fetched.");
    const editions = offer.files.get(name) ?? [];
    const present = await editionAt(path, held);
    if (present === null || (present !== edition && editions.includes(present))) {
      await write(path, content);
    } else if (present !== edition && !editions.includes(edition)) {
      const beside = pathBeside(path, (other) => held.has(other));
      await write(beside, content);
      this.#workspace.tell({ kind: "data_beside", names: [path, beside].map(shortened) });
    }
    offer.files.set(name, [...editions.filter((other) => other !== edition), edition]);
  }

  /**
   * The names under which the lesson would read what is not its own.
   * @param {string} source @param {Fetched[]} fetched @param {Offer} offer @param {Offer[]} others @param {Held} held
   */
  async #clashes(source, fetched, offer, others, held) {
    const neighbours = others.filter(({ folder }) => folder === WORKING_DIRECTORY);
    const clashes = [];
    for (const { name, edition } of fetched) {
      const present = await editionAt(absolute(name), held);
      if (present === null || present === edition) continue;
      const latest = edition || offer.files.get(name)?.at(-1);
      const isWanted = neighbours.some(({ files }) => files.has(name) && files.get(name)?.at(-1) !== latest);
      if (!offer.files.has(name) || isWanted) clashes.push(name);
    }
    // Spark reads a folder whole, so a stranger in it counts too.
    const folders = new Set(fetched.flatMap(({ name }) => name.match(/^[^/]+(?=\/)/) ?? []));
    for (const folder of folders) {
      if ([...offer.files.keys()].some((name) => isWithin(name, folder))) continue;
      const inside = [...held].filter(([path, { content }]) => content && isWithin(path, absolute(folder)));
      if (inside.length === 0) continue;
      const own = new Set([...(await this.#catalog.paths()), ...fetched.map(({ name }) => source + name)]);
      if (inside.some(([path]) => !own.has(source + shortened(path)))) clashes.push(folder);
    }
    return clashes;
  }

  /**
   * Editions that were listed without their source are this one's if only its started lessons name the file.
   * @param {string} source @param {string[]} started @param {Map<string, string[]>} unowned
   * @returns {Promise<Offer>}
   */
  async #inherit(source, started, unowned) {
    const [own, foreign] = [new Set(), new Set()];
    for (const path of unowned.size > 0 ? new Set(started) : []) {
      const lesson = await this.#catalog.lesson(path).catch(() => null);
      const names = lesson ? (await this.#catalog.dataOf(lesson)).keys() : [];
      for (const name of names) (sourceOf(path) === source ? own : foreign).add(name);
    }
    const named = [...unowned].map(([path, editions]) => /** @type {const} */ ([shortened(path), editions]));
    const files = new Map(named.filter(([name]) => own.has(name) && !foreign.has(name)));
    return { folder: WORKING_DIRECTORY, files };
  }
}

/**
 * Gives an offer a new folder, with a copy of its files as the learner left them.
 * @param {string} source @param {Offer} offer @param {Offer[]} others @param {string[]} clashes
 * @param {Held} held @param {Write} write
 */
async function moveOut(source, offer, others, clashes, held, write) {
  const wanted = absolute(source.slice(0, -1).replaceAll("/", "-") || "lessons");
  const isTaken = (/** @type {string} */ path) =>
    held.has(path) || others.some(({ folder }) => folder === path);
  offer.folder = isTaken(wanted) ? firstFree((number) => `${wanted}_${number}`, isTaken) : wanted;
  for (const name of offer.files.keys()) {
    const content = held.get(absolute(name))?.content;
    const isShared = others.some(({ folder, files }) => folder === WORKING_DIRECTORY && files.has(name));
    if (content && !isShared && !clashes.includes(name)) await write(`${offer.folder}/${name}`, content);
  }
}

/** Null if nothing is there. @param {string} path @param {Held} held */
async function editionAt(path, held) {
  const file = held.get(path);
  if (!file) return null;
  return file.content ? digest(file.content).catch(() => "unreadable") : "folder";
}

/** The folder of `courses/` that holds a lesson, with its last slash. @param {string} lessonPath */
function sourceOf(lessonPath) {
  return lessonPath.slice(0, lessonPath.lastIndexOf("/") + 1);
}
