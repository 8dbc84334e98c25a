// Tables last, and a result says when what it read has changed.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { condition } from "./user.mjs";
import { visitWorkspace } from "./workspace.mjs";

const ORDERS = "id,amount\n1,10\n2,20\n";
const SUM = "SELECT sum(amount) FROM orders";

test("tables, views and chains survive a reload, a restart and the archive", async () => {
  const user = await visitWorkspace();
  await user.open("sales.csv", ORDERS);
  await user.addStep("Filter", condition("id", ">", "1"));
  await user.python('spark.range(40_000).write.saveAsTable("orders")');
  await user.sql("CREATE DATABASE shop; CREATE VIEW shop.few AS SELECT * FROM orders WHERE id < 3");
  await user.act("file sales.csv", "Rename…");
  await user.dialog.getByLabel("New name").fill("sales.json");
  await user.page.keyboard.press("Enter");
  await user.panel.getByText("sales.json").waitFor();
  await user.sql("CREATE TEMP VIEW old AS SELECT 1; ALTER VIEW old RENAME TO new");
  await user.restart();
  assert.equal(await user.value(await user.sql("SELECT * FROM new")), "1");
  assert.equal(await user.value(await user.sql("SELECT * FROM old")), null);

  await user.press("New notebook");
  await user.reload();
  await user.python('spark.range(5).write.mode("append").saveAsTable("orders")');
  const counts = ["orders", "shop.few", "sales_steps"].map((table) => `(SELECT count(*) FROM ${table})`);
  assert.deepEqual(await user.rows(await user.sql(`SELECT ${counts}`)), [["40005", "6", "1"]]);
  await user.press("Saved");
  const [download] = await Promise.all([
    user.page.waitForEvent("download"),
    user.press("Export the workspace"),
  ]);
  const archive = fs.readFileSync(await download.path());
  await user.leave();

  const other = await visitWorkspace();
  await other.pick(download.suggestedFilename(), archive);
  await other.see("was imported");
  await other.press("New notebook");
  assert.deepEqual(await other.rows(await other.sql(`SELECT ${counts}`)), [["40005", "6", "1"]]);

  await other.python('spark.range(7).write.parquet("spark-warehouse/earlier")');
  await other.panel.getByRole("button", { name: /^Take up earlier/ }).click();
  await other.show("earlier");
  await other.selected.getByText("7 rows").waitFor();
  await other.leave();
});

test("a file whose name is in use is replaced or added to, and one press reruns what depends on it", async () => {
  const user = await visitWorkspace();
  await user.open("orders.csv", ORDERS);
  await user.sql(SUM);
  await user.sql("CREATE TABLE log (n INT)");
  await user.sql("INSERT INTO log SELECT count(*) FROM orders");
  await user.press("New notebook");
  await user.python('total = sum(int(line.split(",")[1]) for line in open("orders.csv").readlines()[1:])');
  await user.python('print("total", total)');
  await user.see("total 30");

  await user.pick("orders.csv", "id,amount\n1,100\n");
  await user.dialog.getByText(/SQL cell 2 \(Untitled\).*Python cell 2/).waitFor();
  await user.press("Replace", user.dialog);
  await user.marked(user.cellWith('print("total", total)'), "total has changed");
  await user.press("Rerun what depends on it");
  await user.see("total 100");
  await user.idle();
  await user.press("Untitled");
  assert.equal(await user.value(user.cellWith(SUM)), "100");
  assert.equal(
    await user.value(await user.sql("SELECT count(*) FROM log")),
    "1",
    "nothing is inserted twice",
  );

  await user.drop("orders.csv", "id,price\n3,5\n", "Add its rows");
  await user.dialog.getByText(/lacks amount, and also has price/).waitFor();
  await user.press("Cancel", user.dialog);
  await user.drop("orders.csv", "amount;id\n5;3\n", "Add its rows");
  await user.marked(user.cellWith(SUM), "orders has changed");
  await user.reload();
  await user.marked(user.cellWith(SUM), "orders has changed");
  await user.run(user.cellWith(SUM));
  assert.equal(await user.value(user.cellWith(SUM)), "105");

  await user.act("file orders_2.csv", "Delete…");
  await user.dialog.getByText(/SQL cell 2/).waitFor();
  await user.press("Delete", user.dialog);
  await user.marked(user.cellWith(SUM), "orders has changed");
  await user.act("file orders.csv", "Delete…");
  await user.press("Delete", user.dialog);
  await user.marked(user.cellWith(SUM), "orders is gone");
  await user.pick("orders.csv", ORDERS);
  await user.marked(user.cellWith(SUM), "orders has changed");
  await user.leave();
});

test("the preview of a step follows its import's options", async () => {
  const user = await visitWorkspace();
  await user.open("days.csv", "id,day\n1,01/02/2024\n2,03/04/2024\n");
  await user.addStep("Filter", condition("id", "=", "1"));
  await user.addStep("Drop columns", [["id", true]]);
  const chain = await user.cell();
  await chain.getByRole("button", { name: /^1\. Filter/ }).click();
  await chain.getByText("After step 1").waitFor();
  assert.deepEqual(await user.rows(chain), [["1", "2024-02-01"]]);
  await user.act("table days", "Import options");
  await user.choose("Dates", "month/day", user.dialog);
  await user.dialog.getByRole("cell", { name: "2024-01-02" }).waitFor();
  await user.press("Apply", user.dialog);
  await chain.getByRole("cell", { name: "2024-01-02" }).waitFor();
  await chain.getByText("After step 1").waitFor();
  await user.leave();
});

test("a chain has one owner, and its readers hear of a rename, a deletion and a missing input", async () => {
  const user = await visitWorkspace();
  const COUNT = "SELECT count(*) FROM orders_steps";
  await user.open("orders.csv", ORDERS);
  await user.addStep("Filter", condition("id", ">", "1"));
  await user.act("notebook Untitled", "Duplicate");
  await user.press("Edit step 1");
  await user.type("Value", "0");
  await user.press("Apply");
  await user.see("now make orders_steps_2");
  await user.press("New notebook");
  await user.sql(COUNT);
  for (const notebook of ["Untitled", "Untitled (copy)"]) {
    await user.press(notebook, user.panel);
    await user.reload();
    await user.press("Untitled 2", user.panel);
    await user.run(user.cellWith(COUNT));
    assert.equal(await user.value(user.cellWith(COUNT)), "1");
  }
  assert.equal(await user.value(await user.sql(`${COUNT}_2`)), "2");

  await user.press("Untitled", user.panel);
  await user.type("Name of the result", "large");
  await user.see("These depend on it: SQL cell 1 (Untitled 2).");
  await user.press("Untitled (copy)", user.panel);
  await user.page.locator(".steps-cell").hover();
  await user.press("Delete the cell");
  await user.see("These depend on it: SQL cell 2 (Untitled 2).");
  await user.press("Untitled 2", user.panel);
  await user.marked(user.cellWith(COUNT), "orders_steps is gone");
  await user.marked(user.cellWith(`${COUNT}_2`), "orders_steps_2 is gone");

  await user.python("df = spark.range(4)");
  await user.python('df.createOrReplaceTempView("four")');
  await user.sql("SELECT max(id) FROM four");
  await user.reload();
  const reader = user.cellWith("SELECT max(id) FROM four");
  await user.marked(reader, "four is gone");
  await user.run(reader);
  await reader.getByText("four is made by Python cell 4.").waitFor();
  await user.press("Run it with what it needs, then this cell", reader);
  await user.idle();
  assert.deepEqual([await user.value(reader), await reader.locator(".outdated").count()], ["3", 0]);
  await user.leave();
});
