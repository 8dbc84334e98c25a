// lab.js: queries, files, executors and cancelling.
import assert from "node:assert/strict";
import { before, test } from "node:test";
import { openLab } from "./harness.mjs";

const GROUP_BY = "SELECT id % 10 AS k, count(*), sum(id) FROM range(1000000) GROUP BY k";
const GROUPS = Array.from({ length: 10 }, (_, k) => [k, 100_000, 49_999_500_000 + 100_000 * k]);
const ENDLESS = "SELECT sum(hash(id)) FROM range(1000000000000)";

const sorted = (rows) => rows.toSorted(([a], [b]) => a - b);

let call;
let page;
before(async () => {
  ({ call, page } = await openLab({ maxExecutors: 3 }));
});

test("a million-row group-by has two stages, and tasks on both executors", async () => {
  const { memoryBytes, ...info } = await call("info");
  assert.deepEqual(info, { threaded: true, executors: 2, maxExecutors: 3, taskDelayMs: 0 });
  assert.ok(memoryBytes > 2 ** 20);
  assert.deepEqual(sorted((await call("sql", GROUP_BY)).rows), GROUPS);
  const { status, stages } = (await call("jobs")).at(-1);
  assert.equal(status, "succeeded");
  assert.equal(stages.length, 2);
  assert.deepEqual(new Set(stages[0].tasks.map((task) => task.executor)), new Set([0, 1]));
});

test("values have their documented forms", async () => {
  const cases = [
    ["1", "int", 1],
    ["9007199254740991", "bigint", 9007199254740991],
    ["9007199254740993", "bigint", 9007199254740993n],
    ["float(0.1)", "float", 0.1],
    ["double('NaN')", "double", Number.NaN],
    ["CAST(1.5 AS DECIMAL(10, 2))", "decimal(10,2)", "1.50"],
    ["DATE '2024-02-29'", "date", "2024-02-29"],
    ["TIMESTAMP '2024-02-29 01:02:03.5'", "timestamp", "2024-02-29 01:02:03.5"],
    ["string(NULL)", "string", null],
    ["X'00FF'", "binary", new Uint8Array([0, 255])],
    ["array('é', NULL)", "array<string>", ["é", null]],
    ["map('a', true)", "map<string,boolean>", { a: true }],
    ["map(1, 'a')", "map<int,string>", [[1, "a"]]],
    ["named_struct('x', 1L)", "struct<x:bigint>", { x: 1 }],
  ];
  const result = await call("sql", `SELECT ${cases.map(([text], n) => `${text} AS c${n}`)}`);
  const columns = cases.map(([, type], n) => ({ name: `c${n}`, type }));
  assert.deepEqual(result, { columns, rows: [cases.map(([, , value]) => value)] });
});

test("an error names its class and its place", async () => {
  const error = await page.evaluate(() =>
    lab.sql("SELECT\n  idd FROM range(1)").catch((e) => ({ ...e, text: e.message, is: e instanceof Error })),
  );
  assert.ok(error.is);
  assert.equal(error.kind, "analysis");
  assert.deepEqual(error.position, { line: 2, column: 3, length: 3 });
  assert.match(error.text, /^\[UNRESOLVED_COLUMN.WITH_SUGGESTION\] .*idd.*\(line 2, column 3\)$/s);
});

test("bad arguments are refused, and the engine lives on", async () => {
  const kinds = await page.evaluate(() => {
    const calls = [lab.sql(1), lab.writeFile("a", "text"), lab.writeFile("/work", new Blob()), lab.kill(9)];
    return Promise.all(calls.map((call) => call.catch((error) => error.kind)));
  });
  assert.deepEqual(kinds, Array(4).fill("illegal_argument"));
  await assert.rejects(call("request", { nonsense: 1 }), /nonsense/);
  assert.ok((await call("jobs")).length > 0);
});

test("deep queries fit the browser's stack, or are refused", async () => {
  const sum = `SELECT ${Array(200).fill("id").join(" + ")} FROM range(2, 3)`;
  assert.deepEqual((await call("sql", sum)).rows, [[400]]);
  const nested = `${"SELECT id + 1 AS id FROM (".repeat(40)}SELECT * FROM range(1)${")".repeat(40)}`;
  assert.deepEqual((await call("sql", nested)).rows, [[40]]);
  await assert.rejects(call("sql", `SELECT ${"(".repeat(5000)}1${")".repeat(5000)}`), /TOO_COMPLEX/);
});

test("files are written, imported, read and removed", async () => {
  const seen = await page.evaluate(async () => {
    const changed = [];
    const forget = lab.on("files", (paths) => changed.push(...paths));
    await lab.writeFile("in/pets.csv", new TextEncoder().encode("name,legs\nRex,4\nTweety,2\n"));
    forget();
    const { warnings } = await lab.importFile("/work/in/pets.csv", { table: "pets" });
    const text = await (await lab.readFile("in/pets.csv")).text();
    await lab.removeFile("in");
    return { changed, warnings, text };
  });
  const text = "name,legs\nRex,4\nTweety,2\n";
  assert.deepEqual(seen, { changed: ["/work/in/pets.csv"], warnings: [], text });
  assert.deepEqual((await call("sql", "SELECT sum(legs) FROM pets")).rows, [[6]]);
  await assert.rejects(call("readFile", "in/pets.csv"), /PATH_NOT_FOUND.*in\/pets.csv/);
});

test("a file of several pieces comes back whole", async () => {
  const same = await page.evaluate(async () => {
    const words = Uint32Array.from({ length: 10_000_001 }, (_, n) => n);
    await lab.writeFile("large.bin", new Blob([words]));
    const back = new Uint32Array(await (await lab.readFile("large.bin")).arrayBuffer());
    await lab.removeFile("large.bin");
    return back.length === words.length && back.every((word, n) => word === n);
  });
  assert.ok(same);
});

test("cancel stops the running query and spares the next", async () => {
  const outcome = await page.evaluate(async (query) => {
    const running = lab.sql(query).catch((error) => error.condition);
    const next = lab.sql("SELECT count(*) FROM range(5)");
    const progress = await new Promise((resolve) => lab.on("progress", (now) => now.total && resolve(now)));
    await lab.cancel();
    return [progress.done, await running, (await next).rows, (await lab.jobs()).at(-2).status];
  }, ENDLESS);
  assert.deepEqual(outcome, [0, "SPARK_JOB_CANCELLED", [[5]], "cancelled"]);
});

test("a signal stops its own call, running or waiting", async () => {
  const kinds = await page.evaluate(async (query) => {
    const [first, second] = [new AbortController(), new AbortController()];
    const ask = (text, { signal }) => lab.sql(text, { signal }).catch((error) => error.kind);
    const [running, waiting] = [ask(query, first), ask("CREATE TEMP VIEW never AS SELECT 1", second)];
    second.abort();
    const kinds = [await waiting];
    await new Promise((resolve) => lab.on("progress", resolve));
    first.abort();
    return [...kinds, await running, await ask("SELECT * FROM never", {})];
  }, ENDLESS);
  assert.deepEqual(kinds, ["cancelled", "cancelled", "analysis"]);
});

test("an executor killed in mid-job changes nothing but the history", async () => {
  await call("configure", { executors: 3, taskDelayMs: 60_000 });
  const { rows } = await page.evaluate(async () => {
    const result = lab.sql("SELECT sum(id) FROM range(0, 100, 1, 3)");
    const seen = (wanted) =>
      new Promise((resolve) => {
        const fits = ({ task }) => task?.task.executor === 2 && task.task.status === wanted;
        lab.on("jobs", (events) => events.some(fits) && resolve());
      });
    await seen("running");
    await Promise.all([seen("lost"), lab.kill(2)]);
    await lab.configure({ executors: 2, taskDelayMs: 0 });
    return result;
  });
  assert.deepEqual(rows, [[4950]]);
  const { losses } = (await call("jobs")).at(-1);
  assert.deepEqual(
    losses.map((loss) => loss.executor),
    [2],
  );
});

test("close rejects what waits and what comes later", async () => {
  const kinds = await page.evaluate(async (query) => {
    const calls = [lab.sql(query), lab.sql("SELECT 1"), lab.close().then(() => lab.jobs())];
    return Promise.all(calls.map((call) => call.catch((error) => error.kind)));
  }, ENDLESS);
  assert.deepEqual(kinds, ["closed", "closed", "closed"]);
});

test("without isolation there is one thread, and cancel restarts the engine", async () => {
  const { call, page } = await openLab({ isolated: false });
  assert.deepEqual(await call("info"), {
    threaded: false,
    executors: 0,
    maxExecutors: 0,
    taskDelayMs: 0,
    memoryBytes: null,
  });
  await call("sql", `CREATE TEMP VIEW groups AS ${GROUP_BY}`);
  const kind = await page.evaluate(async (query) => {
    const running = lab.sql(query).catch((error) => error.kind);
    await new Promise((resolve) => lab.on("progress", resolve));
    await lab.cancel();
    return running;
  }, ENDLESS);
  assert.equal(kind, "cancelled");
  assert.deepEqual(sorted((await call("sql", "SELECT * FROM groups")).rows), GROUPS);
});
