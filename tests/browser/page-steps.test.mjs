// Chains of steps, built without typing code.
import assert from "node:assert/strict";
import { test } from "node:test";
import { condition, visit } from "./user.mjs";

const CITIES = ["Lyon", `L'Haÿ \\ \${x}`, "Nice", "Brest"];
const SALES = [
  "id,from,unit.price,qty,note",
  ...Array.from({ length: 200 }, (_, id) =>
    [id, CITIES[id % 4], `${id % 9}.5`, id % 7 ? id % 5 : "", "n"].join(),
  ),
].join("\n");
const REGIONS = `city,note,region\nLyon,a,east\n${CITIES[1]},b,north\nNice,c,south\n`;

/** The chain's rows, having checked that its SQL and its PySpark give the same. */
async function readThreeWays(user) {
  const [chain, rows] = [await user.cell(), await user.download()];
  for (const [reading, run] of [
    ["As SQL", "Run in a SQL cell"],
    ["As PySpark", "Run in a Python cell"],
  ]) {
    await user.press(reading, chain);
    await user.press(run, chain);
    await user.page.locator(".selected:not(.steps-cell)").locator(".size, [role=alert]").waitFor();
    assert.deepEqual(await user.selected.getByRole("alert").allInnerTexts(), []);
    assert.deepEqual(await user.download(), rows, reading);
  }
  await chain.focus();
  return rows;
}

test("every kind of step gives the same rows as a plan, as SQL and as PySpark", async () => {
  const user = await visit();
  await user.open("regions.csv", REGIONS);
  await user.open("more.csv", "id,town,extra\n1000,Lyon,x\n1000,Lyon,x\n");
  await user.open("sales.csv", SALES);
  await user.addStep("Filter", [
    ...condition("from", "=", CITIES[1]),
    ["Add a condition"],
    ...condition("unit.price", "≥", "2,5"),
    ["Keep rows that meet", ["any condition"]],
  ]);
  await user.addStep("Fill nulls", [
    ["Column", ["qty"]],
    ["Fill with", "1"],
  ]);
  await user.addStep("Derived column", [
    ["Name of the new column", 'to"tal'],
    ["Left", ["unit.price"]],
    ["Operation", ["times"]],
    ["Right", ["qty"]],
  ]);
  await user.addStep("Derived column", [
    ["Name of the new column", "size"],
    ["Computed by", ["if … then … else"]],
    ...condition("qty", ">", "2"),
    ["Then: value", "big"],
    ["Else: value", "small"],
  ]);
  await user.addStep("Derived column", [
    ["Name of the new column", "note"],
    ["Computed by", ["a SQL formula"]],
    ["Formula", "upper(note) -- loud"],
  ]);
  await user.addStep("Rename", [
    ["Column", ["from"]],
    ["New name", "town"],
  ]);
  await user.addStep("Change type", [
    ["Column", ["qty"]],
    ["New type", ["text – string"]],
  ]);
  await user.addStep("Split");
  await user.addStep("Sample", [["Rows to keep (%)", "70"]]);
  await user.addStep("Union", [["Table", ["more"]]]);
  await user.addStep("Join", [
    ["Table", ["regions"]],
    ["Key in this table", ["town"]],
    ["Key in the other", ["city"]],
    ["Keep", ["all rows of this table (left)"]],
  ]);
  await user.addStep("Drop nulls", [["region", true]]);
  await user.addStep("Drop columns", [["extra", true]]);
  await user.addStep("Distinct");
  await user.addStep("Sort", [
    ["Column", ["id"]],
    ["Order", ["descending"]],
  ]);
  const [header, first, ...others] = await readThreeWays(user);
  // The digits of qty are text, so the download has its exact form.
  assert.equal(header, 'town,id,unit.price,qty,note,"to""tal",size,note_regions,"region"');
  assert.equal(first, '"Lyon",1000,,,,,,"a","east"');
  assert.ok(others.length > 40 && others.length < 100);

  await user.addStep("Group and aggregate", [
    ["region", true],
    ["Add an aggregate"],
    ["Compute", ["maximum"]],
    ["Column", ["id"]],
  ]);
  await user.addStep("Sort", [["Column", ["region"]]]);
  await user.addStep("Select columns", [
    ["max_id", true],
    ["region", true],
  ]);
  await user.addStep("Limit", [["Number of rows", "1"]]);
  assert.deepEqual(await readThreeWays(user), ["max_id,region", "1000,east"]);
  await user.leave();
});

test("steps are previewed, edited, moved, removed and undone, and a failing one harms nothing", async () => {
  const user = await visit();
  await user.open("sales.csv", SALES);
  await user.addStep("Rename", [
    ["Column", ["id"]],
    ["New name", "n"],
  ]);
  await user.addStep("Filter", condition("n", "<", "50"));
  await user.see("50 rows");
  await user.page.getByRole("button", { name: /^1\. Rename/ }).click();
  await user.see("200 rows");

  await user.press("Edit step 2");
  await user.type("Value", "20");
  await user.press("Apply");
  await user.see("20 rows");

  await user.draftStep("Change type", [["Column", ["from"]]]);
  assert.match(await user.alert(), /cannot be converted.*Lyon/s);
  await user.press("Close");
  assert.equal(await user.page.locator(".step").count(), 3);

  await user.press("Move step 2 earlier");
  assert.match(await user.alert(), /no column “n”/);
  await user.sql("SELECT count(*) FROM sales_steps");
  assert.match(await user.alert(), /Step 1 of `sales_steps` fails/);
  await user.press("Undo");
  await user.page.locator(".sql-cell").waitFor({ state: "detached" });
  await user.press("Undo");
  await user.see("20 rows");
  await user.press("Remove step 2");
  await user.see("200 rows");
  await user.press("Undo");
  await user.see("20 rows");
  await user.press("Redo");
  await user.see("200 rows");

  await user.addStep("Split");
  await user.type("Name of the result", "train");
  await user.show("train");
  await user.press("Make a table of the other part");
  await user.show("train_rest");
  await user.sql(
    "SELECT count(*), count(DISTINCT n) FROM (SELECT n FROM train UNION ALL SELECT n FROM train_rest)",
  );
  assert.deepEqual(await user.rows(), [["200", "200"]]);
  await user.leave();
});
