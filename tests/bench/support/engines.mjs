// The lab and DuckDB-Wasm behind one interface. Times are taken in the page, in seconds.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import { otherFolders } from "../../browser/harness.mjs";
import { options } from "./contest.mjs";
import { openTab } from "./tab.mjs";

const DUCKDB = fileURLToPath(new URL("../node_modules/@duckdb/duckdb-wasm/dist", import.meta.url));
const CLIENT = path.join(options.folder, "duckdb-client");

fs.mkdirSync(CLIENT, { recursive: true });
await esbuild.build({
  entryPoints: [path.join(DUCKDB, "duckdb-browser.mjs")],
  outfile: path.join(CLIENT, "duckdb.js"),
  bundle: true,
  format: "esm",
  minify: true,
});
otherFolders.set("duckdb", DUCKDB).set("duckdb-client", CLIENT);

async function startLab(executors) {
  const lab = await (await import("./lab.js")).start({ executors });
  const tasks = [];
  lab.on("jobs", (events) =>
    tasks.push(...events.flatMap(({ task }) => (task?.task.ended ? task.task : []))),
  );
  globalThis.engine = {
    /** The start and end of each task since the last call, in milliseconds. */
    takeTasks: () => tasks.splice(0).map(({ started, ended }) => [started, ended]),
    async load(table, file, columns) {
      await lab.writeFile(file.name, file);
      const { warnings } = await lab.importFile(file.name, { table, overrides: { types: columns } });
      if (warnings.length > 0) throw new Error(warnings.join("\n"));
      await lab.removeFile(file.name);
    },
    drop: (table) => lab.sql(`DROP VIEW IF EXISTS ${table}`),
    run: (text) => lab.sql(text),
    plain: ({ columns, rows }) =>
      rows.map((row) =>
        row.map((cell, at) => (cell && columns[at].type.startsWith("decimal") ? Number(cell) : cell)),
      ),
  };
}

async function startDuckDB(threads) {
  const duckdb = await import("./duckdb-client/duckdb.js");
  const bundle = threads > 1 ? "coi" : "eh";
  const url = (name) => new URL(`duckdb/${name}`, location.href).href;
  const db = new duckdb.AsyncDuckDB(
    new duckdb.VoidLogger(),
    new Worker(url(`duckdb-browser-${bundle}.worker.js`)),
  );
  await db.instantiate(
    url(`duckdb-${bundle}.wasm`),
    threads > 1 ? url("duckdb-browser-coi.pthread.worker.js") : null,
  );
  await db.open({ maximumThreads: threads });
  const connection = await db.connect();
  const cell = (value, { type }) => {
    if (value === null || typeof value === "string") return value;
    if (String(type).startsWith("Date")) return new Date(value).toISOString().slice(0, 10);
    return String(type).startsWith("Decimal") ? Number(`${value}e-${type.scale}`) : Number(value);
  };
  globalThis.engine = {
    async load(table, file, columns) {
      // Its other threads cannot read from a file handle.
      await db.registerFileBuffer(file.name, new Uint8Array(await file.arrayBuffer()));
      const types = Object.entries(columns).map(([name, type]) => `${name}: '${type}'`);
      const read = `read_csv('${file.name}', header = true, columns = {${types}})`;
      await connection.query(`CREATE TABLE ${table} AS SELECT * FROM ${read}`);
      await db.dropFile(file.name);
    },
    drop: (table) => connection.query(`DROP TABLE IF EXISTS ${table}`),
    run: (text) => connection.query(text),
    plain: (table) =>
      table.toArray().map((row) => row.toArray().map((value, at) => cell(value, table.schema.fields[at]))),
  };
}

async function open(start, threads) {
  const tab = await openTab();
  const { page } = tab;
  return {
    ...tab,
    start: () => page.evaluate(start, threads),
    /** Replaces a table by the rows of a CSV file. `columns` maps names to types. */
    async load(table, file, columns) {
      await tab.pick([file]);
      return page.evaluate(
        async ([table, columns]) => {
          await engine.drop(table);
          const started = performance.now();
          await engine.load(table, picked[0], columns);
          return (performance.now() - started) / 1000;
        },
        [table, columns],
      );
    },
    async query(text) {
      const { rows, ...measured } = await page.evaluate(async (text) => {
        engine.takeTasks?.();
        const started = performance.now();
        const result = await engine.run(text);
        const time = (performance.now() - started) / 1000;
        return { time, tasks: engine.takeTasks?.(), rows: JSON.stringify(engine.plain(result)) };
      }, text);
      return { ...measured, rows: JSON.parse(rows) };
    },
  };
}

export const openLab = (executors) => open(startLab, executors);
/** One thread is its default bundle; more are its threaded one. */
export const openDuckDB = (threads) => open(startDuckDB, threads);
