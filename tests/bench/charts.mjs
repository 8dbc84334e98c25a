// The engine's part of each kind of chart, and of a profile, on a million rows in memory.
import { test } from "node:test";
import { openLab } from "../browser/harness.mjs";
import { alternate, best, options, printTable, seconds } from "./support/contest.mjs";

const TABLE = `SELECT concat('shop ', id % 20) AS shop, randn(1) AS a, exp(randn(2)) AS b,
  date_add(DATE '2015-01-01', int(id % 3000)) AS day, timestamp_seconds(1700000000 + id) AS at
  FROM range(${options.tiny ? 5000 : 1_000_000})`;
const CHARTS = [
  { kind: "bar", x: "shop", y: "a", aggregate: "mean" },
  { kind: "line", x: "at", y: "a" },
  { kind: "scatter", x: "a", y: "b" },
  { kind: "histogram", x: "b" },
  { kind: "box", x: "shop", y: "b" },
  { kind: "heatmap", x: "day", y: "shop" },
];

test("Charts", async () => {
  const { call, close } = await openLab({ executors: 2 });
  const plan = { frame: (await call("request", { frame: { materialize: { plan: { sql: TABLE } } } })).id };
  const draws = Object.fromEntries(CHARTS.map((chart) => [chart.kind, { draw: { plan, chart } }]));
  const times = await alternate({ ...draws, profile: { profile: { plan } } }, (chart) =>
    seconds(() => call("request", { chart })),
  );
  printTable(
    ["Work", ...Object.keys(times)],
    [["Seconds", ...Object.values(times).map((all) => best(all).toFixed(2))]],
  );
  await close();
});
