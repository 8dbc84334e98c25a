// Modules of the workspace that are replaced while Python runs, or that two folders each have.
import assert from "node:assert/strict";
import { test } from "node:test";
import { printed } from "./cells.mjs";
import { openLab } from "./harness.mjs";

const BOTH = "print(utils.name(0), sc.parallelize([0], 1).map(utils.name).first())";

for (const executors of [1, 0]) {
  test(`with ${executors} executors`, async (t) => {
    const { page, call, close } = await openLab({ executors });
    const run = (source) => printed({ call }, source);
    const write = (path, text) =>
      page.evaluate(([path, text]) => lab.writeFile(path, new Blob([text])), [path, text]);
    const name = (path, value) => write(path, `def name(_): return "${value}"`);

    await t.test("a replaced module is imported afresh, as is one that imports it", async () => {
      await write("utils.py", 'def name(_): return "one"\nOLD = 1');
      await write("outer.py", "from utils import name");
      assert.equal(await run(`import outer, utils\n${BOTH}`), "one one\n");
      await name("utils.py", "two");
      assert.match((await call("python", "utils.name(0)")).stderr, /^utils.py has changed since/);
      assert.equal((await call("python", "1")).stderr, "");
      assert.equal(await run("from outer import name\nprint(name(0))"), "two\n");
      assert.equal(await run(`import utils\n${BOTH}\nprint(hasattr(utils, "OLD"))`), "two two\nFalse\n");
    });

    await t.test("reload works on it, and is needed for what a cell writes", async () => {
      await name("utils.py", "three");
      assert.equal(await run(`import importlib\nimportlib.reload(utils)\n${BOTH}`), "three three\n");
      await run(`with open("utils.py", "w") as file: file.write("def name(_): return 'own'")`);
      assert.equal(await run("import utils\nprint(utils.name(0))"), "three\n");
      await name("utils.py", "home");
    });

    await t.test("each folder has its own modules and files, however Spark is given a path", async () => {
      await name("b/utils.py", "of b");
      await write("marks.csv", "1");
      await write("b/marks.csv", "2");
      const source = `import utils
${BOTH}
frames = [spark.read.csv("marks.csv"), spark.read.format("csv").option("path", "marks.csv").load(), spark.sql("SELECT * FROM csv.\`marks.csv\`")]
print(*[frame.first()[0] for frame in frames], sc.textFile("marks.csv").first())`;
      for (const [folder, expected] of [
        ["b", "of b of b\n2 2 2 2\n"],
        ["/work", "home home\n1 1 1 1\n"],
      ]) {
        await call("enterFolder", folder);
        assert.equal(await run(source), expected);
      }
    });
    await close();
  });
}
