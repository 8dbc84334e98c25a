// TPC-H on tables in memory, beside DuckDB-Wasm. It asserts only that the answers agree.
import { test } from "node:test";
import { alternate, best, geometricMean, meanRatio, options, printTable } from "./support/contest.mjs";
import { secondCoreGain } from "./support/cores.mjs";
import { openDuckDB, openLab } from "./support/engines.mjs";
import { assertSameRows, queries, startAndLoad } from "./support/tpch.mjs";

const SCALE = options.tiny ? 0.01 : 0.5;
const [TWO, ONE, DEFAULT, THREADED] = ["Lab, 2 executors", "Lab, 1 executor", "DuckDB", "DuckDB, 2 threads"];

/** Of a query's milliseconds: the sum of its tasks, and how long none ran and how long just one did. */
function breakdown({ time, tasks }) {
  const changes = tasks.flatMap(([start, end]) => [
    [start, 1],
    [end, -1],
  ]);
  changes.sort((a, b) => a[0] - b[0]);
  const spent = [0, 0, 0];
  let running = 0;
  for (const [index, [at, change]] of changes.entries()) {
    if (running > 0) spent[Math.min(running, 2)] += at - changes[index - 1][0];
    running += change;
  }
  return [spent[1] + 2 * spent[2], 1000 * time - spent[1] - spent[2], spent[1]];
}

test(`TPC-H at scale ${SCALE}`, async () => {
  const engines = {
    [TWO]: await startAndLoad(await openLab(2), SCALE),
    [ONE]: await startAndLoad(await openLab(1), SCALE),
    [DEFAULT]: await startAndLoad(await openDuckDB(1), SCALE),
    [THREADED]: await startAndLoad(await openDuckDB(2), SCALE),
  };
  const names = Object.keys(engines);
  const gains = [];
  // A round is all the queries, so that the first leaves the browser time to optimise the code.
  const rounds = await alternate(engines, async (engine) => {
    gains.push(await secondCoreGain());
    const results = [];
    for (const [, text] of queries(SCALE)) results.push(await engine.query(text));
    return results;
  });
  const times = queries(SCALE).map(([query], at) => {
    for (const name of names) {
      for (const round of rounds[name])
        assertSameRows(round[at].rows, rounds[DEFAULT][0][at].rows, `${query}: ${name}`);
    }
    return {
      query,
      ...Object.fromEntries(names.map((name) => [name, rounds[name].map((round) => round[at].time)])),
    };
  });

  const milliseconds = (time) => (1000 * time).toFixed(1);
  printTable(
    ["Milliseconds", ...names],
    [
      ...times.map((row) => [row.query, ...names.map((name) => milliseconds(best(row[name])))]),
      [
        "Geometric mean",
        ...names.map((name) => milliseconds(geometricMean(times.map((row) => best(row[name]))))),
      ],
      ["Peak memory, MB", ...(await Promise.all(names.map((name) => engines[name].peakMegabytes())))],
    ],
  );
  const compare = ([a, b]) => [a, b, meanRatio(times.map((row) => [row[a], row[b]]))];
  const pairs = [
    [TWO, DEFAULT],
    [TWO, THREADED],
    [ONE, TWO],
    [DEFAULT, THREADED],
  ];
  printTable(["Time of", "Over that of", "Geometric mean"], pairs.map(compare));
  const meanBreakdown = (name) => {
    const fastest = (at) =>
      rounds[name].map((round) => round[at]).reduce((a, b) => (a.time < b.time ? a : b));
    const parts = times.map((_, at) => breakdown(fastest(at)));
    const mean = (part) => parts.reduce((sum, own) => sum + own[part], 0) / parts.length;
    return [name, ...[0, 1, 2].map((part) => mean(part).toFixed(1))];
  };
  printTable(
    ["Mean milliseconds", "Sum of tasks", "No task runs", "One task runs"],
    [ONE, TWO].map(meanBreakdown),
  );
  const sorted = gains.toSorted((a, b) => a - b).map((gain) => gain.toFixed(2));
  const spread = `${sorted[sorted.length >> 1]} times as fast (${sorted[0]} to ${sorted.at(-1)})`;
  console.log(`Between rounds, two threads of plain arithmetic ran ${spread} as one.`);
  for (const name of names) await engines[name].close();
});
