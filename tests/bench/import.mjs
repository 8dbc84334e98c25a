// The time and the memory that a dropped CSV file takes, by size. It asserts only that the table is right.
// Usage: node tests/bench/import.mjs [MEGABYTES…]
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { openLab } from "../browser/harness.mjs";

const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100, 300, 1000];
const BLOCK_ROWS = 50_000;
const HEADER = "id,part,line,quantity,price,discount,flag,ordered,shipped,mode,comment\n";
const MODES = ["AIR", "RAIL", "TRUCK", "MAIL", "SHIP"];
const WORDS = ["fragile", "leave at the door", "gift", "call first", "second floor", "déjà payé"];

/** Order lines of about 100 bytes, with numbers, dates and quoted text. */
function block() {
  let [state, quantity] = [1, 0];
  const draw = (count) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % count;
  };
  const day = () => new Date(Date.UTC(2020, 0, 1 + draw(1500))).toISOString().slice(0, 10);
  const lines = Array.from({ length: BLOCK_ROWS }, (_, line) => {
    const count = 1 + draw(50);
    quantity += count;
    const numbers = [
      draw(6_000_000),
      draw(200_000),
      line % 7,
      count,
      (draw(9_000_000) / 100).toFixed(2),
      `0.0${draw(10)}`,
    ];
    const comment = `"${WORDS[draw(6)]}, ${WORDS[draw(6)]}, ${WORDS[draw(6)]}"`;
    return `${[...numbers, "ANR"[draw(3)], day(), day(), MODES[draw(5)], comment].join()}\n`;
  });
  return { bytes: Buffer.from(lines.join("")), quantity };
}

async function timed(work) {
  const started = performance.now();
  return [await work(), (performance.now() - started) / 1000];
}

for (const megabytes of SIZES) {
  test(`${megabytes} MB`, async (context) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "etincelle-"));
    context.after(() => fs.rmSync(folder, { recursive: true }));
    const [file, { bytes, quantity }] = [path.join(folder, "orders.csv"), block()];
    const blocks = Math.round((megabytes * 1e6) / bytes.length);
    fs.writeFileSync(file, HEADER);
    for (let written = 0; written < blocks; written++) fs.appendFileSync(file, bytes);

    const { page, call, close } = await openLab({ executors: 2 });
    await page.setContent("<input type=file>");
    await page.setInputFiles("input", file);
    const [{ rows, warnings, reports }, loading] = await timed(() =>
      page.evaluate(async () => {
        let reports = 0;
        lab.on("progress", () => reports++);
        await lab.writeFile("orders.csv", document.querySelector("input").files[0]);
        return { ...(await lab.importFile("orders.csv", { table: "orders" })), reports };
      }),
    );
    assert.deepEqual([rows, warnings, reports > 1], [blocks * BLOCK_ROWS, [], true]);
    const query = "SELECT sum(n) FROM (SELECT sum(quantity) n, avg(price) FROM orders GROUP BY mode)";
    const [answer, querying] = await timed(() => call("sql", query));
    assert.deepEqual(answer.rows, [[blocks * quantity]]);

    // WebAssembly's memory never shrinks, so its size is the peak.
    const driver = page.workers().findLast((worker) => worker.url().endsWith("/driver.js"));
    const peak = await driver.evaluate(async () => {
      const { initSync } = await import(new URL("wasm/driver.js", location.href));
      return initSync().memory.buffer.byteLength;
    });
    const size = fs.statSync(file).size / 1e6;
    const figures = [
      `${size.toFixed(0)} MB in ${loading.toFixed(1)} s (${(size / loading).toFixed(0)} MB/s)`,
      `group-by in ${querying.toFixed(2)} s`,
      `${(peak / 1e6).toFixed(0)} MB of engine memory`,
    ];
    context.diagnostic(figures.join(", "));
    await close();
  });
}
