// Python functions on the executors.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { before, test } from "node:test";
import { printed, stopped } from "./cells.mjs";
import { openLab } from "./harness.mjs";

const UDF = `from pyspark.sql.functions import udf
def each(function, rows=2):
    return [row[0] for row in spark.range(0, rows, 1, 2).select(udf(function)("id")).collect()]
`;

let call;
let page;
before(async () => {
  ({ call, page } = await openLab());
  await printed({ call }, `import os\n${UDF}`);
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
  assert.equal(await printed({ call }, "print(each(sign))"), "['000', '1']\n");
});

test("closures take and give large values, and see the workspace", async () => {
  const source = `large = "".join(map(str, range(600000)))
def copy(n):
    with open(f"copy{n}.txt", "w") as file:
        file.write(large)
    return open(f"copy{n}.txt").read() + str(os.path.exists("absent"))
print(each(copy) == [large + "False"] * 2, open("copy1.txt").read() == large)`;
  assert.equal(await printed({ call }, source), "True True\n");
});

test("an endless closure is stopped, and a worker that dies fails only its job", async () => {
  const { error } = await stopped(
    { page },
    "def spin(n):\n    print('go')\n    while True: pass\neach(spin)",
  );
  assert.match(error, /KeyboardInterrupt/);
  assert.match((await call("python", "each(lambda n: os._exit(1), 1)")).error, /Python worker of executor/);
  assert.equal(await printed({ call }, "print(each(lambda n: n + 1))"), "['1', '2']\n");
});

test("without isolation, closures give the same results", async () => {
  const { call, close } = await openLab({ isolated: false });
  const source = `${UDF}import time\ntime.sleep(0.01)\nseen = []\nprint(each(lambda n: seen.append(n) or n * n, 4), seen)`;
  assert.equal(await printed({ call }, source), "['0', '1', '4', '9'] []\n");
  await close();
});

test("with a packageUrl, importing a package loads its wheel, for closures too", async () => {
  const packing = `import io, zipfile
with zipfile.ZipFile(wheel := io.BytesIO(), "w") as archive:
    archive.writestr("answers.py", "ANSWER = 42")
    archive.writestr("answers-1.0.dist-info/METADATA", "Name: answers\\nVersion: 1.0\\n")
print(wheel.getvalue().hex(), end="")`;
  const wheel = Buffer.from(await printed({ call }, packing), "hex");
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
  const stocked = await openLab({ executors: 1, packageUrl: "wheels", before });
  assert.equal(await printed(stocked, `${UDF}print(each(lambda n: n))`), "['0', '1']\n");
  const source = "import os, answers\nprint(answers.ANSWER, each(lambda n: answers.ANSWER + n))";
  assert.equal(await printed(stocked, source), "42 ['42', '43']\n");
  // What the folder lacks comes from the site, if the site has it.
  assert.equal(await printed(stocked, "import six\nprint(six.PY3)"), "True\n");
  assert.match((await stocked.call("python", "import networkx")).error, /ModuleNotFoundError.*answers 404/);
  await stocked.close();
});
