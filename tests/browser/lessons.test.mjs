// Every lesson in one lab, in French since tests/python runs the English. Each exercise is left blank, then
// got wrong, then solved.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, before, test } from "node:test";
import { otherFolders, root } from "./harness.mjs";
import { visit } from "./user.mjs";

const courses = fs.mkdtempSync(path.join(os.tmpdir(), "lessons-"));
execFileSync(process.execPath, [path.join(root, "www/courses/build.mjs"), courses, "--worked"]);
const shipped = path.join(process.env.SITE ?? path.join(root, "dist"), "courses");
fs.cpSync(shipped, courses, { recursive: true, force: false });
otherFolders.set("courses", courses);

const read = (name) => JSON.parse(fs.readFileSync(path.join(courses, "spark", name), "utf8"));
const isVerdict = (line) => /^[○✗✓]/.test(line);

function verdictsOf(name) {
  const exercises = Object.values(read(`checks/${name}.json`).exercises);
  return exercises.flatMap(({ mistakes }) => [
    "○ Pas encore de réponse.",
    ...mistakes.map(({ hint }) => `✗ Ce n’est pas encore ça. ${hint.fr}`),
    "✓ C’est juste.",
  ]);
}

let user;
before(async () => {
  user = await visit({ locale: "fr-FR" });
});
after(async () => {
  fs.rmSync(courses, { recursive: true });
});

for (const file of fs.readdirSync(path.join(courses, "spark/checks"))) {
  const name = path.basename(file, ".json");
  test(name, async () => {
    const { page } = user;
    const { metadata, cells } = read(`${name}.fr.ipynb`);
    await user.press("Leçons", page.getByRole("complementary"));
    await page.getByRole("dialog").getByText(metadata.title, { exact: true }).click();
    await page.locator(".cell").getByRole("heading", { name: metadata.title, level: 1 }).waitFor();
    await user.press("Tout exécuter");
    const failure = page.locator(".cell").getByRole("alert");
    await page.getByText("Exercices réussis").or(failure).first().waitFor();
    await user.idle();
    assert.deepEqual(await failure.allInnerTexts(), []);

    const lines = (await page.locator(".cell .printed").allTextContents()).flatMap((text) =>
      text.split("\n"),
    );
    assert.deepEqual(lines.filter(isVerdict), verdictsOf(name));
    // Spark's output also has what the page shows as a grid, a chart or a report.
    const spark = fs.readFileSync(path.join(root, "tests/lessons", `${name}.out`), "utf8").split("\n");
    let from = 0;
    for (const line of lines.filter((line) => line && !isVerdict(line) && !line.startsWith("Exercices"))) {
      from = spark.indexOf(line, from) + 1;
      assert.ok(from, `Spark does not print: ${line}`);
    }

    const generated = cells.filter((cell) => cell.metadata.etincelle);
    if (generated.length === 0) return;
    await user.press("Exporter", page.locator("main .toolbar"));
    const item = page.getByRole("button", { name: "(.py)" });
    const [download] = await Promise.all([page.waitForEvent("download"), item.click()]);
    const script = fs.readFileSync(await download.path(), "utf8");
    for (const { source } of generated)
      assert.ok(script.includes(source), `The page no longer writes:\n${source}`);
  });
}

test("no lesson upset the page", () => user.leave());
