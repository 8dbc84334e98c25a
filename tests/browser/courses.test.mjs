// Finding courses and opening their lessons, without a browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Catalog } from "../../www/storage/catalog.js";
import { digest } from "../../www/storage/content.js";
import { Lessons } from "../../www/storage/lessons.js";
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

test("the digest that stored notebooks remember stays the same", async () => {
  assert.equal(await digest(new Blob(["Étincelle"])), "a-13cr62f-hd2xsb");
});
