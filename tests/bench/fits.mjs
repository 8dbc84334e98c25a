// Each fit of a model in the programs, once both the lab and real Spark have warmed up.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { best, meanRatio, options, printTable, ratio } from "./support/contest.mjs";
import { inLab, onSpark, programs } from "./support/pyspark.mjs";

const TIMER = fs.readFileSync(new URL("support/time_fits.py", import.meta.url), "utf8");

/** The names of a program's fits, and the times of each. */
async function timeFits(run, { name, source, output }) {
  const rounds = JSON.parse(
    (await run(`${TIMER}\nreport(${JSON.stringify(source)}, ${options.rounds})`)).output,
  );
  for (const round of rounds) assert.equal(round.output.trimEnd(), output.trimEnd(), name);
  return rounds[0].fits.map(([fit], at) => ({ fit, times: rounds.map(({ fits }) => fits[at][1]) }));
}

test("Fits, warmed up", async () => {
  const [rows, pairs] = [[], []];
  for (const program of programs("pyspark.ml")) {
    const [lab, spark] = [await timeFits(inLab, program), await timeFits(onSpark, program)];
    assert.deepEqual(
      lab.map(({ fit }) => fit),
      spark.map(({ fit }) => fit),
    );
    for (const [at, { fit }] of lab.entries()) {
      const times = [spark[at].times, lab[at].times];
      rows.push([program.name, fit, ...times.map((own) => (1000 * best(own)).toFixed(0)), ratio(...times)]);
      pairs.push(times);
    }
  }
  printTable(
    ["Program", "Fit", "Spark, ms", "Lab, ms", "Times as fast"],
    [...rows, ["Geometric mean", "", "", "", meanRatio(pairs)]],
  );
});
