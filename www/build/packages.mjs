// Puts the wheels that `wheels/gather.py` found into the site, as bytecode, with the index that the loader reads.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { version } from "pyodide";

/**
 * With the names of Pyodide's lock file, so that the loader reads both alike.
 * @typedef {object} Entry
 * @property {string} version
 * @property {string} file_name
 * @property {string} sha256
 * @property {number} size
 * @property {string[]} imports
 * @property {string[]} depends
 * @property {string} licence
 */
/** @typedef {{ packages: Record<string, Entry>, leftOut: Record<string, string> }} Index */
/** @typedef {{ name: string, version: string, imports: string[], licence: string, notices: string }} Facts */

const RECIPE = new URL("wheel_bytecode.py", import.meta.url);
const FOLDER = "python/packages";

/** @param {Uint8Array} content */
const hash = (content) => createHash("sha256").update(content).digest("hex");

/** Empty until the part `web` is built. @param {string} dist @returns {Index["packages"]} */
export function shippedPackages(dist) {
  const index = path.join(dist, FOLDER, "index.json");
  return fs.existsSync(index) ? JSON.parse(fs.readFileSync(index, "utf8")).packages : {};
}

/**
 * @param {import("pyodide").PyodideAPI} pyodide
 * @param {string} report What gather.py wrote.
 * @param {string} output
 * @param {string} cache
 */
export function packWheels(pyodide, report, output, cache) {
  const { files, ...rest } = JSON.parse(fs.readFileSync(report, "utf8"));
  const recipe = fs.readFileSync(RECIPE);
  const scope = pyodide.toPy({});
  pyodide.runPython(String(recipe), { globals: scope });
  const kept = path.join(cache, "python/wheels", `bytecode-${version}-${hash(recipe).slice(0, 12)}`);
  fs.rmSync(output, { recursive: true, force: true });
  for (const folder of [kept, output]) fs.mkdirSync(folder, { recursive: true });

  /** @type {Index["packages"]} */
  const packages = {};
  for (const file of /** @type {string[]} */ (files)) {
    const wheel = fs.readFileSync(file);
    const stem = path.join(kept, hash(wheel));
    if (!fs.existsSync(`${stem}.json`)) {
      console.error(`Compiling ${path.basename(file)} to bytecode`);
      const packed = scope.get("pack_wheel")(path.basename(file), pyodide.toPy(new Uint8Array(wheel)));
      const [archive, facts] = packed.toJs();
      packed.destroy();
      writeWhole(`${stem}.zip`, archive);
      writeWhole(`${stem}.json`, facts);
    }
    /** @type {Facts} */
    const { name, notices, ...facts } = JSON.parse(fs.readFileSync(`${stem}.json`, "utf8"));
    const archive = fs.readFileSync(`${stem}.zip`);
    const file_name = `${name}-${facts.version}.zip`;
    fs.writeFileSync(path.join(output, file_name), archive);
    fs.writeFileSync(path.join(output, `${name}.txt`), notices);
    const depends = pyodide.lockfile.packages[name]?.depends ?? [];
    packages[name] = { ...facts, depends, file_name, sha256: hash(archive), size: archive.length };
  }
  fs.writeFileSync(path.join(output, "index.json"), JSON.stringify({ packages, ...rest }));
}

/** Checkouts share the cache, and may build at the same time. @param {string} file @param {Uint8Array | string} content */
function writeWhole(file, content) {
  fs.writeFileSync(`${file}.${process.pid}`, content);
  fs.renameSync(`${file}.${process.pid}`, file);
}
