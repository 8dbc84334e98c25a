// The notebook itself: its keys, its stale results, and what comes in and goes out.
import assert from "node:assert/strict";
import { test } from "node:test";
import { condition, visit } from "./user.mjs";

const PIXEL =
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==";

test("a notebook is written, run and rearranged by keyboard alone, and stale results say so", async () => {
  const user = await visit();
  const { page } = user;
  const keys = async (...pressed) => {
    for (const key of pressed) await page.keyboard.press(key);
  };
  const type = async (text) => {
    await page.locator(".cm-focused").waitFor();
    await page.keyboard.insertText(text);
  };
  const kinds = () =>
    page.locator(".cell").evaluateAll((all) => all.map((cell) => cell.ariaLabel.split(" ")[0]));

  await keys("Tab", "Enter");
  await page.locator(".adders :focus").waitFor();
  await keys("Tab", "Enter");
  await type("CREATE OR REPLACE TEMP VIEW few AS SELECT * FROM range(3)");
  await keys("Shift+Enter");
  await page.locator(".cell:nth-of-type(2) .cm-focused").waitFor();
  await type("SELECT count(*) FROM few");
  await keys("Control+Enter");
  const counting = await user.cell();
  assert.deepEqual(await user.rows(), [["3"]]);

  await keys("ArrowUp");
  await page.locator(".cell:nth-of-type(1) .cm-focused").waitFor();
  await keys("Escape", "a", "m", "Enter");
  await type("# Counting\n$x_1^2$ costs $5 or $6");
  await keys("Shift+Enter");
  await page.getByRole("heading", { name: "Counting" }).waitFor();
  await page.locator(".prose p", { hasText: "costs $5 or $6" }).locator("math msubsup").waitFor();
  await keys("Enter", "Control+End");
  await type(" LIMIT 2");
  await counting.getByText("Out of date: few has changed").waitFor();
  await keys("Control+Enter");
  await user.idle();
  assert.deepEqual(await page.locator(".outdated").allInnerTexts(), ["Out of date: few has changed"]);

  await keys("Escape", "Control+Shift+ArrowUp");
  assert.deepEqual(await kinds(), ["SQL", "Text", "SQL"]);
  await keys("j", "d", "d");
  assert.deepEqual(await kinds(), ["SQL", "SQL"]);
  await keys("z", "z");
  assert.deepEqual(await kinds(), ["Text", "SQL", "SQL"]);
  await keys("h");
  await page.getByRole("dialog", { name: "Keyboard shortcuts" }).waitFor();
  await keys("Escape");

  await user.press("Restart or clear");
  await user.press("Restart and run all");
  await counting.getByRole("cell", { name: "2", exact: true }).waitFor();
  assert.equal(await page.locator(".outdated").count(), 0);

  await user.sql("SELECT nothing");
  const last = await user.add("SQL");
  await user.write("SELECT 1");
  await user.press("Run all");
  await user.idle();
  assert.equal(await last.locator(".cell-foot").count(), 0, "a failure stops the cells after it");

  await user.type("Name of the notebook", "Counts");
  await user.press("Actions on the notebook Counts");
  await user.press("Duplicate");
  await user.press("New notebook");
  await user.see("Drop your files here");
  await user.press("Actions on the notebook Counts");
  await user.press("Delete");
  await user.press("Counts (copy)");
  assert.deepEqual(await page.locator(".book > .entry").allInnerTexts(), ["Counts (copy)", "Untitled"]);
  assert.equal((await kinds()).length, 5);
  await page.getByText("Saved", { exact: true }).waitFor();
  await page.reload();
  await page.locator(".cell:has(.saved) .prose td", { hasText: "2" }).waitFor();
  assert.equal(await page.locator(".grid").count(), 0, "nothing runs on loading");
  await user.leave();
});

test("a notebook from a file runs nothing, fetches nothing and shows no live HTML", async () => {
  const user = await visit();
  const { page } = user;
  const lure = new URL("lure.png", page.url()).href;
  const asked = [];
  await page.context().route(lure, (route) => route.fulfill({ body: Buffer.from(PIXEL, "base64") }));
  page.context().on("request", (request) => request.url().includes("lure") && asked.push(request.url()));
  const html = `<script>window.ran = 1</script><img src="x" onerror="window.ran = 1"><iframe src="${lure}"></iframe>
    <style>@import "${lure}"; main { display: none }</style><p class="drop" style="background: url(${lure})">kept</p>
    <a href="javascript:window.ran = 1">link</a><img srcset="${lure}"><svg><image href="${lure}"/></svg><form><input></form>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" onload="top.ran = 1"><image href="${lure}"/></svg>`;
  const shown = (data) => ({ output_type: "display_data", data });
  const chain = { name: "even", source: "numbers", steps: [{ limit: "2" }] };
  const cells = [
    {
      cell_type: "markdown",
      source: `# Visit\n\n${html.replaceAll(/\n */g, "")}\n\n![remote](${lure}) ![attached](attachment:a.png)`,
      attachments: { "a.png": { "image/png": PIXEL } },
    },
    {
      cell_type: "code",
      source: "%%sql\nCREATE TEMP VIEW made AS SELECT 1",
      outputs: [
        shown({ "text/html": html }),
        shown({ "image/svg+xml": svg }),
        shown({ "application/javascript": "ran = 1" }),
      ],
    },
    {
      cell_type: "code",
      source: "",
      metadata: { etincelle: { kind: "steps", spec: chain, waiting: false } },
    },
  ];
  await user.sql("CREATE TEMP VIEW numbers AS SELECT * FROM range(5)");
  await user.pick("broken.ipynb", '{"cells": [');
  assert.match(await user.alert(), /broken\.ipynb could not be opened.*line 1/s);
  await user.pick("visit.ipynb", JSON.stringify({ nbformat: 4, cells }));
  await user.see("Nothing in it runs until you run it");
  await page.locator(".output").getByText("kept").waitFor();
  await page.waitForFunction(() => document.querySelector("img[alt=attached]")?.naturalWidth === 1);

  const live =
    ".prose :is(script, style, iframe, svg, form, input, [onerror], [style], [srcset], .drop, [href^=java])";
  assert.equal(await page.locator(live).count(), 0);
  const tables = await user.sql("SHOW TABLES");
  assert.deepEqual(
    (await user.rows(tables)).map((row) => row[1]),
    ["numbers"],
  );
  assert.deepEqual([await page.evaluate(() => window.ran), asked], [undefined, []]);

  await page.getByRole("button", { name: /^Load the image from .*remote/ }).click();
  await page.waitForFunction(() => document.querySelector("img[alt=remote]")?.naturalWidth === 1);
  await user.press("Run all");
  await user.idle();
  assert.deepEqual(
    (await user.rows(tables)).map((row) => row[1]),
    ["even", "made", "numbers"],
  );
  await user.leave();
});

test("HTML, quotes and backticks stay text in the grid, a chart and the exported program", async () => {
  const user = await visit();
  const { page } = user;
  const column = `<i>"it's" \`a\`.b`;
  const value = `<img src=x onerror="window.ran=1">"""'\`\\`;
  const file = `<b>"it's" \`x\`.csv`;
  const field = (text) => `"${text.replaceAll('"', '""')}"`;
  await user.pick(file, `${field(column)},n\n${field(value)},1\n${field(value)},2\nplain,3\n`);
  assert.deepEqual((await user.rows())[0], [value, "1"]);
  assert.equal(await page.locator(".grid .name").first().textContent(), column);
  await page.getByRole("complementary").getByText(file).waitFor({ state: "attached" });

  await user.addStep("Filter", condition(column, "=", value));
  await user.press("Chart", user.selected);
  const chart = page.locator(".chart-cell");
  await chart.locator("svg text", { hasText: "<img src" }).first().waitFor();
  await chart.locator("svg text", { hasText: column }).first().waitFor();
  const query = await user.sql(
    `SELECT max(\`${column.replaceAll("`", "``")}\`) AS \`"""\` FROM b_it_s_x_steps`,
  );
  assert.deepEqual(await user.rows(query), [[value]]);
  assert.equal(await page.locator("main :is(i, b, img)").count(), 0);

  const [program, notebook] = [await user.export("py"), await user.export("ipynb")];
  await user.pick("again.ipynb", notebook);
  await user.see("Nothing in it runs until you run it");
  await page.locator(".sql-cell .prose td").getByText(value).waitFor();
  assert.equal(await page.locator(".steps-cell, .chart-cell, .sql-cell").count(), 3);

  // With the lab's own tables gone, the program has to read the file itself.
  await user.press("New notebook");
  await user.sql("DROP VIEW b_it_s_x_steps; DROP VIEW b_it_s_x");
  await user.pick("program.py", program);
  await user.see("Nothing in it runs until you run it");
  await user.press("Run all");
  await user.idle();
  assert.deepEqual(await page.locator(".traceback").allInnerTexts(), []);
  const printed = await page.locator(".printed").allInnerTexts();
  assert.ok(printed[0].includes(`|${column}`) && !printed[0].includes("plain"), printed[0]);
  assert.ok(printed.at(-1).includes(`|${value}|`), printed.at(-1));
  assert.equal(await page.evaluate(() => window.ran), undefined);
  await user.leave();
});
