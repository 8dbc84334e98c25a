// Writes licences.html: the notices of all that the site ships and we did not write.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { shippedPackages } from "./packages.mjs";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const NOTICE = /^(licen[cs]e|copying|copyright|notice|unlicense)/i;
const BUILD_TOOLS = ["esbuild"];
/** We take files from these, and none of the code that they depend on. */
const FILES_ONLY = /\/pyodide$|datasets/;
const SHIPPED_CRATES = ["etincelle-driver", "etincelle-ui"];

/** @typedef {{ name: string, licence: string, source: string, texts: string[] }} Component */

/** @param {string[]} parts */
const readJson = (...parts) => JSON.parse(fs.readFileSync(path.join(...parts), "utf8"));

/** @param {string} folder */
function noticesIn(folder) {
  const files = fs.readdirSync(folder, { withFileTypes: true }).filter((file) => file.isFile());
  const notices = files.filter(({ name }) => NOTICE.test(name));
  return notices.map(({ name }) => fs.readFileSync(path.join(folder, name), "utf8").trim());
}

/** @returns {Component[]} */
function npmPackages() {
  const { packages } = readJson(ROOT, "package-lock.json");
  const direct = Object.keys(packages[""].dependencies).filter((name) => !BUILD_TOOLS.includes(name));
  const folders = new Set(direct.map((name) => `node_modules/${name}`));
  for (const folder of folders) {
    for (const name of FILES_ONLY.test(folder) ? [] : Object.keys(packages[folder].dependencies ?? {})) {
      const nested = `${folder}/node_modules/${name}`;
      folders.add(nested in packages ? nested : `node_modules/${name}`);
    }
  }
  return [...folders].sort().map((folder) => {
    const { name, version, license = "" } = readJson(ROOT, folder, "package.json");
    const texts = noticesIn(path.join(ROOT, folder));
    return {
      name: `${name} ${version}`,
      licence: license,
      source: `https://www.npmjs.com/package/${name}`,
      texts,
    };
  });
}

/** @returns {Component[]} */
function rustCrates() {
  const query = ["metadata", "--format-version=1", "--filter-platform=wasm32-unknown-unknown"];
  const cargo = spawnSync(process.env.CARGO ?? "cargo", query, {
    cwd: ROOT,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (cargo.status !== 0) throw new Error(`cargo metadata failed: ${cargo.error ?? cargo.stderr}`);
  /**
   * @type {{
   *   packages: Record<string, string>[],
   *   resolve: { nodes: { id: string, deps: { pkg: string, dep_kinds: { kind: string | null }[] }[] }[] }
   * }}
   */
  const { packages, resolve } = JSON.parse(cargo.stdout);
  const linked = new Set(packages.filter(({ name }) => SHIPPED_CRATES.includes(name)).map(({ id }) => id));
  for (const id of linked) {
    for (const { pkg, dep_kinds } of resolve.nodes.find((node) => node.id === id)?.deps ?? []) {
      if (dep_kinds.some(({ kind }) => kind === null)) linked.add(pkg);
    }
  }
  return packages
    .filter(({ id, source }) => linked.has(id) && source)
    .map(({ name, version, license, repository, manifest_path }) => ({
      name: `${name} ${version}`,
      licence: license ?? "",
      source: repository ?? `https://docs.rs/${name}`,
      texts: noticesIn(path.dirname(manifest_path)),
    }));
}

/** Pyodide's package has no copy of Python's licence, and the Python of the build has. */
function pythonLicence() {
  const script = "license._Printer__setup(); print(*license._Printer__lines, sep='\\n')";
  for (const python of ["python3", "python", "py"]) {
    const { status, stdout } = spawnSync(python, ["-Xutf8", "-c", script]);
    if (status === 0) return [String(stdout).trim()];
  }
  return [];
}

/** @returns {Component[]} */
function runtimes() {
  /** @type {(name: string, licence: string, source: string, texts?: string[]) => Component} */
  const entry = (name, licence, source, texts = []) => ({ name, licence, source, texts });
  return [
    entry(
      "Pyodide, with its standard library compiled to bytecode",
      "MPL-2.0",
      "https://github.com/pyodide/pyodide",
    ),
    entry(
      "CPython and the libraries in it",
      "PSF-2.0",
      "https://docs.python.org/3/license.html",
      pythonLicence(),
    ),
    entry("Emscripten and musl", "MIT", "https://github.com/emscripten-core/emscripten/blob/main/LICENSE"),
    entry(
      "cloudpickle, whose notice is in its archive under python/",
      "BSD-3-Clause",
      "https://github.com/cloudpipe/cloudpickle",
    ),
    entry("Rust's standard library", "MIT OR Apache-2.0", "https://github.com/rust-lang/rust"),
  ];
}

/** Each links to a file of its notices, some of which are long. @param {string} dist @returns {Component[]} */
function pythonPackages(dist) {
  const packages = Object.entries(shippedPackages(dist)).sort(([one], [other]) => (one < other ? -1 : 1));
  return packages.map(([name, { version, licence }]) => ({
    name: `${name} ${version}`,
    licence,
    source: `python/packages/${name}.txt`,
    texts: [],
  }));
}

/** @param {string} dist @returns {Component[]} */
function data(dist) {
  /** @type {{ file: string, credit: string, licence: string[], url: string }[]} */
  const samples = readJson(dist, "samples/index.json");
  return samples.map(({ file, credit, licence, url }) => ({
    name: `${file}: ${credit}`,
    licence: licence[0],
    source: url,
    texts: [],
  }));
}

/** @param {string} text */
const escaped = (text) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** @param {string} dist */
export function writeLicences(dist) {
  /** @type {Map<string, number>} Most notices are word for word another's. */
  const numbers = new Map();
  const link = (/** @type {string} */ text) => {
    if (!numbers.has(text)) numbers.set(text, numbers.size + 1);
    return `<a href="#notice-${numbers.get(text)}">[${numbers.get(text)}]</a>`;
  };
  const item = (/** @type {Component} */ { name, licence, source, texts }) =>
    `<li><a href="${escaped(source)}">${escaped(name)}</a> · ${escaped(licence)} ${texts.map(link).join(" ")}</li>`;
  const own = `<p>Étincelle is under the Apache License 2.0 ${noticesIn(ROOT).map(link).join(" ")}. Each lesson credits the data that it reads.</p>`;
  const sections = Object.entries({
    Data: data(dist),
    Runtimes: runtimes(),
    "Python packages, compiled to bytecode": pythonPackages(dist),
    "JavaScript packages": npmPackages(),
    "Rust crates": rustCrates(),
  }).map(([title, components]) => `<h2>${title}</h2>\n<ul>\n${components.map(item).join("\n")}\n</ul>`);
  const notices = [...numbers].map(
    ([text, n]) => `<h3 id="notice-${n}">[${n}]</h3>\n<pre>${escaped(text)}</pre>`,
  );
  const head = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Étincelle: licences</title>
<link rel="icon" href="icon.svg">
<link rel="stylesheet" href="page/base.css">
<style>main { max-width: 52rem; margin: auto; padding: 1rem } h2, h3 { margin: 2rem 0 0.5rem } pre { white-space: pre-wrap }</style>
<main>
<h1>Licences</h1>`;
  const page = [head, own, ...sections, "<h2>Notices</h2>", ...notices, "</main>\n"];
  fs.writeFileSync(path.join(dist, "licences.html"), page.join("\n"));
}
