// The reference, Shift+Tab, the help beside a completion, and the panel of variables.
import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./user.mjs";

/** A visit that notes which of Python's files are asked for. */
async function watchedVisit(options) {
  const fetched = new Set();
  const note = (request) => fetched.add(request.url().match(/\/python\/([\w.]+)$/)?.[1]);
  return { user: await visit({ before: (context) => context.on("request", note), ...options }), fetched };
}

async function explain(user, text) {
  await user.write(text);
  await user.page.keyboard.press("Shift+Tab");
  const tooltip = user.page.locator(".help-tooltip");
  const shown = await tooltip.innerText();
  await user.page.keyboard.press("Escape");
  await tooltip.waitFor({ state: "detached" });
  return shown;
}

test("the reference is searched, and its examples run as they are shown", async () => {
  const { user, fetched } = await watchedVisit();
  const { page } = user;
  assert.ok(!fetched.has("help.json"));
  await user.press("Reference");
  const panel = page.getByRole("region", { name: "Reference" });
  const look = async (query, first) => {
    await panel.getByRole("searchbox").fill(query);
    await panel.locator(`.help-topic:first-of-type .name:text-is("${first}")`).waitFor();
    return panel.locator(".help-topic").first();
  };
  await look("df.withColumn(", "DataFrame.withColumn");
  await look("rdd join", "RDD.join");
  await look("Médiane", "median");
  await panel.getByRole("searchbox").fill("<img src=x> zzz");
  await panel.getByText("Nothing has all these words").waitFor();

  const topic = await look("regexp_extract", "regexp_extract");
  await topic.locator("summary").click();
  await user.press("Add to the notebook", topic.locator("[data-language=sql]"));
  await user.run();
  assert.deepEqual(await user.rows(), [["12"]]);
  assert.ok(!fetched.has("pyodide.mjs"));

  const example = topic.locator("[data-language=python]");
  await user.press("Add to the notebook", example);
  await user.run();
  const printed = await user.selected.locator(".printed").innerText();
  assert.equal(printed.trim(), await example.locator("pre").last().innerText());

  await user.python("help(spark.range(1).dropna)");
  await user.see("Leaves out rows with a null or NaN.");
  await user.python("people = spark.range(1)\npeople.fillna?");
  await user.see("Puts a value in place of nulls");
  await user.leave();
});

test("Shift+Tab and completion explain names, and Shift+Tab still unindents", async () => {
  const { user, fetched } = await watchedVisit();
  const { page } = user;
  await user.add("SQL");
  assert.match(await explain(user, "SELECT UPPER(year"), /^upper\(text\)\s+In upper case/);

  await user.add("Python");
  const imports = "from pyspark.sql import functions as F\nfrom pyspark.ml.clustering import KMeans\n";
  for (const [typed, expected] of [
    ["spark.read.csv('a').join(other, ", /^DataFrame\.join\(other, on=None, how=None\)/],
    ["spark.range(1).select(F.lag", /^lag\(col, offset=1, default=None\)/],
    ["(F.col('a') + 1).alias(", /^Column\.alias/],
    ["KMeans(k=", /k=2\s/],
    ["KMeans().fit(df).clusterCenters", /^KMeansModel\.clusterCenters\(\)/],
    ["double(", /^No help for this name/],
  ]) {
    assert.match(await explain(user, imports + typed), expected);
  }

  await user.write("sc.parallelize([]).");
  await page.keyboard.type("glo");
  await page.getByRole("option", { name: /^glom/ }).waitFor();
  await page.keyboard.press("ArrowDown");
  assert.match(await page.locator(".cm-completionInfo").innerText(), /Turns each partition into one list/);

  await user.write("if True:\n    ");
  await page.keyboard.press("Shift+Tab");
  assert.equal(await user.selected.locator(".cm-line").last().textContent(), "");
  assert.ok(!fetched.has("pyodide.mjs"));

  await user.write('def double(n, times=2):\n    "Twice <b>n</b>."');
  await user.run();
  await user.add("Python");
  assert.match(await explain(user, "double("), /^double\(n, times=2\)\s+Twice <b>n<\/b>\./);
  await user.leave();
});

test("the variables follow the cells, without loading Python or counting as a run", async () => {
  const { user, fetched } = await watchedVisit();
  const { page } = user;
  await user.press("Variables");
  const panel = page.getByRole("region", { name: "Variables" });
  await panel.getByText("No variable yet").waitFor();
  assert.ok(!fetched.has("pyodide.mjs"));
  const listed = async (source) => {
    await user.python(source);
    await user.idle();
    await panel.locator(".variables:not(.behind)").waitFor();
    return (await panel.locator(".variable").allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim());
  };

  assert.deepEqual(await listed("import os\ndf = spark.range(3)\nwords = ['<b>', 2]\n41 + 1"), [
    "df DataFrame · 1 column id",
    "words list · 2 items ['<b>', 2]",
  ]);
  await panel.getByText("df", { exact: true }).click();
  await panel.getByText("bigint").waitFor();
  assert.deepEqual(await listed("del df, words\nlast = _\n1 / 0"), ["last int 42"]);
  assert.match(await user.selected.innerText(), /<cell 2>/);

  await user.press("Jobs");
  await panel.waitFor({ state: "detached" });
  await user.press("Variables");
  await panel.getByText("last").waitFor();
  await user.selected.focus();
  await page.keyboard.type("00");
  await panel.getByText("No variable yet").waitFor();
  await user.leave();
});
