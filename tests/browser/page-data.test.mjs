// Bringing data in, looking at it, and what happens when things go wrong.
import assert from "node:assert/strict";
import { test } from "node:test";
import { condition, visit } from "./user.mjs";

const PETS = "name,legs\nRex,4\nTweety,2\n<b>Nemo</b>,\n";

test("files are dropped or picked, and a broken one changes nothing", async () => {
  const user = await visit();
  const { page } = user;
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "Mes bêtes.csv"));
    return transfer;
  }, PETS);
  await page.dispatchEvent("footer", "drop", { dataTransfer });
  await user.see("3 rows · 2 columns");
  const pets = [
    ["Rex", "4"],
    ["Tweety", "2"],
    ["<b>Nemo</b>", "NULL"],
  ];
  assert.deepEqual(await user.rows(), pets);
  assert.deepEqual(await page.locator(".grid .type").allInnerTexts(), ["string", "int"]);

  await user.open("lines.jsonl", '{"a": 1}\n{"a": 2, "b": [true]}\n');
  assert.deepEqual(await user.rows(), [
    ["1", "NULL"],
    ["2", "[true]"],
  ]);
  await user.open("codes.csv", "a;b\nx;y\nz;t\n");
  await user.press("Import options");
  await user.choose("First line", "data");
  await user.press("Apply");
  await page.locator(".steps-cell.selected").getByText("3 rows · 2 columns").waitFor();
  await user.press("Actions on the table codes");
  await user.press("Remove this table");
  await user.open("ragged.csv", "a,b\n1,2\n3,4\n5\n6,7\n");
  assert.match(await page.locator(".warnings").innerText(), /line 4/i);

  await user.pick("broken.json", '[\n{"a": 1},\n{"a": oops}\n]');
  assert.match(await user.alert(), /broken\.json.*line 3/is);
  assert.deepEqual(await page.locator(".entries .entry").allInnerTexts(), ["lines", "mes_betes", "ragged"]);
  await user.show("mes_betes");
  await user.see("3 rows · 2 columns");
  assert.deepEqual(await user.download(), PETS.trimEnd().split("\n"));
  await user.leave();
});

test("every sample opens, and is credited", async () => {
  const user = await visit();
  const samples = user.page.locator(".sample");
  await samples.first().waitFor();
  for (let index = 0; index < 6; index++) {
    assert.match(await samples.nth(index).getByRole("link").getAttribute("href"), /^https:/);
    await samples.nth(index).getByRole("button").click();
    assert.match(await user.page.locator(".cell").nth(index).locator(".size").innerText(), /^[\d,]{3,} rows/);
    await user.press("Samples");
  }
  await user.leave();
});

test("the grid reaches any of two million rows, and draws few of them", async () => {
  const user = await visit();
  await user.sql("SELECT id FROM range(1000000000000)");
  await user.see("Over 10,000 rows");
  await user.sql("SELECT id, id * 2 AS twice FROM range(2000000)");
  await user.press("Count and show all");
  await user.see("2,000,000 rows");
  const grid = user.selected.getByRole("table");
  await grid.press("End");
  assert.deepEqual((await user.rows()).at(-1), ["1999999", "3999998"]);

  await grid.evaluate((element) => element.scrollTo(0, element.scrollHeight / 2));
  await user.page
    .getByRole("rowheader", { name: /^1,000,0/ })
    .first()
    .waitFor();
  const middle = await user.rows();
  assert.ok(middle.length < 40);
  await grid.press("ArrowDown");
  assert.deepEqual((await user.rows())[0], middle[1]);
  await user.leave();
});

test("the page follows the browser's language and theme, and both can be switched", async () => {
  const user = await visit({ locale: "fr-FR", colorScheme: "dark" });
  const root = user.page.locator("html");
  await user.open("pets.csv", PETS);
  await user.see("3 lignes · 2 colonnes");
  assert.deepEqual([await root.getAttribute("lang"), await root.getAttribute("data-theme")], ["fr", "dark"]);
  await user.draftStep("Filtrer", [
    ["Colonne", ["legs"]],
    ["Valeur", "deux"],
  ]);
  assert.match(await user.alert(), /ne convient pas à la colonne/);

  await user.press("English");
  assert.match(await user.alert(), /does not suit the column “legs”/);
  await user.press("Light theme");
  await user.page.reload();
  await user.page.getByRole("button", { name: "Run all" }).waitFor();
  assert.equal(await root.getAttribute("data-theme"), "light");
  await user.leave();
});

test("a host without the headers gets threads from the service worker, else one thread and a notice", async () => {
  const helped = await visit({ isolated: false });
  assert.match(await helped.page.getByRole("status").innerText(), /\d executors/);
  await helped.leave();

  const before = (context) => context.addInitScript(() => delete Navigator.prototype.serviceWorker);
  const alone = await visit({ isolated: false, before });
  assert.match(await alone.page.getByRole("status").innerText(), /one thread/);
  await alone.sql("SELECT sum(id) FROM range(101)");
  assert.deepEqual(await alone.rows(), [["5050"]]);
  await alone.leave();
});

test("after a crash the page says so, and files and steps are intact", async () => {
  const user = await visit();
  await user.open("pets.csv", PETS);
  await user.addStep("Filter", condition("legs", ">", "2"));
  await user.rows();
  await user.add("SQL");
  const driver = user.page.workers().findLast((worker) => worker.url().endsWith("/driver.js"));
  await driver.evaluate(async () => {
    const { Engine } = await import(new URL("wasm/driver.js", location.href));
    Engine.prototype.request = Engine.prototype.rehearseCrash;
  });
  await user.sql("SELECT name FROM pets_steps");
  await user.see("The engine crashed");
  await user.see("The engine has restarted");
  await user.sql("SELECT name FROM pets_steps");
  assert.deepEqual(await user.rows(), [["Rex"]]);
  await user.show("pets_steps");
  await user.see("legs > 2");
  assert.deepEqual(await user.rows(), [["Rex", "4"]]);
});
