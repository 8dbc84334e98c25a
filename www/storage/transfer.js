// A whole workspace, out to an archive and back. Importing only ever adds.
import { nameOf } from "../engine/records.js";
import { ArchiveError, readArchive, writeArchive } from "./archive.js";
import { DATASET_MARK } from "./conflicts.js";
import { sameContent } from "./content.js";
import {
  absolute,
  firstFree,
  isWithin,
  parentsOf,
  pathBeside,
  randomId,
  shortened,
  WORKING_DIRECTORY,
} from "./names.js";
import { folderOf, keyOf, sameDefinition } from "./records.js";

/** @import { Contents } from "./archive.js" */
/** @import { SavedTable } from "./types.js" */
/** @import { Workspace } from "./workspace.js" */

/** Includes what could not be saved, and what is saved but could not be restored. @param {Workspace} workspace */
export async function exportWorkspace({ notebooks, offers, shelves, page, tell }) {
  const books = notebooks.books().filter((book) => !book.blank);
  /** @type {Contents} */
  const contents = {
    notebooks: [
      ...books.map(({ id, name }) => ({ name, text: page.sharedText(id) })),
      ...[...notebooks.unreadable].map(([name, text]) => ({ name, text })),
    ],
    files: new Map(),
    supplied: await offers.records(),
    tables: [...(await shelves.tables.everything()).values()],
  };
  const names = [];
  for (const [path, { content }] of await shelves.files.everything()) {
    try {
      await content?.slice(-1).arrayBuffer();
      contents.files.set(path, content);
    } catch {
      names.push(shortened(path));
    }
  }
  if (names.length > 0) tell({ kind: "exported_without", names });
  return writeArchive(contents);
}

/** @param {Workspace} workspace @param {Blob} blob @param {string} fileName */
export async function importWorkspace(workspace, blob, fileName) {
  const { page, tell } = workspace;
  /** @type {Contents} */
  let contents;
  try {
    contents = await readArchive(blob);
  } catch (error) {
    const kind = error instanceof ArchiveError ? error.kind : "damaged_archive";
    return tell({ kind, names: [fileName], detail: /** @type {Error} */ (error).message });
  }
  // The files take their turn first: showing a lesson provides its data, which must find the archive's there.
  const adding = addFiles(workspace, contents);
  const notebooks = addNotebooks(workspace, contents.notebooks);
  const moves = await adding;
  const tables = await addTables(workspace, contents.tables, moves);
  await page.refresh();
  const names = [...notebooks, ...[...moves.values()].map(shortened), ...tables];
  tell(names.length > 0 ? { kind: "imported_beside", names } : { kind: "imported", names: [fileName] });
}

/** @param {Workspace} workspace @param {Contents["notebooks"]} arriving @returns {string[]} New names. */
function addNotebooks({ page, notebooks, tell }, arriving) {
  const held = notebooks.books().filter((book) => !book.blank);
  const renamed = [];
  for (const { name, text } of arriving) {
    const id = randomId();
    try {
      page.adopt(id, text);
    } catch (error) {
      const { newer, message } = /** @type {{ newer?: boolean, message: string }} */ (error);
      tell({ kind: newer ? "newer_notebook" : "not_restored", names: [name], detail: newer ? "" : message });
      continue;
    }
    const book = page.book(id);
    if (held.some((ours) => ours.name === book?.name && ours.fingerprint === book.fingerprint)) {
      page.remove(id);
      continue;
    }
    const after = notebooks.distinguish(id);
    if (after !== book?.name) renamed.push(after);
    page.show(id);
  }
  return renamed;
}

/**
 * A table's folder, or a file or folder of the top level, that differs from ours goes beside it as a whole.
 * @param {Workspace} workspace @param {Contents} contents
 * @returns {Promise<Map<string, string>>} Where those went.
 */
async function addFiles({ lab, files, offers, shelves, tell }, { files: arriving, supplied, tables }) {
  return (await lab).placeFiles(async (place) => {
    const held = await shelves.files.everything();
    const taken = new Set([...held.keys(), ...arriving.keys()].flatMap((path) => [...parentsOf(path), path]));
    const ownTables = [...(await shelves.tables.everything()).values()].filter(folderOf);
    const folders = [...ownTables, ...tables].flatMap((record) => folderOf(record) ?? []);
    /** @type {Map<string, string>} */
    const moves = new Map();
    for (const [path, content] of arriving) {
      const [ours, root] = [held.get(path), folders.find((folder) => isWithin(path, folder)) ?? rootOf(path)];
      const [owner, comer] = [ownTables, tables].map((all) => all.find((table) => folderOf(table) === root));
      const isOtherTable = owner && comer && !(keyOf(owner) === keyOf(comer) && sameDefinition(owner, comer));
      const isForeignPart =
        !ours && (owner || parentsOf(path).some((folder) => held.has(folder + DATASET_MARK)));
      if (moves.has(root)) continue;
      if (!(isOtherTable || isForeignPart || (ours && !(await sameContent(ours.content, content))))) continue;
      const beside = pathBeside(root, (other) => taken.has(other));
      taken.add(beside);
      moves.set(root, beside);
    }
    for (const [path, content] of arriving) {
      const target = moved(path, moves);
      if (held.has(target)) continue;
      await place(target, content).then(
        (changes) => void files.save(changes),
        (error) => tell({ kind: "not_restored", names: [shortened(target)], detail: error.message }),
      );
    }
    await offers.adopt(supplied, (path) => moved(path, moves));
    return moves;
  });
}

/**
 * @param {Workspace} workspace @param {Contents["tables"]} arriving @param {Map<string, string>} moves
 * @returns {Promise<string[]>} New names.
 */
async function addTables({ page, tables, shelves }, arriving, moves) {
  const held = await shelves.tables.everything();
  const taken = new Set([...page.tableNames().map((name) => name.toLowerCase()), ...held.keys()]);
  const renamed = [];
  for (const record of arriving.map((saved) => relocated(saved, moves))) {
    const ours = held.get(keyOf(record));
    if (ours && (record.definition.database || sameDefinition(ours, record))) continue;
    const isTaken = (/** @type {string} */ name) => taken.has(keyOf({ ...record, name }));
    const name = isTaken(record.name)
      ? firstFree((number) => `${record.name}_${number}`, isTaken)
      : record.name;
    // Under its old id, it would replace a table that was renamed since.
    const added = { ...record, id: "", name };
    taken.add(keyOf(added));
    if (name !== record.name) renamed.push(nameOf(added));
    await tables.restore(added);
  }
  return renamed;
}

/** @param {SavedTable} saved @param {Map<string, string>} moves */
function relocated(saved, moves) {
  const record = structuredClone(saved);
  const { table, import: imported } = record.definition;
  for (const file of imported?.files ?? []) {
    const target = moved(absolute(file.path), moves);
    if (target !== absolute(file.path)) file.path = shortened(target);
  }
  if (table && moved(table.location, moves) !== table.location) {
    table.location = moved(table.location, moves);
    if (table.options?.path) table.options.path = table.location;
  }
  return record;
}

/** @param {string} path */
function rootOf(path) {
  return [...parentsOf(path), path][isWithin(path, WORKING_DIRECTORY) ? 1 : 0] ?? path;
}

/** @param {string} path @param {Map<string, string>} moves */
function moved(path, moves) {
  const root = [...parentsOf(path), path].findLast((outer) => moves.has(outer));
  return root ? moves.get(root) + path.slice(root.length) : path;
}
