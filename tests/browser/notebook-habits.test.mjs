// What courses do around Spark: magics, displays, input, the shell, addresses, Colab and Databricks.
import assert from "node:assert/strict";
import http from "node:http";
import { after, before, test } from "node:test";
import { printed, stopped } from "./cells.mjs";
import { openLab } from "./harness.mjs";

const WORDS = "the cat saw the dog\nthe dog ran\nun été\n";

/** Lets pages read it, except under /closed. */
const site = http.createServer(({ url }, response) => {
  const headers = url.startsWith("/closed") ? {} : { "Access-Control-Allow-Origin": "*" };
  response.writeHead(url.includes("missing") ? 404 : 200, headers).end("ville,prix\nNîmes,2\n");
});

let lab;
let web;
before(async () => {
  await new Promise((ready) => site.listen(0, "127.0.0.1", ready));
  web = `http://127.0.0.1:${site.address().port}`;
  lab = await openLab();
  await printed(lab, `open("words.txt", "w").write(${JSON.stringify(WORDS)})`);
});
after(() => site.close());

const run = (source) => lab.call("python", source);
const prints = async (source, expected) => assert.equal(await printed(lab, source), expected, source);

test("a plain cell, the shell and %time do without IPython", async () => {
  const source = "!true\n%time import sys\nprint('IPython' in sys.modules)";
  assert.match(await printed(lab, source), /^Wall time: .*s\nFalse\n$/);
});

test("the shell has pipes, redirection, patterns and Python's variables", async () => {
  await prints("!cut -d' ' -f1 words.txt | sort | uniq -c | sort -rn", "      2 the\n      1 un\n");
  await prints(
    "n, name = 1, 'words.txt'\n!head -{n} $name; tail -n 1 w*.txt",
    "the cat saw the dog\nun été\n",
  );
  await prints("!mkdir -p a/b && grep dog words.txt > a/b/c && mv a/b/c a && wc -l a/c", "2 a/c\n");
  await prints("found = !ls a\nprint(found)\n!rm -r a\n!ls a\nprint(_exit_code)", "['b', 'c']\n2\n");
  await prints("%%bash\nfor n in 1 2; do echo é$n; done | tr -d '\\n'", "é1é2");
  assert.match((await run("%%bash\nexit 3")).error, /status 3/);
  assert.match((await run("!rm -rf /work; ls words.txt")).stdout, /words.txt/);
});

test("archives come back as they went in", async () => {
  await prints("!gzip -c words.txt | cat > w.gz; gunzip w.gz; cat w", WORDS);
  await prints("!tar czf w.tgz w && mkdir t && tar -xzf w.tgz -C t && cat t/w", WORDS);
  await prints("!zip -qr t.zip t && unzip -q t.zip -d z && cat z/t/w && rm -r t z w*gz t.zip", WORDS);
});

test("a file that is not UTF-8 keeps its bytes through the shell", async () => {
  await printed(lab, `open("latin.csv", "wb").write(b"b;N\\xeemes\\r\\na;Orl\\xe9ans\\r\\n")`);
  const filters = ["sed 1d", "grep Orl", "tail -n +2", "awk 'NR > 1'"];
  const commands = filters.flatMap((filter) => [`${filter} latin.csv > o`, `cat latin.csv | ${filter} > o`]);
  for (const command of [...commands, "sort latin.csv | head -1 > o", "cp latin.csv o; sed -i 1d o"]) {
    await prints(`!${command}\nprint(open("o", "rb").read())`, "b'a;Orl\\xe9ans\\r\\n'\n");
  }
});

for (const command of ["while true; do :; done", "sleep 3600", "python -c 'while True: pass' | cat"]) {
  test(`Stop interrupts \`${command}\``, async () => {
    assert.match((await stopped(lab, `print("go")\n!${command}\nprint("on")`)).error, /KeyboardInterrupt/);
    await prints("!echo alive", "alive\n");
  });
}

test("a script is written, then run with its arguments and its input", async () => {
  await prints("%%writefile echo.py\nimport sys\nsaid = sys.argv[1:]\nprint(said)", "Writing echo.py\n");
  await prints("!python echo.py a 'b c'\nprint('said' in globals())", "['a', 'b c']\nFalse\n");
  await prints("%run echo.py d\nprint(said)", "['d']\n['d']\n");
  await prints(`!tail -1 words.txt | python -c "print(input().upper())"`, "UN ÉTÉ\n");
  await prints(
    "import subprocess\nprint(subprocess.check_output(['wc', '-l', 'echo.py']))",
    "b'3 echo.py\\n'\n",
  );
});

test("a submitted job leaves the cells' session as it was", async () => {
  const job = `%%writefile job.py
import sys
from pyspark.sql import SparkSession
spark = SparkSession.builder.config("spark.sql.ansi.enabled", False).getOrCreate()
spark.range(9).createOrReplaceTempView("mine")
print(spark.sparkContext.master, spark.sparkContext.textFile(sys.argv[1]).map(len).sum())
spark.stop()`;
  await printed(lab, job);
  await prints(
    `spark.range(2).createOrReplaceTempView("mine")
!spark-submit --master "local[3]" job.py words.txt
print(spark.table("mine").count(), spark.conf.get("spark.sql.ansi.enabled"))`,
    "local[3] 36\n2 true\n",
  );
});

test("IPython's magics and help", async () => {
  assert.match(await printed(lab, "%timeit -n 2 -r 2 sum([])"), /per loop .* 2 runs, 2 loops each/);
  await prints("%%capture kept\nprint(1)\n!echo 2", "");
  await prints("print(repr(kept.stdout))", "'1\\n2\\n'\n");
  assert.match(await printed(lab, "def twice(x):\n    'Doubles.'\ntwice?"), /twice\(x\)\nDocstring: Doubles/);
  assert.match(await printed(lab, "%whos function"), /twice +function/);
  await prints("get_ipython().system('echo a')", "a\n");
  assert.match((await run("%%javascript\nalert(1)")).error, /does not support %%javascript/);
});

test("displays come in order among what is printed", async () => {
  const source = `from IPython.core.display import HTML, display
print("a")
display(HTML("<b>b</b>"))
print("c")
display(HTML("d"), display_id=True).update(HTML("e"))
HTML("f")`;
  const { seen, value } = await lab.page.evaluate(async (source) => {
    const seen = [];
    const onOutput = (text) => seen.push(text);
    const onDisplay = ({ data, isUpdate }) => seen.push([data["text/html"], isUpdate]);
    return { seen, ...(await lab.python(source, { onOutput, onDisplay })) };
  }, source);
  assert.deepEqual(seen, ["a\n", ["<b>b</b>", false], "c\n", ["d", false], ["e", true]]);
  assert.equal(value["text/html"], "f");
  const set = (mode) => printed(lab, `%config InteractiveShell.ast_node_interactivity = "${mode}"`);
  await set("all");
  await prints("1\nNone\n'two'\n3", "1\n'two'\n");
  await set("last_expr");
});

test("await, input, tqdm and time zones", async () => {
  await prints(
    `import asyncio
async def later(n):
    await asyncio.sleep(0.01)
    return n
print(await asyncio.gather(later(1), later(2)), asyncio.run(later(3)))`,
    "[1, 2] 3\n",
  );
  await prints("print(asyncio.get_event_loop().run_until_complete(later(4)))", "4\n");
  const asked = await lab.page.evaluate(() => lab.python("input('Nom ? ')", { onInput: async () => "Zoé" }));
  assert.deepEqual([asked.stdout, asked.text], ["Nom ? Zoé\n", "'Zoé'"]);
  assert.match((await run("input()")).error, /EOFError/);
  const { stderr } = await run("from tqdm.auto import tqdm\nsum(tqdm(range(3)))");
  assert.match(stderr, /^\r +0%.*100%.* 3\/3 /s);
  const summer = "datetime.datetime(2024, 7, 1, tzinfo=zoneinfo.ZoneInfo('Europe/Paris'))";
  await prints(`import datetime, zoneinfo\nprint(${summer}.utcoffset())`, "2:00:00\n");
});

test("an address is fetched, or else the workspace's file of that name serves", async () => {
  await prints(`!wget -q ${web}/a.csv && curl -s ${web}/b.csv | diff - a.csv && tail -1 a.csv`, "Nîmes,2\n");
  const read = (url) => `from urllib.request import urlopen\nprint(urlopen("${url}").readline())`;
  await prints(read(`${web}/b.csv`), "b'ville,prix\\n'\n");
  await prints(
    `import requests\nprint(requests.get("${web}/b.csv").content.decode().split()[1])`,
    "Nîmes,2\n",
  );
  assert.match((await run(read(`${web}/missing/c.csv`))).error, /HTTP Error 404/);
  const { stdout, stderr } = await run(read(`${web}/closed/words.txt`));
  assert.equal(stdout, "b'the cat saw the dog\\n'\n");
  assert.match(stderr, /words.txt is used instead/);
  assert.match((await run(read(`${web}/closed/c.csv`))).error, /drop it on the page as c.csv/);
  // That one came from another address.
  assert.match((await run(read(`${web}/closed/a.csv`))).error, /cannot be fetched/);
});

test("Spark reads an address, and hands it to executors", async () => {
  await prints(
    `from pyspark import SparkFiles
print(spark.read.csv("${web}/d.csv", header=True).first(), sc.textFile("${web}/d.csv").count())
sc.addFile("${web}/e.csv")
print(sc.parallelize([1], 1).map(lambda _: open(SparkFiles.get("e.csv")).readline()).collect())`,
    "Row(ville='Nîmes', prix='2') 2\n['ville,prix\\n']\n",
  );
});

test("Colab's Drive, DBFS and HDFS are the workspace", async () => {
  await prints(
    `from google.colab import drive, files
drive.mount("/content/drive")
print(spark.read.text("/content/drive/MyDrive/words.txt").count(), files.upload()["words.txt"][:3])
spark.range(2).coalesce(1).write.csv("/content/drive/My Drive/saved")
!cat saved/part-*`,
    "Mounted at /content/drive\n3 b'the'\n0\n1\n",
  );
  await prints(
    `dbutils.fs.put("/FileStore/in/a.txt", "x")
spark.read.text("dbfs:/FileStore/in").write.text("/FileStore/out")
print([file.path for file in dbutils.fs.ls("/FileStore")], open("/dbfs/FileStore/in/a.txt").read())`,
    "Wrote 1 bytes.\n['dbfs:/FileStore/in/', 'dbfs:/FileStore/out/'] x\n",
  );
  await prints(
    `!hdfs dfs -mkdir -p /user/me && hdfs dfs -put words.txt /user/me
sc.textFile("/user/me/*.txt", 1).map(len).saveAsTextFile("hdfs:///user/me/sizes")
!hadoop fs -cat /user/me/sizes/part-*`,
    "19\n11\n6\n",
  );
});

test("executors import a module whenever it was written, as it is now", async () => {
  const source = (factor) => `import importlib
open("scale.py", "w").write("def scale(x): return ${factor} * x")
import scale
importlib.reload(scale)
print(sc.parallelize([1, 2], 2).map(scale.scale).collect())`;
  await prints("print(sc.parallelize([1, 2], 2).map(abs).sum())", "3\n");
  await prints(source(2), "[2, 4]\n");
  await prints(source(3), "[3, 6]\n");
});

const ENDLESS = `class Endless:
    def __repr__(self): return f"{[self]}"
    def __getattr__(self, name): return self.other if name[0] != "_" else object.__getattribute__(self, name)
    def __eq__(self, other): return [self] == [1]
    def __call__(self): return self()
def ends(use):
    try: use(Endless())
    except RecursionError: return True
uses = [repr, lambda e: e.x, lambda e: e == 1, lambda e: e()]
`;

test("recursion through C answers, or raises RecursionError", async () => {
  await prints(`${ENDLESS}print(*map(ends, uses))`, "True True True True\n");
  await prints(
    `import functools, sys
@functools.cache
def fibonacci(n): return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)
sys.setrecursionlimit(20_000)
print(fibonacci(5000) % 1000, fibonacci.cache_info().currsize, *map(ends, uses))
sys.setrecursionlimit(1000)`,
    "125 5001 True True True True\n",
  );
});

test("a long chain of objects is freed, and too deep to print", async () => {
  const source = `class Link:
    def __init__(self, rest): self.rest = rest
for wrap in (Link, lambda rest: (1, rest), lambda rest: {1: rest}, lambda rest: [rest]):
    chain = None
    for _ in range(20_000): chain = wrap(chain)
repr(chain)`;
  assert.match((await run(source)).error, /line 6.*RecursionError/s);
  await prints("del chain\nprint('freed')", "freed\n");
});

test("an endless recursion on an executor raises RecursionError too", async () => {
  await prints(`${ENDLESS}print(sc.parallelize(range(4), 1).map(lambda n: ends(uses[n])).sum())`, "4\n");
});
