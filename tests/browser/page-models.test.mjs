// The model cell: training, tuning, comparing and applying.
import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { visit } from "./user.mjs";

const AXE = fs.readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const HOSTILE = "<img src=x onerror=alert(1)>`a.b`'";

/** `y` is exactly 3x + 2, and the mood follows from the side of x or from the words. */
function examples(count) {
  const row = (_, index) => {
    const x = (index % 2 ? 10 : -10) + (index % 7);
    const [mood, words] = x > 0 ? ["glad", "great fun"] : ["sad", "dull and slow"];
    const rated = [`viewer ${index % 10}`, `${HOSTILE}${Math.floor(index / 10) % 4}`, 1 + (index % 2)];
    return [x, 3 * x + 2, index % 10 ? index % 3 : "", mood, `a film ${words}`, x, ...rated].join();
  };
  return [`x,y,gaps,mood,review,${HOSTILE},viewer,film,stars`, ...Array.from({ length: count }, row)].join(
    "\n",
  );
}

async function train(user, algorithm, fields) {
  await user.fill([["Algorithm", [algorithm]], ...fields, ["Train"]]);
  await user.idle();
  assert.deepEqual(await user.selected.getByRole("alert").allInnerTexts(), []);
}

async function assertAccessible(user) {
  const { violations } = await user.selected.evaluate((cell) => globalThis.axe.run(cell));
  assert.deepEqual(
    violations.map(({ id, nodes }) => [id, nodes[0].html]),
    [],
  );
}

test("each kind of model is trained, evaluated and applied from the form", async () => {
  const user = await visit();
  const { page } = user;
  const untick = (name) => page.getByRole("checkbox", { name, exact: true }).uncheck();
  await page.evaluate(AXE);
  await user.open("fresh.csv", examples(10));
  await user.open("films.csv", examples(200));
  const cell = await user.add("Model");
  await user.press("Train");
  assert.equal(await user.alert(), "Choose the column to predict.");

  await train(user, "Logistic regression", [
    ["Column to predict", ["mood"]],
    ["x", true],
    ["gaps", true],
  ]);
  assert.equal(await user.metric("Accuracy"), "1.0000");
  await user.see(/Skipped: \d+ rows, for missing values in gaps/);
  await page.getByRole("img", { name: "ROC curve" }).waitFor();
  await page.getByRole("img", { name: "Loss curve" }).waitFor();
  await assertAccessible(user);

  await user.fill([["Apply to a table"], ["Table to predict", ["fresh"]], ["Apply"]]);
  await cell.getByText(/^10 rows/).waitFor();
  assert.deepEqual(await cell.locator(".tally").allInnerTexts(), ["5", "0", "0", "4"]);
  assert.match((await user.download())[2], /,glad,a film great fun,.*,glad,[\d.]+$/);

  await untick("gaps");
  await train(user, "Linear regression", [["Column to predict", ["y"]]]);
  await user.press("Coefficients");
  assert.deepEqual(await page.locator(".weight").allInnerTexts(), ["2.0000", "3.0000"]);
  await user.press("Evaluation");
  await page.getByRole("img", { name: "Residuals" }).waitFor();

  await train(user, "K-means", [
    ["Number of clusters (k)", "2"],
    ["Evaluate on", ["the training rows"]],
  ]);
  await page.getByRole("img", { name: "Rows by cluster" }).waitFor();
  await user.press("Clusters");
  assert.equal(await page.getByRole("columnheader", { name: "(100 rows)" }).count(), 2);

  await untick("x");
  await train(user, "Naive Bayes", [
    ["Column to predict", ["mood"]],
    ["review", true],
    ["Read as", ["free text"]],
    ["Evaluate on", ["another table"]],
    ["Test table", ["fresh"]],
  ]);
  assert.equal(await user.metric("Accuracy"), "1.0000");
  await user.see("review:dull");

  await train(user, "Topic model (LDA)", [["Number of topics (k)", "2"]]);
  const topics = await cell.locator(".topic").allInnerTexts();
  const leansTo = (topic) => (topic.indexOf("great") < topic.indexOf("dull") ? "great" : "dull");
  assert.deepEqual(topics.map(leansTo).sort(), ["dull", "great"]);

  await train(user, "Recommender (ALS)", [
    ["User", ["viewer"]],
    ["Item", ["film"]],
    ["Rating", ["stars"]],
  ]);
  assert.ok((await cell.getByRole("row", { name: "viewer 3" }).innerText()).includes(HOSTILE));
  await assertAccessible(user);
  await user.press("List the top 10 for every user");
  await cell.getByText(/^40 rows/).waitFor();
  assert.equal(await cell.locator("img").count(), 0);
  await user.leave();
});

test("a model is tuned, watched, compared and exported, and refuses in both languages", async () => {
  const user = await visit({ viewport: { width: 820, height: 1100 } });
  const { page } = user;
  await page.evaluate(AXE);
  await user.open("films.csv", examples(200));
  const first = await user.add("Model");
  await train(user, "Decision tree (classes)", [
    ["Column to predict", ["mood"]],
    [HOSTILE, true],
    ["Tune by cross-validation", true],
    ["Greatest depth (maxDepth): values to try", "0; 1"],
  ]);
  await user.press("Tuning");
  assert.match(await first.locator("tbody tr").first().innerText(), /kept\s+1\s+1\.0000/);
  await user.press("Importances and tree");
  assert.deepEqual(await first.locator(".node .term").allInnerTexts(), [`${HOSTILE} ≤ 3?`, "sad", "glad"]);
  await assertAccessible(user);

  const second = await user.add("Model");
  await user.fill([
    ["Algorithm", ["Neural network (perceptron)"]],
    ["Column to predict", ["mood"]],
    ["gaps", true],
  ]);
  await second.getByText("More parameters").click();
  await user.fill([
    ["Solver (solver)", ["gd"]],
    ["Tolerance (tol)", "0"],
    ["Iterations (maxIter)", "9000000"],
    ["Train"],
  ]);
  await second.locator(".fitting").getByRole("img", { name: "Loss curve" }).waitFor();
  await user.press("Stop training");
  await user.idle();
  assert.equal(await user.alert(), "Cancelled");

  await train(user, "Logistic regression", []);
  await user.press("Runs (2)", second);
  assert.match(await second.locator("tbody tr").last().innerText(), /Decision tree.*maxDepth=1.*1\.0000/s);
  await assertAccessible(user);
  await user.press("Train again as in run 1");
  await second.getByRole("button", { name: "Runs (3)" }).waitFor();
  assert.equal(await user.metric("Accuracy", second), "1.0000");
  assert.ok(await second.evaluate((cell) => cell.scrollWidth <= cell.clientWidth + 1));
  assert.ok((await user.export("py")).includes('number("`<img src=x onerror=alert(1)>``a.b``\'`")'));

  await user.fill([["Algorithm", ["Linear regression"]], ["Penalty (regParam)", "-1"], ["Train"]]);
  await user.idle();
  assert.equal(await user.alert(), "regParam cannot be “-1”. It takes a number from 0 up.");
  await user.fill([["Penalty (regParam)", "0,5"], ["Train"]]);
  await user.idle();
  assert.match(await user.alert(), /^“mood” holds no numbers to predict/);
  await user.press("Français");
  await user.see(/^«\s+mood\s+» ne contient aucun nombre à prédire/);
  await user.leave();
});
