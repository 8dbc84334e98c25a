// Charts and profiles in the page. Their numbers are tested in tests/python/test_charts.py.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { visit } from "./user.mjs";

const NAME = "<b>a.b[0]</b> \"q\" 'r' `s` \\n";
const VALUE = `<img src=x onerror="document.title='run'"> \`\${x}\` '`;
const quoted = (text) => `\`${text.replaceAll("`", "``")}\``;

/** Waits for a drawing with this summary, and gives its texts. */
async function drawn(cell, summary) {
  const drawing = cell.getByRole("img", { name: summary });
  await drawing.locator("svg").waitFor();
  return drawing.locator("svg text").allTextContents();
}

async function download(user, format, cell) {
  const [file] = await Promise.all([user.page.waitForEvent("download"), user.press(format, cell)]);
  return fs.readFileSync(await file.path());
}

test("a large result is charted in every kind, profiled and downloaded", async () => {
  const user = await visit();
  const fetched = () =>
    user.page.evaluate(() => performance.getEntriesByName(new URL("page/charts.js", location).href).length);
  const query =
    await user.sql(`SELECT if(id % 4 = 0, 'east', 'west') AS region, nullif(id % 1000, 7) / 10 AS price,
    sqrt(id) AS weight FROM range(100000)`);
  await user.press("Profile", query);
  const price = query.getByRole("listitem").filter({ hasText: "price" });
  assert.deepEqual(
    [await user.metric("Nulls", price), await user.metric("Maximum", price)],
    ["100 (0.1%)", "99.9"],
  );
  assert.equal(await fetched(), 0);

  await user.press("Chart", query);
  const cell = user.page.locator(".chart-cell");
  assert.ok((await drawn(cell, "Bar chart: Mean of price by region")).includes("east"));
  assert.equal(await fetched(), 1);
  await user.see("Left out: 100 rows where “price” is null.");
  await user.choose("Y", "(number of rows)", cell);
  await drawn(cell, "Values from 25,000 (east) to 75,000 (west)");
  await cell.locator(".mark-rect path").first().hover();
  assert.deepEqual(await cell.locator(".chart-tip dd").allTextContents(), ["west", "75,000"]);

  const kinds = {
    Line: "Line chart",
    Scatter: "Scatter plot",
    Box: "Box plot",
    Heatmap: "Heatmap",
    Histogram: "Histogram",
  };
  for (const [kind, summary] of Object.entries(kinds)) {
    await user.press(kind, cell);
    await drawn(cell, summary);
    await user.idle();
  }
  await user.choose("X", "weight", cell);
  await drawn(cell, "Histogram: Number of rows by weight");
  assert.match(String(await download(user, "SVG", cell)), /^<svg.*Intervals of 10 for “weight”/s);
  const png = await download(user, "PNG", cell);
  assert.deepEqual([png.toString("latin1", 1, 4), png.readUInt32BE(16)], ["PNG", 1680]);
  await user.leave();
});

test("names and values stay text in charts, in their images and in their program", async () => {
  const user = await visit();
  const { page } = user;
  const value = `decode(unhex('${Buffer.from(VALUE).toString("hex")}'), 'UTF-8')`;
  const query = await user.sql(`SELECT if(id = 0, 'constructor', ${value}) AS ${quoted(NAME)} FROM range(3)`);
  await user.press("Profile", query);
  await query.locator(".profile").getByText(VALUE, { exact: true }).first().waitFor();
  await user.press("Chart", query);
  const cell = page.locator(".chart-cell");
  const texts = await drawn(cell, `2 (${VALUE})`);
  assert.ok(texts.includes(NAME) && texts.includes("constructor"), texts.join("|"));
  assert.ok(texts.some((text) => text.startsWith("<img src=x")));
  await cell.locator(".mark-rect path").first().hover();
  assert.deepEqual(await cell.locator(".chart-tip > *").allTextContents(), [
    NAME,
    VALUE,
    "Number of rows",
    "2",
  ]);

  const tags = await page.evaluate(
    (svg) => {
      const image = new DOMParser().parseFromString(svg, "image/svg+xml");
      return [...new Set([...image.querySelectorAll("*")].map((element) => element.tagName))].sort();
    },
    String(await download(user, "SVG", cell)),
  );
  assert.deepEqual(tags, ["g", "line", "path", "rect", "svg", "text"]);

  const program = JSON.parse(await user.export("ipynb")).cells.at(-1).source;
  const run = await user.python(
    `${[program].flat().join("")}\nspark.range(9).plot.hist(bins=3, title="<i>x</i>")`,
  );
  await user.idle();
  assert.deepEqual(await run.locator(".traceback").allInnerTexts(), []);
  assert.ok((await drawn(run, "Histogram")).includes("<i>x</i>"));
  assert.ok((await run.locator(".printed").innerText()).includes(`|${VALUE}|2`));
  assert.equal(await page.locator("main :is(img[src=x], b, i)").count(), 0);
  await user.leave();
});

test("a saved figure is drawn in the reader's language, and a saved specification is not run", async () => {
  const user = await visit({ locale: "fr-FR" });
  const figure = JSON.parse(
    fs.readFileSync(new URL("../../crates/common/charts/tests/fixtures/figure-v1.json", import.meta.url)),
  );
  const requests = [];
  user.page.on("request", (request) => requests.push(request.url()));
  const outputs = [
    {
      "application/vnd.vegalite.v5+json": { data: { url: "bait.json" }, mark: "bar" },
      "text/plain": "foreign",
    },
    { "application/vnd.etincelle.chart+json": { ...figure, version: 2 } },
    { "application/vnd.etincelle.chart+json": { ...figure, layout: {} } },
  ].map((data) => ({ output_type: "display_data", metadata: {}, data }));
  const cells = [{ cell_type: "code", source: "pass", metadata: {}, execution_count: 1, outputs }];
  await user.pick("gift.ipynb", JSON.stringify({ nbformat: 4, nbformat_minor: 4, metadata: {}, cells }));
  const texts = await drawn(user.page, "Diagramme en barres");
  assert.ok(texts.includes("10\u202f000") && texts.includes("févr."), texts.join("|"));
  await user.see("foreign");
  await user.see("version 2");
  assert.deepEqual(
    requests.filter((url) => url.includes("bait")),
    [],
  );
  await user.leave();
});
