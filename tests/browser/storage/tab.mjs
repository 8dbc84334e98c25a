// A tab without a browser: the real storage code between stand-ins for the page and the engine.
import "fake-indexeddb/auto";
import { after } from "node:test";
import { nameOf } from "../../../www/engine/records.js";
import { absolute, isWithin, parentsOf, randomId } from "../../../www/storage/names.js";
import { Workspace } from "../../../www/storage/workspace.js";

const opened = [];
after(() => {
  for (const workspace of opened) workspace.close();
});

/** A notebook's text is JSON here: `{ name, source, output, origin }`. */
function makePage(tab) {
  const { books, tables } = tab;
  let revision = 0;
  const put = (id, book) => books.set(id, { book, revision: ++revision });
  const restore = (id, text) => {
    const book = JSON.parse(text);
    if (book.newer) throw { newer: true, message: "newer" };
    put(id, book);
  };
  tab.edit = (id, changes) => {
    put(id, { name: id, ...books.get(id)?.book, ...changes });
    return tab.workspace.saveNotebooks();
  };
  return {
    book(id) {
      const { name, source, origin = null } = books.get(id)?.book ?? {};
      return books.has(id)
        ? { id, name, fingerprint: source, blank: !source, busy: Boolean(tab.busy), origin }
        : null;
    },
    ids: () => [...books.keys()],
    revision: (id) => books.get(id)?.revision ?? 0,
    text: (id) => JSON.stringify(books.get(id).book),
    sharedText: (id) => JSON.stringify(books.get(id).book),
    absorb(id, ...texts) {
      const [mine, base, theirs] = [books.get(id)?.book, ...texts.map((text) => JSON.parse(text))];
      if (!mine) return false;
      const isChanged = (book, key) => JSON.stringify(book[key]) !== JSON.stringify(base[key]);
      const clashes = (key) => isChanged(mine, key) && isChanged(theirs, key) && mine[key] !== theirs[key];
      if (theirs.newer || ["name", "source"].some(clashes)) return false;
      const changes = Object.entries(mine).filter(([key]) => isChanged(mine, key));
      put(id, { ...theirs, ...Object.fromEntries(changes) });
      return true;
    },
    restore,
    adopt: restore,
    open(_, text) {
      tab.current = `opened${revision}`;
      restore(tab.current, text);
      return tab.current;
    },
    current: () => tab.current,
    show: (id) => Object.assign(tab, { current: id }),
    rename: (id, name) => tab.edit(id, { name }),
    setOrigin: (id, origin) => tab.edit(id, { origin }),
    remove: (id) => books.delete(id),
    tableNames: () => [...tables.keys()],
    async restoreTable(record) {
      await tab.idle();
      const { table, import: imported } = record.definition;
      const path = table?.location ?? imported?.files[0].path;
      if (path && !tab.files.has(absolute(path))) throw "no such file";
      await tab.define(record, path);
    },
    dropTable: async (record) => tables.delete(nameOf(record)),
    loaded: async () => {},
    refresh: async () => {},
    update: (part, value) =>
      part === "notice" ? tab.notices.push(value) : Object.assign(tab, { [part]: value }),
  };
}

function makeLab(tab) {
  const { files } = tab;
  let queue = Promise.resolve();
  const place = async (path, content) => {
    for (const known of files.keys()) if (content === undefined && isWithin(known, path)) files.delete(known);
    if (content === undefined) return [{ path, entries: [] }];
    for (const folder of parentsOf(path).slice(1)) files.set(folder, null);
    files.set(path, content);
    return [{ path, entries: [[path, content]] }];
  };
  tab.idle = () => queue;
  /** One call of the engine. A string is a file's text, null a folder and undefined a removal. */
  tab.write = async (entries) => {
    const changes = [];
    for (const [path, text] of Object.entries(entries)) {
      changes.push(...(await place(absolute(path), typeof text === "string" ? new Blob([text]) : text)));
    }
    await tab.workspace.files.save(changes);
  };
  return {
    on() {},
    readFile: async (path) => files.get(path),
    placeFiles(work) {
      const done = queue.then(() => work(place));
      queue = done.catch(() => {});
      return done;
    },
  };
}

export async function openTab(database) {
  const tab = { books: new Map(), files: new Map(), tables: new Map(), notices: [], current: "" };
  tab.workspace = new Workspace(database, makePage(tab), Promise.resolve(makeLab(tab)));
  opened.push(tab.workspace);
  tab.define = (record, path) => {
    const defined = { ...record, id: record.id || randomId() };
    tab.tables.set(nameOf(record), { path, record: defined });
    return tab.workspace.tables.save([{ defined }]);
  };
  tab.importTable = (name, path) =>
    tab.define({ database: null, name, definition: { import: { files: [{ path, overrides: {} }] } } }, path);
  tab.sources = () => Object.fromEntries([...tab.books.values()].map(({ book }) => [book.name, book.source]));
  tab.contents = async () => {
    const text = async ([path, content]) => [path.replace("/work/", ""), content && (await content.text())];
    return Object.fromEntries(await Promise.all([...tab.files].map(text)));
  };
  tab.kinds = () => tab.notices.map(({ kind }) => kind);
  /** Lets what is under way end, conflicts and their news included. */
  tab.settle = async () => {
    for (let round = 0; round < 2; round++) await tab.workspace.retry().then(() => tab.workspace.catchUp());
  };
  await tab.workspace.load().all;
  return tab;
}
