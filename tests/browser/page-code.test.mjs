// SQL and Python cells, and the jobs that they cause.
import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./user.mjs";

const PETS = "name,number of legs\nRex,4\nTweety,2\n";

test("SQL is completed, and a mistake is underlined where it is", async () => {
  const user = await visit();
  const { page } = user;
  await user.open("pets.csv", PETS);
  await user.sql("SELECT '🐕',\n  nmae FROM pets");
  assert.match(await user.alert(), /Unknown column \(line 2, column 3\)/);
  assert.equal(await page.locator(".cm-lintRange-error").innerText(), "nmae");

  await user.write("SELECT * FROM ");
  for (const [typed, option] of [
    ["pe", "pets"],
    [" WHERE ab", "abs"],
    ["(num", "number of legs"],
  ]) {
    await page.keyboard.type(typed);
    await user.selected
      .getByRole("option", { name: new RegExp(`^${option}`) })
      .first()
      .click();
  }
  await page.keyboard.type(") > 2");
  await page.keyboard.press("ControlOrMeta+Enter");
  assert.deepEqual(await user.rows(), [["Rex", "4"]]);

  await user.sql(
    "CREATE TEMP VIEW birds AS SELECT name FROM pets WHERE name LIKE 'T%';\nSELECT nmae FROM birds",
  );
  assert.match(await user.alert(), /line 2, column 8/);
  await user.show("birds");
  assert.deepEqual(await user.rows(), [["Tweety"]]);
  await user.leave();
});

test("long work shows its progress, leaves the page usable and can be cancelled", async () => {
  const user = await visit();
  await user.add("SQL");
  await user.write("SELECT max(sha2(string(id), 256)) FROM range(0, 100000000000, 1, 8)");
  await user.start();
  await user.page.getByText("0 / 8 tasks").waitFor();
  await user.press("Watch in Jobs");
  await user.page.locator("rect.task.running").first().waitFor();
  await user.press("Cancel");
  assert.equal(await user.alert(), "Cancelled");
  await user.sql("SELECT 1 + 1");
  assert.deepEqual(await user.rows(), [["2"]]);
  await user.leave();
});

test("Python cells stream their output, stop, and share tables with the page", async () => {
  const user = await visit();
  await user.open("pets.csv", PETS);
  const looping = await user.python("kept = 41\nprint('started')\nwhile True: pass");
  await looping.getByRole("log").getByText("started").waitFor();
  await user.press("Stop");
  assert.match(await user.alert(), /KeyboardInterrupt/);

  assert.equal(await (await user.python("kept + 1")).locator(".value").innerText(), "42");
  await user.python("dogs = spark.table('pets').limit(1)\ndogs.createTempView('dogs')\ndogs");
  assert.deepEqual(await user.rows(), [["Rex", "4"]]);
  await user.show("dogs");
  assert.equal(await user.selected.locator(".size").innerText(), "1 row · 2 columns");

  await user.add("Python");
  await user.write("from pyspark.sql import functions as F\n");
  for (const [typed, option] of [
    ["dogs.groupB", "groupBy"],
    ["('na", "name"],
    ["').ag", "agg"],
    ["(F.count_dist", "count_distinct"],
    ["('name').ali", "alias"],
  ]) {
    await user.page.keyboard.type(typed);
    await user.selected
      .getByRole("option", { name: new RegExp(`^${option}`) })
      .first()
      .click();
  }
  await user.page.keyboard.type("('n'))");
  await user.run();
  assert.deepEqual(await user.rows(), [["Rex", "1"]]);
  await user.leave();
});

test("an executor killed during a job changes nothing but the job's story", async () => {
  const user = await visit();
  const { page } = user;
  await user.press("Jobs");
  await user.choose("Executors", "2");
  await user.choose("Slow tasks down", "+ 1.0 s");
  await user.add("SQL");
  await user.write("SELECT id % 2 AS odd, count(*) FROM range(0, 1000000, 1, 8) GROUP BY odd");
  await user.start();
  await page.locator("rect.task.series-0").nth(1).waitFor();
  await user.press("Kill executor 1");
  await page.locator(".chart").getByText("killed").waitFor();
  await user.choose("Slow tasks down", "no");
  assert.deepEqual((await user.rows()).sort(), [
    ["0", "500000"],
    ["1", "500000"],
  ]);

  await user.press("Close Jobs");
  await user.press("1 job");
  assert.equal(await page.locator("rect.stage").count(), 2);
  assert.match(await page.getByRole("region", { name: "Stages", exact: true }).innerText(), /1,000,000 rows/);
  assert.ok((await page.locator("rect.task.series-0, rect.task.lost").count()) > 8);
  await user.leave();
});

test("a second action on an RDD skips its shuffle, and its cache is listed", async () => {
  const user = await visit();
  const { page } = user;
  const cell = await user.python(`pairs = sc.parallelize(range(100), 4).map(lambda n: (n % 10, n))
totals = pairs.reduceByKey(lambda a, b: a + b, 2).setName("totals").cache()
totals.count(), totals.lookup(3)`);
  assert.equal(await cell.locator(".value").innerText(), "(10, [480])");
  await user.press("Jobs");
  await page.locator("rect.stage.skipped").waitFor();
  assert.match(await page.getByRole("region", { name: "Storage" }).innerText(), /totals\s+2 \/ 2\s+10\s/);
  await user.leave();
});
