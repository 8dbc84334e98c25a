// The time and the memory that a dropped CSV file takes, by size. It asserts only that the table is right.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { options, printTable } from "./support/contest.mjs";
import { openTab } from "./support/tab.mjs";

const SIZES = options.tiny ? [5] : [100, 300, 1000];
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

/** In the page. */
async function measure() {
  const lab = await (await import("./lab.js")).start({ executors: 2 });
  const started = performance.now();
  await lab.writeFile("orders.csv", picked[0]);
  const { rows, warnings } = await lab.importFile("orders.csv", { table: "orders" });
  const loaded = performance.now();
  const answer = await lab.sql(
    "SELECT sum(n) FROM (SELECT sum(quantity) n, avg(price) FROM orders GROUP BY mode)",
  );
  const seconds = [loaded - started, performance.now() - loaded].map((time) => time / 1000);
  return { found: [rows, warnings, answer.rows], seconds, memory: (await lab.info()).memoryBytes };
}

test("importing CSV", async (context) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "etincelle-"));
  context.after(() => fs.rmSync(folder, { recursive: true }));
  const [file, { bytes, quantity }, lines] = [path.join(folder, "orders.csv"), block(), []];
  for (const megabytes of SIZES) {
    const blocks = Math.round((megabytes * 1e6) / bytes.length);
    fs.writeFileSync(file, HEADER);
    for (let written = 0; written < blocks; written++) fs.appendFileSync(file, bytes);

    const tab = await openTab();
    await tab.pick([file]);
    const { found, seconds, memory } = await tab.page.evaluate(measure);
    const peak = await tab.peakMegabytes();
    await tab.close();
    assert.deepEqual(found, [blocks * BLOCK_ROWS, [], [[blocks * quantity]]]);
    const [size, [loading, querying]] = [fs.statSync(file).size / 1e6, seconds];
    const [whole, speed] = [(value) => `${value.toFixed(0)} MB`, `${(size / loading).toFixed(0)} MB/s`];
    lines.push([
      whole(size),
      `${loading.toFixed(1)} s`,
      speed,
      `${querying.toFixed(2)} s`,
      whole(memory / 1e6),
      whole(peak),
    ]);
  }
  printTable(["File", "Import", "Speed", "Group-by", "Engine's memory", "Tab's memory"], lines);
});
