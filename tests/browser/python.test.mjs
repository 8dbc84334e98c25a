// Python in the lab: output, files, Stop, and closures on the executors.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { before, test } from "node:test";
import { openLab } from "./harness.mjs";

const FILES = fs.readFileSync(new URL("scripts/files.py", import.meta.url), "utf8");
const UDF = `from pyspark.sql.functions import udf
def each(function, rows=2):
    return [row[0] for row in spark.range(0, rows, 1, 2).select(udf(function)("id")).collect()]
`;

let call;
let page;
before(async () => {
  ({ call, page } = await openLab());
  await printed(UDF);
});

async function printed(source, through = call) {
  const { stdout, error } = await through("python", source);
  assert.equal(error, null);
  return stdout;
}

/** Runs a cell, and stops it once it has printed `go`. */
function stopped(source) {
  return page.evaluate(async (source) => {
    const onOutput = (text) => {
      if (text.includes("go\n")) setTimeout(() => lab.cancel(), 200);
    };
    return lab.python(source, { onOutput });
  }, source);
}

test("a cell has its output, its error, and the globals of the last", async () => {
  await printed("word = 'étincelle'");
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
      `kept = ${JSON.stringify(what)}\nprint(*range(999), "go", sep="\\n")\n${work}`,
    );
    assert.match(error, /line 3.*KeyboardInterrupt/s);
    assert.doesNotMatch(error, /etincelle\.zip|\.js/);
    assert.equal(await printed("print(kept, spark.range(3).count())"), `${what} 3\n`);
  });
}

test("runaway recursion is Python's own error", async () => {
  assert.match((await call("python", "def down(): down()\ndown()")).error, /RecursionError/);
});

test("Python's files behave as on a disk", async () => {
  assert.equal(await printed(`${FILES}\nos.chdir("/work")`), "as on a disk\n");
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
  assert.equal(await printed(source), "['bonjour\\n']\n".repeat(2));
  assert.deepEqual((await call("sql", "SELECT * FROM greetings")).rows, [["bonjour"]]);
  assert.equal(await page.evaluate(async () => (await lab.readFile("/content/a.csv")).text()), "bonjour\n");
});

test("closures run in a Python of each executor's own", async () => {
  const source = `import sys
sys.mark = "driver"
def sign(n):
    print("from", n)
    sys.mark = getattr(sys, "mark", "") + str(n)
    return sys.mark
print(each(sign), each(sign), sys.mark)`;
  const { stdout, stderr } = await call("python", source);
  assert.equal(stdout, "['0', '1'] ['00', '11'] driver\n");
  assert.match(stderr, /from 1/);
  await call("kill", 1);
  assert.equal(await printed("print(each(sign))"), "['000', '1']\n");
});

test("closures take and give large values, and see the workspace", async () => {
  const source = `large = "".join(map(str, range(600000)))
def copy(n):
    with open(f"copy{n}.txt", "w") as file:
        file.write(large)
    return open(f"copy{n}.txt").read() + str(os.path.exists("absent"))
print(each(copy) == [large + "False"] * 2, open("copy1.txt").read() == large)`;
  assert.equal(await printed(source), "True True\n");
});

test("an endless closure is stopped, and a worker that dies fails only its job", async () => {
  const { error } = await stopped("def spin(n):\n    print('go')\n    while True: pass\neach(spin)");
  assert.match(error, /KeyboardInterrupt/);
  assert.match((await call("python", "each(lambda n: os._exit(1), 1)")).error, /Python worker of executor/);
  assert.equal(await printed("print(each(lambda n: n + 1))"), "['1', '2']\n");
});

test("without isolation, closures give the same results", async () => {
  const { call, close } = await openLab({ isolated: false });
  const source = `${UDF}import time\ntime.sleep(0.01)\nseen = []\nprint(each(lambda n: seen.append(n) or n * n, 4), seen)`;
  assert.equal(await printed(source, call), "['0', '1', '4', '9'] []\n");
  await close();
});

test("with a packageUrl, importing a package loads its wheel, for closures too", async () => {
  const packing = `import io, zipfile
with zipfile.ZipFile(wheel := io.BytesIO(), "w") as archive:
    archive.writestr("answers.py", "ANSWER = 42")
    archive.writestr("answers-1.0.dist-info/METADATA", "Name: answers\\nVersion: 1.0\\n")
print(wheel.getvalue().hex(), end="")`;
  const wheel = Buffer.from(await printed(packing), "hex");
  const file = "answers-1.0-py3-none-any.whl";
  const before = async (context) => {
    await context.route(`**/wheels/${file}`, (route) => route.fulfill({ body: wheel }));
    await context.route("**/pyodide-lock.json", async (route) => {
      const json = await (await route.fetch()).json();
      const sha256 = createHash("sha256").update(wheel).digest("hex");
      const own = {
        name: "answers",
        version: "1.0",
        imports: ["answers"],
        depends: [],
        file_name: file,
        sha256,
      };
      json.packages.answers = { ...json.packages.six, ...own };
      await route.fulfill({ json });
    });
  };
  const { call, close } = await openLab({ executors: 1, packageUrl: "wheels", before });
  assert.equal(await printed(`${UDF}print(each(lambda n: n))`, call), "['0', '1']\n");
  const source = "import os, answers\nprint(answers.ANSWER, each(lambda n: answers.ANSWER + n))";
  assert.equal(await printed(source, call), "42 ['42', '43']\n");
  assert.match((await call("python", "import numpy")).error, /ModuleNotFoundError/);
  await close();
});
