// The archive of a workspace: a ZIP file of plain notebooks and files, with a list. See docs/storage.md.
import {
  BlobReader,
  BlobWriter,
  configure,
  TextWriter,
  ZipReader,
  ZipWriter,
} from "@zip.js/zip.js/lib/zip-core-native.js";
import { absolute, firstFree, shortened, staysInside } from "./names.js";
import { fromVersion1, isRecord } from "./records.js";

/** @import { SavedTable } from "./types.js" */

/**
 * @typedef {object} Contents
 * @property {{ name: string, text: string }[]} notebooks
 * @property {Map<string, Blob | null>} files By absolute path; a folder has no content.
 * @property {SavedTable[]} tables
 * @property {unknown} [supplied] What courses have offered, which `offers.js` checks.
 */

const LIST = "etincelle.json";
const FORMAT = "etincelle-workspace";
const VERSION = 2;
/** Files of the working directory, and the rare ones outside it. */
const [INSIDE, OUTSIDE] = ["files/", "root/"];
const COMPRESSED = /\.(gz|zip|zst|parquet|xlsx|png|jpe?g)$/i;

configure({ useWebWorkers: false });

export class ArchiveError extends Error {
  /** @param {"not_an_archive" | "newer_archive" | "damaged_archive"} kind @param {string} [detail] */
  constructor(kind, detail = "") {
    super(detail);
    this.kind = kind;
  }
}

/** @param {Contents} contents */
export async function writeArchive({ notebooks, files, tables, supplied }) {
  const zip = new ZipWriter(new BlobWriter("application/zip"));
  const add = (/** @type {string} */ name, /** @type {Blob} */ content) =>
    zip.add(name, new BlobReader(content), COMPRESSED.test(name) ? { level: 0 } : {});
  /** @type {{ name: string, file: string }[]} */
  const listed = [];
  // Unpacked on Windows, names that differ by case would be one file.
  const isTaken = (/** @type {string} */ name) =>
    listed.some(({ file }) => file.toLowerCase() === name.toLowerCase());
  for (const { name, text } of notebooks) {
    const stem = `notebooks/${name.replace(/[\p{Cc}<>:"/\\|?*]/gu, "_").slice(0, 100)}`;
    const plain = `${stem}.ipynb`;
    const file = isTaken(plain) ? firstFree((number) => `${stem} (${number}).ipynb`, isTaken) : plain;
    listed.push({ name, file });
    await add(file, new Blob([text]));
  }
  for (const [path, content] of files) {
    const name = shortened(path) === path ? OUTSIDE + path.slice(1) : INSIDE + shortened(path);
    await (content ? add(name, content) : zip.add(`${name}/`, undefined, { directory: true }));
  }
  const list = { format: FORMAT, version: VERSION, notebooks: listed, tables, supplied };
  await add(LIST, new Blob([JSON.stringify(list, null, 2)]));
  return zip.close();
}

/** Reads and checks all of it, so that a bad archive changes nothing. @param {Blob} blob @returns {Promise<Contents>} */
export async function readArchive(blob) {
  const entries = await new ZipReader(new BlobReader(blob), { checkSignature: true })
    .getEntries()
    .catch(async (error) => {
      const isZip = (await blob.slice(0, 2).text()) === "PK";
      throw isZip ? new ArchiveError("damaged_archive", error.message) : new ArchiveError("not_an_archive");
    });
  const textOf = async (/** @type {string} */ name) => {
    const entry = entries.find(({ filename }) => filename === name);
    if (!entry || entry.directory) throw new Error(`${name} is missing`);
    return entry.getData(new TextWriter());
  };
  if (!entries.some(({ filename }) => filename === LIST)) throw new ArchiveError("not_an_archive");
  try {
    const list = JSON.parse(await textOf(LIST));
    if (list?.format !== FORMAT) throw new ArchiveError("not_an_archive");
    if (list.version > VERSION) throw new ArchiveError("newer_archive");
    const tables = list.version === 1 ? list.tables?.map?.(fromVersion1) : list.tables;
    const isComplete = Array.isArray(list.notebooks) && tables?.every?.(isRecord);
    if (![1, VERSION].includes(list.version) || !isComplete) throw new Error(`${LIST} is incomplete`);

    /** @type {Contents} */
    const contents = { notebooks: [], files: new Map(), tables, supplied: list.supplied };
    for (const { name, file } of list.notebooks) {
      contents.notebooks.push({ name: String(name), text: await textOf(file) });
    }
    for (const entry of entries) {
      const path = pathOf(entry.filename.replace(/\/$/, ""));
      if (path) contents.files.set(path, entry.directory ? null : await entry.getData(new BlobWriter()));
    }
    return contents;
  } catch (error) {
    if (error instanceof ArchiveError) throw error;
    throw new ArchiveError("damaged_archive", /** @type {Error} */ (error).message);
  }
}

/** @param {string} name */
function pathOf(name) {
  if (!staysInside(name)) throw new Error(`${name} is not a path inside the archive`);
  if (name.startsWith(INSIDE)) return absolute(name.slice(INSIDE.length));
  return name.startsWith(OUTSIDE) ? `/${name.slice(OUTSIDE.length)}` : null;
}
