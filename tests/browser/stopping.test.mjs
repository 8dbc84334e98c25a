// Stopping work that prints, resists or crashes, and the files that it leaves.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Changes } from "../../www/engine/changes.js";
import { printed } from "./cells.mjs";
import { openLab } from "./harness.mjs";

const STUBBORN = `import os
with open("closed.txt", "w") as file:
    file.write("whole")
os.remove("gone.txt")
spark.range(3).write.parquet("out")
half = open("old.txt", "w")
half.write("half")
half.flush()
print("go")
while True:
    try:
        while True: pass
    except: pass`;

const FLOOD = `import itertools, sys
kept = 41
for n in itertools.count():
    print(n, "." * 1000, file=sys.stderr if n % 2 else sys.stdout)`;

test("changes reported in parts are those of one report", () => {
  const changes = new Changes();
  const [one, two] = [new Blob(["1"]), new Blob(["2"])];
  const at = (path, entries) => changes.add([{ path, entries: Object.entries(entries) }]);
  at("/d/old", { "/d/old": one });
  at("/d", { "/d": null, "/d/a": one, "/d/b": one });
  at("/d/a", {});
  at("/d/b", { "/d/b": two });
  at("/dd", { "/dd": one });
  at("/dd", {});
  const [folder, file, ...others] = changes.take();
  assert.deepEqual([folder.path, folder.entries.map(([path]) => path)], ["/d", ["/d", "/d/b"]]);
  assert.equal(folder.entries[1][1], two);
  assert.deepEqual([file, others, changes.take()], [{ path: "/dd", entries: [] }, [], []]);
});

for (const isolated of [true, false]) {
  test(`${isolated ? "with" : "without"} isolation`, async (t) => {
    const { page, call, close } = await openLab({ isolated });

    await t.test("output waits for a page that is busy, and an interrupt keeps the variables", async () => {
      const { error, ahead } = await page.evaluate(async (source) => {
        let [ahead, hasStalled] = [0, false];
        const onOutput = (text) => {
          ahead += text.length;
          if (hasStalled) return;
          hasStalled = true;
          // Long enough for Python to print tens of millions of characters.
          for (const end = Date.now() + 3000; Date.now() < end; );
          lab.interrupt();
        };
        return { error: (await lab.python(source, { onOutput })).error, ahead };
      }, FLOOD);
      assert.match(error, /KeyboardInterrupt/);
      assert.ok(ahead < 10e6, `${ahead} characters`);
      assert.equal(await printed({ call }, "print(kept + 1)"), "42\n");
    });

    await t.test("an interrupt wakes time.sleep", async () => {
      const { error } = await page.evaluate(() =>
        lab.python("import time\nprint('go')\ntime.sleep(3600)", { onOutput: () => lab.interrupt() }),
      );
      assert.match(error, /KeyboardInterrupt/);
    });

    await t.test("a restart keeps the files that the cell had closed, and names the others", async () => {
      const after = await page.evaluate(async (source) => {
        for (const name of ["old.txt", "gone.txt"]) await lab.writeFile(name, new Blob(["before"]));
        const next = (event) => new Promise((resolve) => lab.on(event, resolve));
        const [changed, unfinished] = [next("files"), next("unfinished")];
        await lab.python(source, { onOutput: () => lab.restart() }).catch(() => {});
        const text = async (name) => (await lab.readFile(name)).text();
        return {
          texts: [await text("closed.txt"), await text("old.txt")],
          changed: [...new Set((await changed).map((path) => path.split("/")[2]))].sort(),
          unfinished: await unfinished,
        };
      }, STUBBORN);
      assert.deepEqual(after, {
        texts: ["whole", "before"],
        changed: ["closed.txt", "gone.txt", "out"],
        unfinished: ["/work/old.txt"],
      });
      const listing = 'import os\nprint(sorted(os.listdir()), spark.read.parquet("out").count())';
      assert.equal(await printed({ call }, listing), "['closed.txt', 'old.txt', 'out'] 3\n");
    });

    await t.test("a crash keeps them too", async () => {
      const driver = page.workers().findLast((worker) => worker.url().endsWith("/driver.js"));
      await driver.evaluate(async () => {
        const { Engine } = await import(new URL("wasm/driver.js", location.href));
        Engine.prototype.call = Engine.prototype.rehearseCrash;
      });
      const source = 'for n in range(300): open(f"{n}.txt", "w").write(str(n))\nspark.range(1)';
      await assert.rejects(call("python", source), /rehearsal/);
      assert.equal(await page.evaluate(async () => (await lab.readFile("299.txt")).text()), "299");
    });
    await close();
  });
}
