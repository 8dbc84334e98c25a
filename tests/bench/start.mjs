// From a blank page in a new browser to the first result of a query, beside DuckDB-Wasm.
import assert from "node:assert/strict";
import { test } from "node:test";
import { alternate, best, printTable, ratio, seconds } from "./support/contest.mjs";
import { openDuckDB, openLab } from "./support/engines.mjs";

test("Cold start", async () => {
  const engines = { "Lab, 2 executors": () => openLab(2), DuckDB: () => openDuckDB(1) };
  const times = await alternate(engines, async (open) => {
    const engine = await open();
    const time = await seconds(async () => {
      await engine.start();
      assert.deepEqual((await engine.query("SELECT count(*) FROM range(1000)")).rows, [[1000]]);
    });
    await engine.close();
    return time;
  });
  printTable(
    ["Cold start", "Seconds", "Over DuckDB's"],
    Object.entries(times).map(([name, own]) => [name, best(own).toFixed(2), ratio(own, times.DuckDB)]),
  );
});
