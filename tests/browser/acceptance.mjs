// Known figures on the agents and Titanic files, obtained through the page.
// Usage: node tests/browser/acceptance.mjs FOLDER, where FOLDER holds agents/ and titanic/.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { condition, visit } from "./user.mjs";

const folder = process.argv[2];
assert.ok(folder, "Give the folder of the data as an argument.");
const open = (user, file) => user.open(path.basename(file), fs.readFileSync(path.join(folder, file)));

test("94 agents are in France, 41 of them south of the equator", async () => {
  const user = await visit();
  await open(user, "agents/agents.json");
  await user.addStep("Filter", condition("country_name", "=", "France"));
  await user.see(/^94 rows/);
  await user.addStep("Filter", condition("latitude", "<", "0"));
  await user.see(/^41 rows/);
  await user.sql("SELECT count(*), count_if(latitude < 0) FROM agents WHERE country_name = 'France'");
  assert.deepEqual(await user.rows(), [["94", "41"]]);
  await user.leave();
});

test("38 fares are above 200, and survival is predicted with an accuracy of 0.7969", async () => {
  const user = await visit();
  await open(user, "titanic/data_titanic.csv");
  await user.addStep("Filter", condition("fare", ">", "200"));
  await user.see(/^38 rows/);

  await open(user, "titanic/data_titanic_test.csv");
  await open(user, "titanic/data_titanic_train.csv");
  await user.press("Model", user.selected);
  await user.page.locator(".model-cell.selected").waitFor();
  await user.fill([
    ["Algorithm", ["Logistic regression"]],
    ["Column to predict", ["survived"]],
  ]);
  for (const column of ["sex", "age", "fare", "pclass"]) await user.tick(column);
  await user.type("If missing", "28", user.page.getByRole("group", { name: "age", exact: true }));
  await user.type("If missing", "14.45", user.page.getByRole("group", { name: "fare", exact: true }));
  await user.fill([["Evaluate on", ["another table"]], ["Test table", ["data_titanic_test"]], ["Train"]]);
  assert.equal(await user.metric("Accuracy"), "0.7969");
  await user.leave();
});
