// The tables and queries of TPC-H.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { options } from "./contest.mjs";

const read = (name) => fs.readFileSync(new URL(`../tpch/${name}`, import.meta.url), "utf8");

/** By name, the arguments of an engine's `load`. Files are generated once for each scale. */
export function tables(scale) {
  const folder = path.join(options.folder, `tpch-${scale}`);
  if (!fs.existsSync(folder)) {
    execFileSync(options.tpchgen, ["csv", "-s", `${scale}`, "--overwrite", "-o", `${folder}.part`]);
    fs.renameSync(`${folder}.part`, folder);
  }
  const table = ([name, columns]) => {
    const types = Object.fromEntries(columns.split(", ").map((column) => column.split(" ")));
    return [name, [name, path.join(folder, `${name}.csv`), types]];
  };
  return Object.fromEntries(Object.entries(JSON.parse(read("tables.json"))).map(table));
}

export async function startAndLoad(engine, scale) {
  await engine.start();
  for (const table of Object.values(tables(scale))) await engine.load(...table);
  return engine;
}

/** Pairs of name and text. */
export function queries(scale) {
  const text = read("queries.sql").replace("{fraction}", (0.0001 / scale).toFixed(6));
  return [...text.matchAll(/^-- (Q\d+)\s+([^;]+);/gm)].map(([, name, query]) => [name, query]);
}

/** DuckDB averages and divides decimals as doubles, where Spark keeps six decimal places. */
export function assertSameRows(rows, expected, message) {
  const close = (a, b) =>
    typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= 1e-6 + 1e-12 * Math.abs(b);
  const snapped = rows.map((row, at) =>
    row.map((cell, column) => {
      const other = expected[at]?.[column];
      return close(cell, other) ? other : cell;
    }),
  );
  assert.deepEqual(snapped, expected, message);
}
