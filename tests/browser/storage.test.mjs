// Saving and archives, without a browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import { BlobWriter, TextReader, ZipWriter } from "@zip.js/zip.js/lib/zip-core-native.js";
import { exportWorkspace, importWorkspace } from "../../www/storage/transfer.js";
import { openTab } from "./storage/tab.mjs";

const { openDB, deleteDB } = await import("idb");

test("edits, renames, removals and empty folders come back, and /tmp does not", async ({ name }) => {
  const tab = await openTab(name);
  await Promise.all(["a", "ab", "abc"].map((source) => tab.edit("notes", { source })));
  tab.books.set("untouched", { book: { name: "Untitled", source: "" }, revision: 0 });
  await tab.workspace.saveNotebooks();
  await tab.write({
    "a.csv": "1",
    "in/b.csv": "2",
    "gone/c.csv": "3",
    empty: null,
    "/tmp/x": "4",
    "/data/y": "5",
  });
  await tab.write({ "a.csv": undefined, "z.csv": "1", "in/b.csv": undefined, gone: undefined });
  await tab.importTable("z", "z.csv");
  assert.deepEqual(tab.saving, { saved: true, problem: null });

  const later = await openTab(name);
  assert.deepEqual(later.sources(), { notes: "abc" });
  assert.deepEqual(await later.contents(), {
    "z.csv": "1",
    in: null,
    empty: null,
    "/data": null,
    "/data/y": "5",
  });
  assert.deepEqual([...later.tables.keys()], ["z"]);
});

test("two tabs keep both versions of a notebook, a file, a written table and an import", async ({ name }) => {
  const one = await openTab(name);
  await one.edit("notes", { source: "start" });
  await one.write({ "a.csv": "start", "spared.csv": "start" });
  const two = await openTab(name);
  for (const [tab, word] of [
    [one, "one"],
    [two, "two"],
  ]) {
    await tab.edit("notes", { source: word });
    await tab.write({ "a.csv": word, "same.csv": "same", [`out/part-${word}`]: word, "out/_SUCCESS": "" });
    await tab.write({ "spared.csv": tab === one ? "edited" : undefined });
  }
  await one.importTable("t", "same.csv");
  await two.importTable("t", "a.csv");
  for (const tab of [two, one, await openTab(name)]) {
    await tab.settle();
    assert.deepEqual(tab.sources(), { notes: "two", "notes (2)": "one" });
    const { "out/part-two": mine, "out_2/part-one": theirs, ...rest } = await tab.contents();
    assert.deepEqual([mine, theirs], ["two", "one"]);
    assert.deepEqual(rest, {
      ...{ "a.csv": "two", "a_2.csv": "one", "same.csv": "same", "spared.csv": "edited" },
      ...{ out: null, "out/_SUCCESS": "", out_2: null, "out_2/_SUCCESS": "" },
    });
    assert.deepEqual([...tab.tables.values()].map(({ path }) => path).sort(), ["a.csv", "same.csv"]);
  }
  assert.deepEqual(new Set(two.kinds()), new Set(["both_kept", "removal_undone"]));
});

test("running a notebook in one tab neither copies it nor undoes an edit in another", async ({ name }) => {
  const one = await openTab(name);
  await one.edit("notes", { source: "start" });
  const two = await openTab(name);
  await one.edit("notes", { source: "edited" });
  await two.edit("notes", { output: "42" });
  await two.settle();
  assert.deepEqual(two.sources(), { notes: "edited" });
  await two.edit("notes", { output: "43" });
  await one.edit("notes", { source: "edited again" });
  assert.deepEqual((await openTab(name)).sources(), { notes: "edited again" });
});

test("a busy tab takes in another's edit, and both end with its result", async ({ name }) => {
  for (const isInSight of [true, false]) {
    const one = await openTab(`${name} ${isInSight}`);
    await one.edit("notes", { source: "start" });
    const two = await openTab(`${name} ${isInSight}`);
    one.busy = true;
    await two.edit("notes", { source: "edited" });
    if (isInSight) {
      await one.settle();
      assert.deepEqual(one.sources(), { notes: "edited" });
    }
    await one.edit("notes", { output: "42" });
    await two.settle();
    for (const tab of [one, two]) {
      assert.deepEqual(tab.books.get("notes").book, { name: "notes", source: "edited", output: "42" });
      assert.deepEqual([tab.books.size, tab.notices, tab.saving.saved], [1, [], true]);
    }
  }
});

test("edits keep coming from another tab while the engine is held", async ({ name }) => {
  const [one, two] = [await openTab(name), await openTab(name)];
  (await one.workspace.lab).placeFiles(() => new Promise(() => {}));
  for (const source of ["first", "second", "third"]) {
    await two.edit("notes", { source });
    one.workspace.catchUp();
    await one.workspace.shelves.notebooks.everything();
    assert.deepEqual(one.sources(), { notes: source });
  }
});

test("full storage is announced, holds back nothing else, and loses no renamed file", async ({
  name,
  mock,
}) => {
  const tab = await openTab(name);
  await tab.write({ "old.csv": "too large" });
  const { put } = IDBObjectStore.prototype;
  const full = mock.method(IDBObjectStore.prototype, "put", function (record, key) {
    if (record.value.content?.size > 5) throw new DOMException("", "QuotaExceededError");
    return put.call(this, record, key);
  });
  await tab.write({ "old.csv": undefined, "new.csv": "too large" });
  assert.deepEqual(tab.saving, { saved: false, problem: { kind: "full", detail: "" } });
  await tab.write({ "small.csv": "1" });
  await tab.edit("notes", { source: "kept" });
  assert.equal(tab.saving.problem.kind, "full");
  const other = await openTab(name);
  assert.deepEqual(await other.contents(), { "old.csv": "too large", "small.csv": "1" });
  assert.deepEqual(other.sources(), { notes: "kept" });

  const archive = await exportWorkspace(tab.workspace);
  full.mock.restore();
  await tab.workspace.retry();
  assert.deepEqual(tab.saving, { saved: true, problem: null });
  const rescued = await openTab(`${name} elsewhere`);
  await importWorkspace(rescued.workspace, archive, "a.zip");
  for (const copy of [rescued, await openTab(name)]) {
    assert.deepEqual(await copy.contents(), { "new.csv": "too large", "small.csv": "1" });
  }
});

test("a newer database or notebook is left alone, and a damaged record takes nothing with it", async ({
  name,
}) => {
  const tab = await openTab(name);
  await tab.edit("notes", { source: "kept" });
  await tab.edit("future", { source: "unknown", newer: true });
  await tab.write({ "a.csv": "1" });
  await tab.importTable("orphan", "absent.csv");
  const database = await openDB(name);
  await database.put("files", { revision: "r", value: { content: 7 } }, "/work/bad.csv");
  await database.put("notebooks", "rubbish", "bad");
  database.close();

  const later = await openTab(name);
  assert.deepEqual([later.sources(), await later.contents()], [{ notes: "kept" }, { "a.csv": "1" }]);
  assert.deepEqual(later.kinds().sort(), ["damaged", "newer_notebook", "table_not_restored"]);
  await later.importTable("a", "a.csv");
  await later.workspace.removeDamaged();
  assert.deepEqual((await openTab(name)).kinds().sort(), ["newer_notebook", "table_not_restored"]);

  const upgraded = await openDB(name, 3);
  await later.edit("notes", { source: "overwritten" });
  assert.equal(later.saving.problem.kind, "newer");
  assert.equal((await openTab(name)).saving.problem.kind, "newer");
  assert.match((await upgraded.get("notebooks", "notes")).value.text, /kept/);
});

test("an open tab saves everything again when the browser erases its database", async ({ name }) => {
  const tab = await openTab(name);
  await tab.edit("notes", { source: "kept" });
  await tab.write({ "in/a.csv": "1" });
  await deleteDB(name);
  await tab.settle();
  for (const copy of [tab, await openTab(name)]) {
    assert.deepEqual(
      [copy.sources(), await copy.contents()],
      [{ notes: "kept" }, { in: null, "in/a.csv": "1" }],
    );
  }
});

test("an archive adds to a workspace, and replaces nothing in it", async ({ name }) => {
  const tab = await openTab(name);
  const hostile = '<b>"é"/`x`';
  await tab.edit("notes", { name: hostile, source: "first" });
  await tab.write({ "é.csv": "first", "out/part-1": "1", "out/_SUCCESS": "", empty: null, "/data/y": "5" });
  await tab.importTable("t", "é.csv");
  const [archive, before] = [await exportWorkspace(tab.workspace), await tab.contents()];
  await importWorkspace(tab.workspace, archive, "a.zip");
  assert.deepEqual([await tab.contents(), tab.books.size, tab.tables.size], [before, 1, 1]);

  await tab.edit("notes", { source: "second" });
  await tab.write({ "é.csv": "second", "out/part-1": undefined, "out/part-2": "2" });
  const edited = await tab.contents();
  await importWorkspace(tab.workspace, archive, "a.zip");
  assert.deepEqual(tab.sources(), { [hostile]: "second", [`${hostile} (2)`]: "first" });
  const added = { "é_2.csv": "first", out_2: null, "out_2/part-1": "1", "out_2/_SUCCESS": "" };
  assert.deepEqual(await tab.contents(), { ...edited, ...added });
  assert.equal(tab.tables.get("t_2").path, "é_2.csv");
  assert.deepEqual(tab.kinds(), ["imported", "imported_beside"]);
});

test("a table of an archive never shares a folder with one of ours", async ({ name }) => {
  const save = async (tab, table, parts, fields = []) => {
    const location = `/work/spark-warehouse/${table}`;
    await tab.write({
      [location]: null,
      ...Object.fromEntries(parts.map((part) => [`${location}/${part}`, part])),
    });
    const definition = { table: { location, external: false, options: {}, fields } };
    await tab.define({ database: "default", name: table, definition }, location);
  };
  const [theirs, ours] = [await openTab(`${name} theirs`), await openTab(name)];
  for (const tab of [theirs, ours]) await save(tab, "same", ["part-1"]);
  await save(theirs, "rows", ["part-2"]);
  await save(ours, "rows", []);
  await save(theirs, "columns", [], ["a"]);
  await save(ours, "columns", ["part-3"], ["b"]);
  await importWorkspace(ours.workspace, await exportWorkspace(theirs.workspace), "a.zip");
  const later = await openTab(name);
  const tables = ["columns", "columns_2", "rows", "rows_2", "same"];
  assert.deepEqual(
    [...later.tables].map(([table, { path }]) => [table, path]).sort(),
    tables.map((table) => [table, `/work/spark-warehouse/${table}`]),
  );
  assert.deepEqual(
    Object.keys(await later.contents())
      .filter((path) => path.includes("part"))
      .sort(),
    ["columns/part-3", "rows_2/part-2", "same/part-1"].map((path) => `spark-warehouse/${path}`),
  );
});

test("a bad archive is refused whole, with the reason", async ({ name }) => {
  const list = { format: "etincelle-workspace", version: 1, notebooks: [], tables: [] };
  const zip = async (changes, files = {}) => {
    const writer = new ZipWriter(new BlobWriter(), { level: 0 });
    const listed = changes && { "etincelle.json": JSON.stringify({ ...list, ...changes }) };
    for (const [file, text] of Object.entries({ "files/a.csv": "original", ...files, ...listed })) {
      await writer.add(file, new TextReader(text));
    }
    return writer.close();
  };
  const flipped = Buffer.from(await (await zip({})).arrayBuffer());
  flipped.write("O", flipped.indexOf("original"));
  const tab = await openTab(name);
  for (const [archive, kind] of [
    [new Blob([]), "not_an_archive"],
    [new Blob(["a,b\n1,2\n"]), "not_an_archive"],
    [await zip(null), "not_an_archive"],
    [await zip({ version: 3 }), "newer_archive"],
    [await zip({ tables: [null] }), "damaged_archive"],
    [await zip({ notebooks: [{ name: "n", file: "notebooks/absent.ipynb" }] }), "damaged_archive"],
    [await zip({}, { "files/../b.csv": "" }), "damaged_archive"],
    [(await zip({})).slice(0, -30), "damaged_archive"],
    [new Blob([flipped]), "damaged_archive"],
  ]) {
    await importWorkspace(tab.workspace, archive, "a.zip");
    assert.deepEqual([tab.notices.pop().kind, tab.files.size], [kind, 0]);
  }
});
