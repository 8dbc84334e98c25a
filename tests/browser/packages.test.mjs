// The Python packages that the site ships, and those that pip adds.
import assert from "node:assert/strict";
import { test } from "node:test";
import { printed } from "./cells.mjs";
import { openContext, openLab } from "./harness.mjs";
import { host } from "./storage/host.mjs";
import { openTab } from "./user.mjs";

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

test("offline after one visit, pandas reads a file, Spark trains and matplotlib draws", async (t) => {
  const server = await host(t, "lab");
  const user = await openTab(await openContext(), `${server.origin}/lab/`);
  const { page } = user;
  await user.press("Ready to work offline");
  await page.getByText(/Python packages in this copy: .*matplotlib.*numpy.*pandas.*seaborn/).waitFor();
  await server.stop();
  await page.reload();
  await page.getByText(/Ready · [2-8] executors/).waitFor();

  await user.open("pluie.csv", "rain,crop\n1,5\n2,8\n3,11\n4,14\n");
  const cell = await user.python(`import pandas as pd, matplotlib.pyplot as plt, seaborn as sns
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.regression import LinearRegression
fields = VectorAssembler(inputCols=["rain"], outputCol="features").transform(spark.createDataFrame(pd.read_csv("pluie.csv")))
model = LinearRegression(labelCol="crop").fit(fields)
print("slope", model.coefficients.toArray().round(6), "for", sc.parallelize([2]).map(lambda n: pd.Series([n, n]).sum()).sum())
sns.scatterplot(model.transform(fields).toPandas(), x="rain", y="prediction")
plt.title("Récolte")
plt.show()`);
  await user.idle();
  assert.deepEqual(await page.getByRole("alert").allInnerTexts(), []);
  assert.match(await cell.innerText(), /slope \[3\.\] for 4/);
  assert.doesNotMatch(await cell.innerText(), /Warning/);
  assert.ok(
    await cell.locator("img").evaluate((image) => image.decode().then(() => image.naturalWidth > 400)),
  );

  const notices = await page.evaluate(async () => (await fetch("licences.html")).text());
  const link = notices.match(/href="([^"]+)">pandas /)[1];
  assert.match(await page.evaluate(async (url) => (await fetch(url)).text(), link), /BSD 3-Clause/);
  await user.leave();
});
