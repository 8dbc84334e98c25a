// How much a second executor speeds work up. It prints times, and asserts only that the answers agree.
import assert from "node:assert/strict";
import { test } from "node:test";
import { openLab } from "../browser/harness.mjs";

const ROUNDS = 3;

const PYTHON_MAP = `def spin(seed):
    for _ in range(400_000):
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
  test(name, async (context) => {
    const { call, close } = await openLab({ executors: 2 });
    const expected = await work(call);
    const seconds = { 1: [], 2: [] };
    // Alternating spreads any drift of the machine over both.
    for (let round = 0; round < ROUNDS; round++) {
      for (const executors of [1, 2]) {
        await call("configure", { executors });
        const started = performance.now();
        assert.deepEqual(await work(call), expected);
        seconds[executors].push((performance.now() - started) / 1000);
      }
    }
    const [one, two] = [1, 2].map((executors) => Math.min(...seconds[executors]));
    context.diagnostic(`${one.toFixed(2)} s on one, ${two.toFixed(2)} s on two: ${(one / two).toFixed(2)} times as fast`);
    await close();
  });
}
