// Finding courses and opening their lessons, without a browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import { withPathsUnder } from "../../www/engine/folder.js";
import { Catalog } from "../../www/storage/catalog.js";
import { digest } from "../../www/storage/content.js";
import { Lessons } from "../../www/storage/lessons.js";
import { exportWorkspace, importWorkspace } from "../../www/storage/transfer.js";
import { openTab } from "./storage/tab.mjs";

const BASE = new URL("http://localhost/lab/courses/");

/** Stands in for a host. `missing` answers for what is not a file. */
function host(mock, files, missing = () => new Response("", { status: 404 })) {
  mock.method(globalThis, "fetch", async (url) => {
    assert.ok(url.href.startsWith(BASE.href), url.href);
    const path = decodeURIComponent(url.href.slice(BASE.href.length));
    return path in files ? new Response(files[path]) : missing(path);
  });
  return new Catalog(BASE);
}

const html = (body) => new Response(body, { headers: { "Content-Type": "text/html" } });
const notebook = (source, more) =>
  JSON.stringify({ source, cells: [{ cell_type: "markdown", source }], ...more });

const COURSE = {
  "stats #1/README.fr.md": "# Statistique\r\n\r\nEn *deux*\r\nsemaines.",
  "stats #1/tp10.ipynb": "not JSON",
  "stats #1/tp2.en.ipynb": notebook("# Means\n\nOf [columns](x).\n\nMore."),
  "stats #1/tp2.fr.ipynb": notebook("# Moyennes"),
  "stats #1/données/a & b.csv": "1",
};

test("a course is found from a listing or from index.txt alike", async ({ mock }) => {
  const files = { ...COURSE, "stats #1/.ipynb_checkpoints/tp2.ipynb": "", "stats #1/Thumbs.db": "" };
  const listing = (folder) => {
    const names = Object.keys(files).filter((path) => path.startsWith(folder));
    const entries = names.map((path) => path.slice(folder.length).replace(/\/.*/, "/"));
    const links = ["../", "?C=N", ...entries.map((name) => encodeURIComponent(name).replace("%2F", "/"))];
    return html(links.map((link) => `<A HREF="${link}">x</A>`).join(""));
  };
  const index = `\ufeff# A comment\r\n${Object.keys(COURSE).join("\r\n").replaceAll("/", "\\")}\r\n\r\n`;
  for (const answers of [
    [files, listing],
    [{ ...COURSE, "index.txt": index }],
    [{ ...COURSE, "index.txt": index }, () => html("<p>The home page</p>")],
  ]) {
    const catalog = host(mock, ...answers);
    const [course, ...others] = await catalog.courses();
    assert.deepEqual([course.fr, others], [{ title: "Statistique", summary: "En deux semaines." }, []]);
    assert.deepEqual(
      course.lessons.map(({ en, fr }) => [en.title, en.summary, fr.title]),
      [
        ["Means", "Of columns.", "Moyennes"],
        ["tp10", "", "tp10"],
      ],
    );
    const data = await catalog.dataOf(await catalog.lesson("stats #1/tp2.en.ipynb"));
    assert.deepEqual([...data.keys()], ["données/a & b.csv"]);
  }
});

test("an update replaces what the learner has not edited, and goes beside what they have", async ({
  name,
  mock,
}) => {
  const lesson = (source) => notebook(source, { metadata: { etincelle: { files: ["a.csv", "b.csv"] } } });
  const files = { "c/l.ipynb": lesson("# L\none"), "c/a.csv": "a1", "c/b.csv": "b1" };
  const catalog = host(mock, files);
  const tab = await openTab(name);
  const open = async (link, options) => {
    await new Lessons(tab.workspace, catalog).open(link, "fr", options);
    await tab.settle();
  };
  await open("c/l");
  await tab.edit(tab.current, { output: "merely run" });
  await tab.write({ "b.csv": "mine" });
  await open("c/l");
  assert.deepEqual([tab.books.size, tab.notices], [1, []]);

  Object.assign(files, { "c/l.ipynb": lesson("# L\ntwo"), "c/a.csv": "a2", "c/b.csv": "b2" });
  await open("c/l");
  assert.deepEqual(tab.sources(), { L: "# L\ntwo" });
  assert.deepEqual(await tab.contents(), { "a.csv": "a2", "b.csv": "mine", "b_2.csv": "b2" });
  assert.deepEqual(tab.kinds(), ["lesson_refreshed", "data_beside"]);

  await tab.edit(tab.current, { source: "my answer" });
  files["c/l.ipynb"] = lesson("# L\nthree");
  await open("c/l");
  assert.deepEqual([tab.sources(), tab.lesson], [{ L: "my answer" }, "c/l.ipynb"]);
  await open(tab.lesson, { afresh: true });
  assert.deepEqual([tab.sources(), tab.lesson], [{ L: "my answer", "L (2)": "# L\nthree" }, null]);

  for (const link of ["c/absent", "../secret", "//elsewhere/l"]) {
    await open(link);
    assert.deepEqual(tab.notices.pop(), { kind: "lesson_not_found", names: [link] });
  }
});

const reading = (...files) => notebook("# L", { metadata: { etincelle: { files } } });

/** `open` gives the folder in which the lesson works, and what it finds there under `name`. */
async function learner(database, catalog) {
  const tab = await openTab(database);
  const lessons = new Lessons(tab.workspace, catalog);
  tab.open = async (link, name = "marks.csv") => {
    await lessons.open(link, "en");
    const folder = await lessons.folderOf(`${link}.ipynb`);
    await tab.settle();
    return [folder, await tab.files.get(`${folder}/${name}`)?.text()];
  };
  return tab;
}

test("lessons whose files have one name each read their own, in any tab", async ({ name, mock }) => {
  const files = { "a/marks.csv": "of a", "b/marks.csv": "of b", "b/2/marks.csv": "of b, week 2" };
  for (const folder of ["a", "b", "b/2", "offline"]) files[`${folder}/l.ipynb`] = reading("marks.csv");
  const catalog = host(mock, files);
  const tab = await learner(name, catalog);
  const late = await learner(name, catalog);
  assert.deepEqual(await tab.open("a/l"), ["/work", "of a"]);
  assert.deepEqual(await late.open("b/l"), ["/work/b", "of b"]);
  assert.deepEqual(late.notices, [{ kind: "own_folder", names: ["marks.csv"], detail: "b" }]);
  assert.deepEqual(await tab.open("b/2/l"), ["/work/b-2", "of b, week 2"]);
  assert.deepEqual(await tab.open("offline/l"), ["/work/offline", undefined]);
  assert.equal(tab.notices.at(-1).kind, "data_missing");

  files["b/marks.csv"] = "of b, corrected";
  assert.deepEqual(await tab.open("b/l"), ["/work/b", "of b, corrected"]);
  assert.deepEqual(await tab.open("a/l"), ["/work", "of a"]);
});

test("courses share a file only while it is the same, and never a folder or the learner's own", async ({
  name,
  mock,
}) => {
  const catalog = host(mock, {
    ...{ "a/l.ipynb": reading("marks.csv", "data/1.csv"), "a/marks.csv": "same", "a/data/1.csv": "1" },
    ...{ "b/l.ipynb": reading("marks.csv", "notes.txt"), "b/marks.csv": "same", "b/notes.txt": "blank" },
    ...{ "c/l.ipynb": reading("data/2.csv"), "c/data/2.csv": "2" },
    ...{ "d/l.ipynb": reading("mine.csv"), "d/mine.csv": "of d" },
  });
  const tab = await learner(name, catalog);
  await tab.write({ "mine.csv": "mine", d: "a file" });
  for (const link of ["a/l", "b/l"]) assert.deepEqual(await tab.open(link), ["/work", "same"]);
  assert.deepEqual(await tab.open("c/l", "data/2.csv"), ["/work/c", "2"]);
  assert.deepEqual(await tab.open("d/l", "mine.csv"), ["/work/d_2", "of d"]);

  await tab.write({ "notes.txt": "filled in" });
  const updated = {
    "b/l.ipynb": reading("marks.csv", "notes.txt"),
    "b/marks.csv": "new",
    "b/notes.txt": "blank",
  };
  host(mock, updated);
  assert.deepEqual(await tab.open("b/l"), ["/work/b", "new"]);
  const contents = await tab.contents();
  assert.deepEqual(
    ["marks.csv", "mine.csv", "b/notes.txt"].map((path) => contents[path]),
    ["same", "mine", "filled in"],
  );
});

test("editions that were stored without their course go to the only one that names the file", async ({
  name,
  mock,
}) => {
  const catalog = host(mock, {
    ...{ "a/l.ipynb": reading("marks.csv"), "a/marks.csv": "new of a" },
    ...{ "b/l.ipynb": reading("marks.csv"), "b/marks.csv": "stored" },
  });
  for (const [started, folder] of [
    [["a"], "/work"],
    [["a", "b"], "/work/a"],
    [[], "/work/a"],
  ]) {
    const tab = await learner(`${name} ${started}`, catalog);
    await tab.write({ "marks.csv": "stored" });
    const editions = [await digest(new Blob(["stored"]))];
    await (await tab.workspace.database.open()).put("supplied", editions, "/work/marks.csv");
    for (const id of started) await tab.edit(id, { source: "edited", origin: { path: `${id}/l.ipynb` } });
    assert.deepEqual(await tab.open("a/l"), [folder, "new of a"]);
  }
});

test("an archive knows which files came with lessons, so that updates replace them", async ({
  name,
  mock,
}) => {
  const files = {
    ...{ "a/l.ipynb": reading("marks.csv", "b.csv"), "a/marks.csv": "a1", "a/b.csv": "b1" },
    ...{ "c/l.ipynb": reading("marks.csv"), "c/marks.csv": "c1" },
  };
  const catalog = host(mock, files);
  const tab = await learner(name, catalog);
  for (const link of ["a/l", "c/l"]) await tab.open(link);
  await tab.write({ "b.csv": "mine" });
  const archive = await exportWorkspace(tab.workspace);
  Object.assign(files, { "a/marks.csv": "a2", "c/marks.csv": "c2" });

  const home = await learner(`${name} at home`, catalog);
  await importWorkspace(home.workspace, archive, "a.zip");
  assert.deepEqual(await home.open("a/l"), ["/work", "a2"]);
  assert.deepEqual(await home.open("c/l"), ["/work/c", "c2"]);
  assert.deepEqual([(await home.contents())["b.csv"], home.kinds()], ["mine", ["imported"]]);

  const crowded = await learner(`${name} crowded`, catalog);
  await crowded.write({ "marks.csv": "unrelated" });
  await importWorkspace(crowded.workspace, archive, "a.zip");
  assert.deepEqual(await crowded.open("a/l"), ["/work/a", "a2"]);
  assert.equal((await crowded.contents())["marks.csv"], "unrelated");
});

test("SQL names its files from a lesson's folder, and nothing else in it changes", () => {
  for (const sql of [
    "SELECT * FROM csv.`@a.csv` JOIN /* c */ Parquet . `@out`, json.`@data/b.json`, csv.`/tmp/c.csv`",
    `CREATE TEMP VIEW v USING csv OPTIONS (header 'true', path '@a.csv', "path" = "@b.csv")`,
    "CREATE TABLE t USING csv LOCATION '@out'; INSERT OVERWRITE DIRECTORY '@out' USING csv SELECT 1",
    "SELECT 1, text.`a b`, 'FROM csv.`a`' FROM text WHERE path = 'a.csv' AND location = 'Lyon' -- LOCATION 'a'",
    "SELECT * FROM csv.`file:///work/a.csv`",
  ]) {
    assert.equal(withPathsUnder("/work/b", sql.replaceAll("@", "")), sql.replaceAll("@", "/work/b/"));
  }
  assert.equal(
    withPathsUnder("/l'`é", "FROM csv.`a` LOCATION 'a'"),
    "FROM csv.`/l'``é/a` LOCATION '/l\\'`é/a'",
  );
});

test("the digest that stored notebooks remember stays the same", async () => {
  assert.equal(await digest(new Blob(["Étincelle"])), "a-13cr62f-hd2xsb");
});
