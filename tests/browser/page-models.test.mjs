// Training, evaluating and applying models.
import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./user.mjs";

/** `y` is exactly 3x + 2, and the mood follows from the side of x or from the words. */
function examples(count) {
  const row = (_, index) => {
    const x = (index % 2 ? 10 : -10) + (index % 7);
    const [mood, words] = x > 0 ? ["glad", "great fun"] : ["sad", "dull and slow"];
    return [x, 3 * x + 2, index % 10 ? index % 3 : "", mood, `a film ${words}`].join();
  };
  return ["x,y,gaps,mood,review", ...Array.from({ length: count }, row)].join("\n");
}

async function train(user, algorithm, fields) {
  await user.fill([["Algorithm", [algorithm]], ...fields]);
  await user.press("Train");
  const report = user.page.getByRole("heading", { name: algorithm });
  await report.or(user.page.getByRole("alert")).waitFor();
  assert.deepEqual(await user.page.getByRole("alert").allInnerTexts(), []);
}

test("the four algorithms are trained, evaluated and applied from the form", async () => {
  const user = await visit();
  const { page } = user;
  const untick = (name) => page.getByRole("checkbox", { name, exact: true }).uncheck();
  await user.open("fresh.csv", examples(10));
  await user.open("films.csv", examples(200));
  await user.tab("Models");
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

  await user.choose("Table to predict", "fresh");
  await user.press("Apply");
  await user.see("10 rows");
  const applied = page.getByRole("region", { name: "Apply to a table" });
  assert.deepEqual(await applied.locator(".tally").allInnerTexts(), ["5", "0", "0", "4"]);
  assert.match((await user.download())[2], /,glad,a film great fun,glad,/);

  await untick("gaps");
  await train(user, "Linear regression", [["Column to predict", ["y"]]]);
  assert.deepEqual(await page.locator(".weight").allInnerTexts(), ["2.0000", "3.0000"]);
  await page.getByRole("img", { name: "Residuals" }).waitFor();

  await train(user, "K-means", [
    ["Number of clusters (k)", "2"],
    ["Evaluate on", ["the training rows"]],
  ]);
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
  await user.leave();
});
