// PySpark programs, in the lab and on real Spark. Each program has its expected output beside it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { root } from "../../browser/harness.mjs";
import { options, peakMegabytes, seconds } from "./contest.mjs";
import { openTab } from "./tab.mjs";

const folder = options.programs ?? path.join(root, "tests/bench/programs");
const data = options.data ?? folder;

/** Those whose source holds `text`. */
export function programs(text = "") {
  const read = (name) => fs.readFileSync(path.join(folder, name), "utf8");
  const names = fs.readdirSync(folder).flatMap((name) => name.match(/^(.+)\.py$/)?.[1] ?? []);
  const all = names.map((name) => ({ name, source: read(`${name}.py`), output: read(`${name}.out`) }));
  return all.filter(({ source }) => source.includes(text));
}

/** The files in each entry of the data folder that the program mentions. */
function inputs(source) {
  const isInput = (name) =>
    source.includes(name.split(path.sep)[0]) && fs.statSync(path.join(data, name)).isFile();
  return fs.readdirSync(data, { recursive: true }).filter(isInput);
}

/** Timed from a blank page, with the start of the engine and of Python and the copying of files. */
export async function inLab(source) {
  const tab = await openTab();
  const names = inputs(source);
  await tab.pick(names.map((name) => path.join(data, name)));
  const run = async ([source, names]) => {
    const lab = await (await import("./lab.js")).start({ executors: 2 });
    for (const [at, name] of names.entries()) await lab.writeFile(name, picked[at]);
    return { ...(await lab.python(source)), engineBytes: (await lab.info()).memoryBytes };
  };
  let outcome;
  const time = await seconds(async () => {
    outcome = await tab.page.evaluate(run, [source, names.map((name) => name.replaceAll(path.sep, "/"))]);
  });
  const peak = await tab.peakMegabytes();
  await tab.close();
  assert.equal(outcome.error, null);
  return { time, peak, output: outcome.stdout, engineMegabytes: Math.round(outcome.engineBytes / 2 ** 20) };
}

/** Timed from the start of Python to its end. The memory is that of the Java process alone. */
export async function onSpark(source, settings = {}) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "etincelle-bench-"));
  for (const name of inputs(source)) fs.cpSync(path.join(data, name), path.join(home, name));
  fs.writeFileSync(path.join(home, "program.py"), source);
  const env = {
    ...process.env,
    PYSPARK_PYTHON: options.spark,
    PYSPARK_SUBMIT_ARGS:
      "--conf spark.ui.enabled=false --conf spark.ui.showConsoleProgress=false pyspark-shell",
    PYTHONHASHSEED: "0",
    PYTHONUTF8: "1",
    SPARK_LOCAL_IP: "127.0.0.1",
    TZ: "UTC",
    ...settings,
  };
  const printed = { stdout: "", stderr: "" };
  const python = spawn(options.spark, ["program.py"], { cwd: home, env });
  for (const stream of ["stdout", "stderr"]) {
    python[stream].setEncoding("utf8").on("data", (text) => {
      printed[stream] += text;
    });
  }
  const peaks = [];
  const watch = setInterval(
    () => peaks.push(...children(python.pid).map(peakMegabytes).filter(Boolean)),
    250,
  );
  // Java outlives Python by a moment, and holds the streams open until it has gone.
  const closed = once(python, "close");
  const time = await seconds(() => once(python, "exit"));
  clearInterval(watch);
  await closed;
  fs.rmSync(home, { recursive: true });
  assert.equal(python.exitCode, 0, printed.stderr);
  return { time, peak: Math.max(...peaks), output: printed.stdout };
}

function children(pid) {
  try {
    return fs.readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
  } catch {
    return [];
  }
}
