// Random changes over two notebooks, beside a model of what each query must give.
import assert from "node:assert/strict";
import { test } from "node:test";
import { condition } from "./user.mjs";
import { visitWorkspace } from "./workspace.mjs";

/** More seeds, separated by commas, make a longer run. */
const SEEDS = (process.env.SEEDS ?? "1").split(",").map(Number);
const READERS = {
  Untitled: ["orders", "log", "doubled"],
  "Untitled 2": ["orders_steps", "journal", "csv.`orders.csv`"],
};
const query = (from) =>
  `SELECT coalesce(sum(${from.startsWith("csv") ? "try_cast(_c0 AS int)" : "n"}), 0) FROM ${from}`;
const csv = (values) => `n,label\n${values.map((value) => `${value},x\n`).join("")}`;

/** `rows` and `added` are those of the import, `file` its first file, and `log` the name of the managed table. */
function expected({ rows, added, file, least, log, logged }, from) {
  const sum = (values) => values && String(values.reduce((total, value) => total + value, 0));
  const orders = rows && [...rows, ...added];
  if (from === "orders") return sum(orders);
  if (from === "orders_steps") return sum(orders?.filter((value) => value > least) ?? null);
  if (from === "doubled") return log === "log" ? sum([...logged, ...logged]) : null;
  if (from.startsWith("csv")) return file === "orders.csv" ? sum(rows) : null;
  return from === log ? sum(logged) : null;
}

function actions(user, model, number) {
  const values = () => [number(100), number(100)];
  const command = async (text) => {
    const cell = await user.sql(text);
    await cell.getByText("Done.").waitFor();
    await user.press("Delete the cell", cell);
  };
  const renameFile = async () => {
    const name = model.file === "orders.csv" ? "sold.txt" : "orders.csv";
    await user.act(`file ${model.file}`, "Rename…");
    await user.dialog.getByLabel("New name").fill(name);
    await user.page.keyboard.press("Enter");
    await user.dialog.waitFor({ state: "detached" });
    model.file = name;
  };
  const drop = async (answer, dropped) => {
    if (!model.rows) {
      Object.assign(model, { rows: dropped, added: [], file: "orders.csv" });
      await user.pick(model.file, csv(dropped));
    } else {
      Object.assign(
        model,
        answer === "Replace" ? { rows: dropped, added: [] } : { added: [...model.added, ...dropped] },
      );
      await user.drop(model.file, csv(dropped), answer);
    }
    await user.selected.getByText(`${model.rows.length + model.added.length} rows`).waitFor();
  };
  return {
    replace: () => drop("Replace", values()),
    add: () => drop("Add its rows", values()),
    renameFile: () => model.rows && renameFile(),
    async delete() {
      if (model.added.length > 0) await drop("Replace", values());
      if (!model.rows) return;
      await user.act(`file ${model.file}`, "Delete…");
      await user.press("Delete", user.dialog);
      await user.panel.getByRole("button", { name: "orders", exact: true }).waitFor({ state: "detached" });
      model.rows = null;
    },
    async edit() {
      if (!model.rows) await drop("Replace", values());
      await user.press("Untitled", user.panel);
      model.least = number(100);
      await user.press("Edit step 1");
      await user.type("Value", String(model.least));
      await user.press("Apply");
      await user.page.locator(".step-form").waitFor({ state: "detached" });
    },
    insert: () =>
      command(`INSERT INTO ${model.log} VALUES (${model.logged[model.logged.push(number(100)) - 1]})`),
    async renameTable() {
      const from = model.log;
      model.log = from === "log" ? "journal" : "log";
      await command(`ALTER TABLE ${from} RENAME TO ${model.log}`);
    },
    restart: user.restart,
    reload: user.reload,
  };
}

for (const seed of SEEDS) {
  test(`every result that is not marked is right, and every table is there (seed ${seed})`, async () => {
    let state = seed;
    const number = (below) => {
      state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
      return Math.floor((state / 2 ** 32) * below);
    };
    const user = await visitWorkspace();
    const model = { rows: [5, 50], added: [], file: "orders.csv", least: 10, log: "log", logged: [1] };
    await user.open("orders.csv", csv(model.rows));
    await user.addStep("Filter", condition("n", ">", "10"));
    await user.sql("CREATE TABLE log AS SELECT 1 n; CREATE VIEW doubled AS SELECT 2 * n n FROM log");
    for (const [notebook, tables] of Object.entries(READERS)) {
      if (notebook !== "Untitled") await user.press("New notebook");
      for (const from of tables) await user.sql(query(from));
    }

    const all = Object.entries(actions(user, model, number));
    const shuffled = () =>
      all
        .map((action) => [number(1000), action])
        .sort(([a], [b]) => a - b)
        .map(([, action]) => action);
    const [done, seen] = [[], { current: 0, marked: 0 }];
    for (const [name, act] of [...shuffled(), ...shuffled()]) {
      done.push(name);
      await act();
      // A cell ends only once the page has caught up with all that came before it.
      await user.press("Delete the cell", await user.sql("SELECT 1"));
      const tables = await user.panel.locator(".entries .entry .label").allInnerTexts();
      const wanted = ["doubled", model.log, ...(model.rows ? ["orders"] : []), "orders_steps"];
      assert.deepEqual(tables, wanted, done.join());
      for (const [notebook, readers] of Object.entries(READERS)) {
        await user.press(notebook, user.panel);
        for (const from of readers) {
          const cell = user.cellWith(query(from));
          await cell.waitFor();
          const isMarked = (await cell.locator(".outdated").count()) > 0;
          seen[isMarked ? "marked" : "current"]++;
          if (isMarked && number(3) === 0) continue;
          if (isMarked) await user.run(cell);
          assert.equal(await user.value(cell), expected(model, from), `${from} after ${done}`);
          assert.equal(await cell.locator(".outdated").count(), 0, `${from} after ${done}`);
        }
      }
    }
    assert.ok(seen.marked > 10 && seen.current > seen.marked, JSON.stringify(seen));
    await user.leave();
  });
}
