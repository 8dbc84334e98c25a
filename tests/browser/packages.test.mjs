// The Python packages that the site ships, and those that pip adds.
import assert from "node:assert/strict";
import { test } from "node:test";
import { printed } from "./cells.mjs";
import { openLab } from "./harness.mjs";

const LOADED = `import sys
def loaded():
    return [name for name in ("numpy", "pandas", "matplotlib") if name in sys.modules]
def on_executor(function):
    return sc.parallelize([0], 1).map(lambda _: function()).first()
`;

test("a package loads when and where it is first needed, and says so", async () => {
  const lab = await openLab({ executors: 1 });
  await lab.page.evaluate(() => {
    globalThis.heard = [];
    globalThis.lab.on("package", (loading) => heard.push(loading));
  });
  await lab.page.evaluate(() => {
    const helper = "import os; import numpy\ndef total(): return int(numpy.arange(5).sum())";
    return globalThis.lab.writeFile("helper.py", new Blob([helper]));
  });
  const heard = () => lab.page.evaluate(() => globalThis.heard.splice(0));
  const vectors = `from pyspark.ml.linalg import Vectors
vector = spark.createDataFrame([(Vectors.dense(1, 2),)]).first()[0]
print(repr(vector), on_executor(loaded))`;
  assert.equal(await printed(lab, LOADED + vectors), "DenseVector([1.0, 2.0]) []\n");
  assert.deepEqual(await heard(), []);

  assert.equal(await printed(lab, "print(type(vector.toArray()).__name__, loaded())"), "ndarray ['numpy']\n");
  const [first, ...rest] = await heard();
  assert.deepEqual([first.name, first.bytes > 1e6, rest], ["numpy", true, [null]]);

  const closures = `import helper, pandas
print(on_executor(loaded), on_executor(helper.total), on_executor(loaded))`;
  assert.equal(await printed(lab, closures), "[] 10 ['numpy']\n");

  // The core is compiled against a later NumPy than its makers knew.
  const dates = `days = pandas.Series(pandas.date_range("2024-03-30", periods=2, tz="Europe/Paris"))
print(days.dt.tz_convert("UTC").dt.hour.tolist(), pandas.to_datetime(["2024-02-29"]).day_name()[0])`;
  assert.equal(await printed(lab, dates), "[23, 23] Thursday\n");

  const pure = `import datetime, zoneinfo, IPython, tqdm
print(datetime.datetime(2024, 7, 1, tzinfo=zoneinfo.ZoneInfo("Europe/Paris")).utcoffset(), sum(tqdm.tqdm(range(4))))`;
  assert.equal(await printed(lab, pure), "2:00:00 6\n");

  const wheel = `import zipfile
with zipfile.ZipFile("answers-1.0-py3-none-any.whl", "w") as archive:
    archive.writestr("answers.py", "def answer(): return 42")
    archive.writestr("answers-1.0.dist-info/METADATA", "Name: answers\\nVersion: 1.0\\nRequires-Dist: numpy")
from pyspark._packages import pip
pip(["install", "answers-1.0-py3-none-any.whl"])
import answers
print(on_executor(answers.answer))`;
  assert.equal(await printed(lab, wheel), "Successfully installed answers-1.0\n42\n");
  await lab.call("restart");
  assert.equal(await printed(lab, "import answers\nprint(answers.answer())"), "42\n");
  await lab.close();
});
