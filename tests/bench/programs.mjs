// Whole PySpark programs from a cold start, beside real Spark. It asserts only that both print what is expected.
import assert from "node:assert/strict";
import { test } from "node:test";
import { alternate, best, meanRatio, printTable, ratio } from "./support/contest.mjs";
import { inLab, onSpark, programs } from "./support/pyspark.mjs";

test("Programs from a cold start", async () => {
  const [rows, pairs] = [[], []];
  for (const { name, source, output } of programs()) {
    const turn = async (run, where) => {
      const result = await run(source);
      assert.equal(result.output.trimEnd(), output.trimEnd(), `${name}, ${where}`);
      return result;
    };
    // Every run is a new process, so a warm-up only fills the system's file cache. One does for all.
    const { lab, spark } = await alternate({ lab: inLab, spark: onSpark }, turn, { warm: rows.length > 0 });
    console.log(`${name} is done`);
    const times = [spark, lab].map((runs) => runs.map(({ time }) => time));
    const most = (runs, figure) => Math.max(...runs.map((run) => run[figure]));
    const memory = [most(spark, "peak"), most(lab, "peak"), most(lab, "engineMegabytes")];
    rows.push([name, ...times.map((own) => best(own).toFixed(1)), ratio(...times), ...memory]);
    pairs.push(times);
  }
  printTable(
    ["Program", "Spark, s", "Lab, s", "Times as fast", "Java, MB", "Tab, MB", "Engine, MB"],
    [...rows, ["Geometric mean", "", "", meanRatio(pairs), "", "", ""]],
  );
});
