// The SQL files and programs whose output comes from real Spark, in the browser.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, describe, test } from "node:test";
import { openLab, openPage, root } from "./harness.mjs";

const read = (...parts) => fs.readFileSync(path.join(root, "tests", ...parts), "utf8");

const RUNNERS = {
  sql: (text) => `transcript = {"__name__": "transcript"}
exec(${JSON.stringify(read("sql", "transcript.py"))}, transcript)
transcript["transcribe"](spark.builder.master("local[2]").getOrCreate(), ${JSON.stringify(text)})`,
  programs: (text) => `exec(${JSON.stringify(text)}, {"__name__": "__main__"})`,
};

async function uploadData(page, folder) {
  const data = path.join(folder, "data");
  for (const name of fs.existsSync(data) ? fs.readdirSync(data, { recursive: true }) : []) {
    if (!fs.statSync(path.join(data, name)).isFile()) continue;
    const upload = [`data/${name.replaceAll(path.sep, "/")}`, [...fs.readFileSync(path.join(data, name))]];
    await page.evaluate(([name, bytes]) => lab.writeFile(name, new Uint8Array(bytes)), upload);
  }
}

// Starting Python takes longer than most of these tests, so a folder shares one lab.
for (const [folder, runner] of Object.entries(RUNNERS)) {
  describe(folder, () => {
    const location = path.join(root, "tests", folder);
    let opened;
    before(async () => {
      opened = await openLab();
      await uploadData(opened.page, location);
    });
    after(() => opened.close());

    for (const expected of fs.readdirSync(location).filter((name) => name.endsWith(".out"))) {
      const source = expected.replace(/out$/, folder === "sql" ? "sql" : "py");
      test(source, async () => {
        await opened.call("python", "spark.stop()");
        const { stdout, error } = await opened.call("python", runner(read(folder, source)));
        assert.equal(error, null);
        assert.equal(stdout, read(folder, expected));
      });
    }
  });
}

test("Python and the engine agree on the browser's time zone", async () => {
  const { page } = await openPage({ file: "blank.html", timezoneId: "Europe/Paris" });
  const source = `from datetime import datetime
df = spark.createDataFrame([(datetime(2024, 1, 1, 12),), (datetime(2024, 7, 1, 12),)], ["at"])
for row in df.selectExpr("at", "hour(at)", "unix_seconds(at) % 86400 div 3600").collect():
    print(*row)`;
  const { stdout, error } = await page.evaluate(
    async (source) => (await (await import("./lab.js")).start({ executors: 2 })).python(source),
    source,
  );
  assert.equal(error, null);
  assert.equal(stdout, "2024-01-01 12:00:00 12 11\n2024-07-01 12:00:00 12 10\n");
});
