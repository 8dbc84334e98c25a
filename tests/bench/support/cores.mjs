// What a second thread gains on this machine when nothing is shared. Two virtual cores can be the two
// halves of one real core, and then no engine runs twice as fast on both.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { seconds } from "./contest.mjs";

const ARITHMETIC = `const { parentPort } = require("node:worker_threads");
parentPort.on("message", () => {
  let [a, b, c, d] = [0, 0, 0, 0];
  for (let n = 0; n < 4e7; n++) {
    a = (a + n) | 0;
    b ^= n;
    c = (c + (n >> 1)) | 0;
    d = (d + (n & 7)) | 0;
  }
  parentPort.postMessage(a + b + c + d);
});`;

export async function secondCoreGain() {
  const workers = [0, 1].map(() => new Worker(ARITHMETIC, { eval: true }));
  const run = (worker) => {
    worker.postMessage(null);
    return once(worker, "message");
  };
  const time = (some) => seconds(() => Promise.all(some.map(run)));
  // The first runs are for the compiler.
  await time(workers);
  await time(workers);
  const gain = (2 * (await time(workers.slice(1)))) / (await time(workers));
  await Promise.all(workers.map((worker) => worker.terminate()));
  return gain;
}
