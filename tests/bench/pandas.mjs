// A million rows to and from pandas, and through a pandas UDF, beside real Spark with Arrow.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { best, options, printTable, ratio } from "./support/contest.mjs";
import { inLab, onSpark } from "./support/pyspark.mjs";

const TIMER = fs.readFileSync(new URL("support/time_pandas.py", import.meta.url), "utf8");

test("To and from pandas, warmed up", async () => {
  const source = `${TIMER}\nreport(${options.tiny ? 20_000 : 1_000_000}, ${options.rounds})`;
  const lab = JSON.parse((await inLab(source)).output);
  const spark = JSON.parse((await onSpark(source, { PYTHONPATH: options.arrow })).output);
  const rows = Object.keys(spark).map((name) => {
    assert.deepEqual(lab[name].answer, spark[name].answer, name);
    const times = [spark, lab].map((results) => results[name].times.slice(1));
    return [name, ...times.map((own) => (1000 * best(own)).toFixed(0)), ratio(...times)];
  });
  printTable(["Work", "Spark, ms", "Lab, ms", "Times as fast"], rows);
});
