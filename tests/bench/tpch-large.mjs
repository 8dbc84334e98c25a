// Whether all of TPC-H at scale 1 fits in WebAssembly's 4 GB, with DuckDB's answers.
import { test } from "node:test";
import { geometricMean, options, printTable } from "./support/contest.mjs";
import { openDuckDB, openLab } from "./support/engines.mjs";
import { assertSameRows, queries, startAndLoad } from "./support/tpch.mjs";

const SCALE = options.tiny ? 0.03 : 1;

async function runOnce(engine) {
  await startAndLoad(engine, SCALE);
  const results = [];
  for (const [, text] of queries(SCALE)) results.push(await engine.query(text));
  const peak = await engine.peakMegabytes();
  await engine.close();
  return { results, figures: [(1000 * geometricMean(results.map(({ time }) => time))).toFixed(0), peak] };
}

test(`TPC-H at scale ${SCALE}`, async () => {
  const [lab, peer] = [await runOnce(await openLab(2)), await runOnce(await openDuckDB(2))];
  for (const [at, [name]] of queries(SCALE).entries()) {
    assertSameRows(lab.results[at].rows, peer.results[at].rows, name);
  }
  printTable(
    ["One cold run", "Geometric mean, ms", "Peak memory, MB"],
    [
      ["Lab, 2 executors", ...lab.figures],
      ["DuckDB, 2 threads", ...peer.figures],
    ],
  );
});
