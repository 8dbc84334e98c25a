// Ways to lose work or read the wrong data, none of which may succeed.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { otherFolders } from "./harness.mjs";
import { openTab, visit } from "./user.mjs";

const disk = fs.mkdtempSync(path.join(os.tmpdir(), "etincelle-keeping-"));
after(() => fs.rmSync(disk, { recursive: true }));

function write(name, content) {
  const file = path.join(disk, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
  return file;
}

const saved = (user) => user.page.getByRole("button", { name: "Saved", exact: true }).waitFor();
const sources = (user) => user.page.locator(".cm-content").allInnerTexts();

test("an export reopens with the cell that reads its file, whatever table has that name", async () => {
  const user = await visit();
  await user.open("marks.csv", "mark\n12\n9\n");
  await user.press("New notebook");
  await user.sql("SELECT sum(mark) FROM marks");
  await user.pick("first.ipynb", await user.export("ipynb"));
  await user.see("Nothing in it runs until you run it");
  await user.press("Run all");
  assert.deepEqual(await user.rows(user.page.locator(".sql-cell")), [["21"]]);
  await user.page.locator(".python-cell .cm-content").click();
  await user.page.keyboard.press("ControlOrMeta+End");
  await user.page.keyboard.insertText("\nprint('my own' + ' line')");
  const [edited, before] = [await user.export("ipynb"), await sources(user)];

  await user.press("New notebook");
  await user.sql("CREATE OR REPLACE TEMP VIEW marks AS SELECT 1000 AS mark");
  await user.pick("second.ipynb", edited);
  await user.see("Nothing in it runs until you run it");
  await user.press("Run all");
  await user.see("my own line");
  assert.deepEqual(await user.rows(user.page.locator(".sql-cell")), [["21"]]);
  assert.deepEqual(await sources(user), before);
  await user.leave();
});

test("lessons of two courses each read their own marks.csv and utils.py, as does a duplicate", async () => {
  const code = (source) => ({ cell_type: "code", source });
  const cells = [
    code(`import utils
on_executor = sc.parallelize([0], 1).map(utils.name).first()
print(open("marks.csv").read().split()[1], spark.read.csv("marks.csv", header=True).first().mark, on_executor)`),
    code("%%sql\nSELECT min(_c0) FROM csv.`marks.csv`"),
  ];
  for (const [course, mark] of Object.entries({ algebra: 11, biology: 22 })) {
    const metadata = { title: course, etincelle: { files: ["marks.csv", "utils.py"] } };
    write(`courses/${course}/l.ipynb`, JSON.stringify({ nbformat: 4, metadata, cells }));
    write(`courses/${course}/marks.csv`, `mark\n${mark}\n`);
    write(`courses/${course}/utils.py`, `def name(_): return "${course}"`);
  }
  write("courses/index.txt", "algebra/l.ipynb\nbiology/l.ipynb\n");
  otherFolders.set("courses", path.join(disk, "courses"));
  const user = await visit({ file: "?lesson=algebra/l" });
  const reads = async (mark, course) => {
    await user.press("Run all");
    assert.deepEqual(await user.rows(user.page.locator(".sql-cell")), [[mark]]);
    assert.equal((await user.page.locator(".printed").innerText()).trim(), `${mark} ${mark} ${course}`);
  };
  await reads("11", "algebra");
  await user.press("Lessons");
  await user.page.getByRole("dialog").locator(".lesson .show", { hasText: "biology" }).click();
  await user.see("This lesson works in the folder biology.");
  await reads("22", "biology");
  await user.press("algebra", user.page.locator(".book").first());
  await reads("11", "algebra");
  await user.press("Actions on the notebook biology");
  await user.press("Duplicate");
  await reads("22", "biology");
  await user.leave();
  otherFolders.delete("courses");
});

test("a second utils.py is kept beside the first, or replaces it by consent", async () => {
  const user = await visit();
  const { page } = user;
  const answers = ["dismiss", "accept"];
  page.removeAllListeners("dialog");
  page.on("dialog", (dialog) => dialog[answers.shift()]());
  for (const [given, expected] of [
    [1, 1],
    [1, 1],
    [2, 1],
    [3, 3],
  ]) {
    await user.pick("utils.py", `N = ${given}`);
    await user.see(`N = ${given}`);
    await user.python("import utils\nprint('N is', utils.N)");
    await user.see(`N is ${expected}`);
    await user.press("New notebook");
  }
  await page.getByRole("complementary").getByText("utils_2.py").waitFor();
  assert.deepEqual(answers, []);
  await user.leave();
});

test("a cell that prints without end stops, and keeps its variables", async () => {
  const user = await visit();
  await user.python("n = 0\nwhile True:\n    n += 1\n    print('line', n)");
  await user.see(/line \d{6}/);
  await user.press("Stop");
  await user.see("KeyboardInterrupt");
  await user.python("print('counted:', n > 99_999)");
  await user.see("counted: True");
  await user.leave();
});

test("a tab that runs a long cell gets the cell that another adds, and both get its result", async () => {
  const one = await visit();
  const running = await one.python(
    "import time\ntry:\n    print('beg' + 'un')\n    time.sleep(3600)\nexcept KeyboardInterrupt:\n    print(6 * 7)",
  );
  await one.see("begun");
  await saved(one);
  const two = await openTab(one.page.context(), one.page.url());
  await two.sql("SELECT 'from two'");
  await one.see("SELECT 'from two'");
  await one.press("Stop", running);
  for (const tab of [one, two]) {
    await tab.see(/begun\s+42/);
    await saved(tab);
    assert.deepEqual(
      [await tab.page.locator(".cell").count(), await tab.page.locator(".book").count()],
      [2, 1],
    );
  }
  assert.deepEqual(await two.rows(), [["from two"]], "rows that the other tab did not touch stay");
  await one.leave();
});

test("typing that Undo removed, and replaced text, come back after a reload and are in no export", async () => {
  const user = await visit();
  const { page } = user;
  await user.add("SQL");
  await user.write("SELECT 'first try'");
  await user.write("SELECT 2");
  await user.add("SQL");
  await page.locator(".cm-focused").waitFor();
  await page.keyboard.insertText("SELECT 'precious'");
  // The first may only close the completions.
  for (let times = 0; times < 2; times++) await page.keyboard.press("Escape");
  await page.locator(".cell:focus").waitFor();
  await page.keyboard.press("ControlOrMeta+z");
  await user.add("Text");
  await saved(user);
  await page.reload();
  assert.doesNotMatch(await user.export("ipynb"), /precious|first try/);

  await user.press("Deleted cells and earlier text");
  await page.locator(".earlier").first().waitFor();
  assert.deepEqual(await page.locator(".earlier pre").allInnerTexts(), [
    "SELECT 'precious'",
    "SELECT 'first try'",
  ]);
  await user.press("Bring back", page.locator(".earlier").first());
  await user.selected.getByText("precious").waitFor();
  await user.run();
  assert.deepEqual(await user.rows(), [["precious"]]);
  await user.leave();
});

test("dropped files, small and large, outlive being moved on disk and a restart", async () => {
  // A private window stores no copy of a large file.
  const user = await visit({ profile: path.join(disk, "profile") });
  const files = [
    write("small.csv", "n\n1\n2\n"),
    write("large.csv", `n,text\n${`1,${"x".repeat(997)}\n`.repeat(34_000)}`),
  ];
  for (const file of files) {
    await user.page.locator("aside input[type=file]").first().setInputFiles(file);
    await user.page.getByRole("heading", { name: path.basename(file, ".csv"), exact: true }).waitFor();
    await user.idle();
    await saved(user);
    fs.renameSync(file, `${file}.moved`);
  }
  await user.press("Restart or clear");
  await user.press("Restart the engine");
  await user.see("The engine has restarted");
  await user.sql("SELECT (SELECT sum(n) FROM small), (SELECT sum(n) FROM large)");
  assert.deepEqual(await user.rows(), [["3", "34000"]]);
  await user.leave();
});

test("a cell that will not stop leads to a question, and the restart says what it cost", async () => {
  const user = await visit();
  await user.python(`with open("closed.txt", "w") as file: file.write("whole")
half = open("half.txt", "w")
print("beg" + "un")
while True:
    try:
        while True: pass
    except: print("resis" + "ted")`);
  await user.see("begun");
  await user.press("Stop");
  await user.see("The work has not stopped. Restart the engine?");
  await user.press("Keep waiting");
  await user.press("Cancel");
  await user.see(/resisted\s+resisted/);
  await user.press("Restart now");
  await user.see("Python’s variables and trained models are lost");
  await user.see("Python had not finished writing files: half.txt");
  await saved(user);
  await user.page.reload();
  await user.python('print(open("closed.txt").read().upper())');
  await user.see("WHOLE");
  await user.leave();
});
