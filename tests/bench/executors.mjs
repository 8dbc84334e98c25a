// How much a second executor speeds work up. It prints times, and asserts only that the answers agree.
import assert from "node:assert/strict";
import { test } from "node:test";
import { openLab } from "../browser/harness.mjs";
import { alternate, best, options, printTable, ratio, seconds } from "./support/contest.mjs";

const PYTHON_MAP = `def spin(seed):
    for _ in range(${options.tiny ? 1000 : 400_000}):
        seed = (seed * 31 + 7) % 1_000_003
    return seed
print(sc.parallelize(range(24), 8).map(spin).sum())`;

const GROUP_BY = `SELECT count(*), sum(n), sum(total)
  FROM (SELECT count(*) n, sum(id) total FROM range(0, 20000000, 1, 8) GROUP BY id % 1000)`;

const WORK = {
  "CPU-bound Python map": async (call) => {
    const { stdout, error } = await call("python", PYTHON_MAP);
    assert.equal(error, null);
    return stdout;
  },
  "Group-by over 20 million rows": async (call) => (await call("sql", GROUP_BY)).rows,
};

for (const [name, work] of Object.entries(WORK)) {
  test(name, async () => {
    const { call, close } = await openLab({ executors: 2 });
    const expected = await work(call);
    const { one, two } = await alternate({ one: 1, two: 2 }, async (executors) => {
      await call("configure", { executors });
      return seconds(async () => assert.deepEqual(await work(call), expected));
    });
    printTable(
      ["Work", "1 executor, s", "2 executors, s", "Times as fast"],
      [[name, best(one).toFixed(2), best(two).toFixed(2), ratio(one, two)]],
    );
    await close();
  });
}
