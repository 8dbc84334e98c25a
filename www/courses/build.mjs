// `node build.mjs FOLDER [--worked] [--no-checks]` writes the course into FOLDER/spark.
import fs from "node:fs";
import path from "node:path";
import { DATA } from "./data.mjs";
import { checks, notebook } from "./notebook.mjs";
import { LANGUAGES, parse } from "./source.mjs";

const [parent, ...flags] = process.argv.slice(2);
const folder = path.join(parent, "spark");
/** @param {string} name */
const read = (name) => fs.readFileSync(new URL(name, import.meta.url), "utf8");
/** @param {string} name @param {string | object} content */
const write = (name, content) =>
  fs.writeFileSync(
    path.join(folder, name),
    typeof content === "string" ? content : JSON.stringify(content, null, 1),
  );

fs.rmSync(folder, { recursive: true, force: true });
fs.mkdirSync(path.join(folder, "checks"), { recursive: true });
write("exercises.py", read("exercises.py"));
for (const name of ["README.md", "README.fr.md"]) write(name, read(`spark/${name}`));
for (const [name, content] of Object.entries(DATA)) write(name, content());

for (const file of fs
  .readdirSync(new URL("spark", import.meta.url))
  .filter((name) => /^\d.*\.md$/.test(name))) {
  const name = path.basename(file, ".md");
  const blocks = parse(read(`spark/${file}`));
  const files = [`checks/${name}.json`, ...Object.keys(DATA)];
  for (const language of LANGUAGES) {
    write(`${name}.${language}.ipynb`, notebook(blocks, language, files, flags.includes("--worked")));
  }
  if (flags.includes("--no-checks")) continue;
  write(`checks/${name}.json`, checks(blocks, JSON.parse(read(`spark/answers/${name}.json`))));
}
