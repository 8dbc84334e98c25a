// Python in the lab: output, files and Stop.
import assert from "node:assert/strict";
import fs from "node:fs";
import { before, test } from "node:test";
import { printed, stopped } from "./cells.mjs";
import { openLab } from "./harness.mjs";

const FILES = fs.readFileSync(new URL("scripts/files.py", import.meta.url), "utf8");

let call;
let page;
before(async () => {
  ({ call, page } = await openLab());
});

test("a cell has its output, its error, and the globals of the last", async () => {
  await printed({ call }, "word = 'étincelle'");
  const { stdout, stderr, error } = await call(
    "python",
    "import sys\nprint(word, end='')\nprint('aside', file=sys.stderr)\n1 / 0",
  );
  assert.deepEqual([stdout, stderr], ["étincelle", "aside\n"]);
  assert.match(error, /line 4.*ZeroDivisionError/s);
  assert.doesNotMatch(error, /etincelle\.zip/);
});

test("a flood of output arrives whole, in far fewer pieces", async () => {
  const { pieces, stdout } = await page.evaluate(async () => {
    let pieces = 0;
    const { stdout } = await lab.python("for n in range(100000): print(n)", { onOutput: () => pieces++ });
    return { pieces, stdout };
  });
  assert.equal(stdout, Array.from({ length: 100_000 }, (_, n) => `${n}\n`).join(""));
  assert.ok(pieces < 50_000);
});

for (const [what, work] of Object.entries({
  "a busy loop": "while True: pass",
  "time.sleep": "import time; time.sleep(3600)",
  "a job": "spark.range(10**12).selectExpr('sum(hash(id))').collect()",
})) {
  test(`Stop interrupts ${what}, and keeps the variables`, async () => {
    const { error } = await stopped(
      { page },
      `kept = ${JSON.stringify(what)}\nprint(*range(999), "go", sep="\\n")\n${work}`,
    );
    assert.match(error, /line 3.*KeyboardInterrupt/s);
    assert.doesNotMatch(error, /etincelle\.zip|\.js/);
    assert.equal(await printed({ call }, "print(kept, spark.range(3).count())"), `${what} 3\n`);
  });
}

test("runaway recursion is Python's own error", async () => {
  assert.match((await call("python", "def down(): down()\ndown()")).error, /RecursionError/);
});

test("Python's files behave as on a disk", async () => {
  assert.equal(await printed({ call }, `${FILES}\nos.chdir("/work")`), "as on a disk\n");
});

test("open(), spark.read, SQL and the page share files and views", async () => {
  await page.evaluate(() => lab.writeFile("helper.py", new Blob(["GREETING = 'bonjour'"])));
  const source = `import glob, os, helper
os.makedirs("/content")
still_open = open("/content/a.csv", "w")
print(helper.GREETING, file=still_open, flush=True)
df = spark.read.csv("/content/a.csv")
df.createOrReplaceTempView("greetings")
for _ in range(2):
    df.write.mode("overwrite").text("out")
    print([open(name).read() for name in glob.glob("out/part-*")])`;
  assert.equal(await printed({ call }, source), "['bonjour\\n']\n".repeat(2));
  assert.deepEqual((await call("sql", "SELECT * FROM greetings")).rows, [["bonjour"]]);
  assert.equal(await page.evaluate(async () => (await lab.readFile("/content/a.csv")).text()), "bonjour\n");
});

test("an expression too deep for the browser's stack is refused, and Python lives on", async () => {
  const source = `from pyspark.sql.functions import col
total = lambda terms: spark.range(2, 3).select(sum([col("id")] * terms).alias("n")).first().n
try:
    total(5000)
except Exception as error:
    print(error.getCondition(), total(440))`;
  assert.equal(await printed({ call }, source), "FAILED_TO_PARSE_TOO_COMPLEX 880\n");
});
