// What survives a crash of the engine.
import assert from "node:assert/strict";
import { test } from "node:test";
import { openLab } from "./harness.mjs";

/** Makes the next query of this engine panic in a task. */
function sabotage(page) {
  const driver = page.workers().findLast((worker) => worker.url().endsWith("/driver.js"));
  return driver.evaluate(async () => {
    const { Engine } = await import(new URL("wasm/driver.js", location.href));
    Engine.prototype.query = Engine.prototype.rehearseCrash;
  });
}

for (const isolated of [true, false]) {
  test(`after a panic ${isolated ? "on an executor" : "on the only thread"}, work goes on`, async () => {
    const { page, close } = await openLab({ isolated });
    await page.evaluate(async () => {
      await lab.writeFile("pets.csv", new Blob(["name,legs\nRex,4\nTweety,2\n"]));
      await lab.writeFile("old/gone.txt", new Blob(["gone"]));
      await lab.removeFile("old");
      await lab.importFile("pets.csv", { table: "pets" });
      await lab.sql("CREATE TEMP VIEW chosen AS SELECT * FROM pets");
      await lab.sql("CREATE TEMP VIEW names AS SELECT name FROM chosen");
      await lab.sql("CREATE OR REPLACE TEMP VIEW chosen AS SELECT * FROM pets WHERE legs > 2");
      await lab.sql("SET spark.sql.ansi.enabled = false");
      const { id } = await lab.request({ frame: { sql: { text: "SELECT * FROM names" } } });
      await lab.request({ files: { export: { plan: { frame: id }, format: "json", path: "made.json" } } });
      const view = { name: ["framed"], scope: "temporary", mode: "error", query: { frame: id } };
      await lab.request({ frame: { command: { command: { create_view: view } } } });
    });
    await sabotage(page);
    const { error, ...after } = await page.evaluate(async () => {
      const next = (event) => new Promise((resolve) => lab.on(event, resolve));
      const [crash, restart] = [next("crash"), next("restart")];
      const fatal = lab.sql("SELECT 1").catch((error) => error);
      const waiting = lab.sql("SELECT name, 1 / 0 FROM names");
      return {
        error: `${(await fatal).kind}: ${(await crash).message}`,
        lost: (await restart).lost,
        rows: (await waiting).rows,
        made: JSON.parse(await (await lab.readFile("made.json")).text()),
        files: (await lab.request({ files: { list: { path: "." } } })).map((file) => file.name),
      };
    });
    assert.match(error, /^crashed: .*this is a rehearsal/s);
    const files = ["made.json", "pets.csv"];
    assert.deepEqual(after, { lost: ["framed"], rows: [["Rex", null]], made: [{ name: "Rex" }], files });
    await close();
  });
}

test("a browser that refuses 4 GB gets a smaller engine, which says when it is full", async () => {
  const { page, call, close } = await openLab({
    before: (context) =>
      context.route("**/engine/post.js", async (route) => {
        const response = await route.fetch();
        const stingy = `WebAssembly.Memory = new Proxy(WebAssembly.Memory, { construct(Memory, [limits]) {
          if (limits.maximum > 4096) throw new RangeError("refused");
          return new Memory(limits);
        } });`;
        await route.fulfill({ response, body: stingy + (await response.text()) });
      }),
  });
  // Each is small enough to be copied into the engine's memory.
  const upload = page.evaluate(async () => {
    for (const name of "abcdefghij") await lab.writeFile(name, new Uint8Array(30e6));
  });
  await assert.rejects(upload, /does not fit/);
  await assert.rejects(call("sql", "SELECT length(repeat(string(id), 250000000)) FROM range(1)"), /memory/);
  assert.deepEqual((await call("sql", "SELECT count(*) FROM range(7)")).rows, [[7]]);
  await close();
});
