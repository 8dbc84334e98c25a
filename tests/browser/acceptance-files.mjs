// Public files that must import correctly with no option set. The figures come from Python's csv module.
// Usage: node tests/browser/acceptance-files.mjs FOLDER, where FOLDER holds isd-history/, births/ and breast/.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { openLab } from "./harness.mjs";

const folder = process.argv[2];
assert.ok(folder, "Give the folder of the data as an argument.");

const FILES = [
  {
    file: "isd-history/isd-history.csv",
    types: [...Array(6).fill("string"), "double", "double", "double", "integer", "integer"],
    select:
      "count(*), count_if(LAT IS NULL), count_if(CTRY = 'FR'), count_if(USAF LIKE '0%'), max(`ELEV(M)`)",
    figures: [29632, 1186, 381, 3142, 8318],
  },
  {
    file: "births/births_transformed.csv.gz",
    types: Array(17).fill("integer"),
    select: "count(*), sum(INFANT_ALIVE_AT_REPORT), sum(MOTHER_AGE_YEARS)",
    figures: [45429, 23349, 1285569],
  },
  {
    file: "breast/breast_bin.csv",
    types: Array(10).fill("integer"),
    select: "count(*), sum(target), sum(bnuclei)",
    figures: [699, 241, 2485],
  },
];

test("weather stations, births and tumours import with no option set", async () => {
  const { page, call, close } = await openLab();
  for (const { file, types, select, figures } of FILES) {
    const name = path.basename(file);
    await page.evaluate(
      ([name, content]) =>
        lab.writeFile(
          name,
          Uint8Array.from(atob(content), (c) => c.charCodeAt(0)),
        ),
      [name, fs.readFileSync(path.join(folder, file), "base64")],
    );
    const { fields, warnings } = await call("importFile", name, { table: "t" });
    assert.deepEqual([fields.map((field) => field.type), warnings], [types, []], name);
    assert.deepEqual((await call("sql", `SELECT ${select} FROM t`)).rows, [figures], name);
  }
  await close();
});
