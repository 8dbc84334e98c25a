// Loading TPC-H's largest table from a CSV file, beside DuckDB-Wasm.
import fs from "node:fs";
import { test } from "node:test";
import { alternate, best, options, printTable, ratio } from "./support/contest.mjs";
import { openDuckDB, openLab } from "./support/engines.mjs";
import { assertSameRows, tables } from "./support/tpch.mjs";

const TOTALS = `SELECT count(*), sum(l_orderkey), sum(l_extendedprice), max(l_shipdate), sum(length(l_comment))
  FROM lineitem`;

test("Loading a CSV file", async () => {
  const { lineitem } = tables(options.tiny ? 0.01 : 0.5);
  const engines = { lab: await openLab(2), peer: await openDuckDB(2) };
  for (const engine of Object.values(engines)) await engine.start();
  const times = await alternate(engines, (engine) => engine.load(...lineitem));
  assertSameRows((await engines.lab.query(TOTALS)).rows, (await engines.peer.query(TOTALS)).rows);
  const row = async (title, name) => [
    title,
    best(times[name]).toFixed(2),
    ratio(times[name], times.peer),
    await engines[name].peakMegabytes(),
  ];
  printTable(
    [`${Math.round(fs.statSync(lineitem[1]).size / 1e6)} MB`, "Seconds", "Over DuckDB's", "Peak memory, MB"],
    [await row("Lab, 2 executors", "lab"), await row("DuckDB, 2 threads", "peer")],
  );
  for (const engine of Object.values(engines)) await engine.close();
});
