// Lays out one part of the site. `cargo xtask build` runs it once that part's Rust is compiled.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import zlib from "node:zlib";
import * as esbuild from "esbuild";
import { packBash } from "./bash.mjs";
import { prepareForHosts } from "./hosting.mjs";
import { writeLicences } from "./licences.mjs";
import { writeServiceWorker } from "./offline.mjs";
import { shippedPackages } from "./packages.mjs";
import { packPython } from "./python.mjs";

const [part, quality, dist, cache, packages, wheels] = process.argv.slice(2);
const www = fileURLToPath(new URL("..", import.meta.url));
const draft = quality === "draft";

/** Copies a file or folder of www/ to the same place in the site. @param {string} name */
function publish(name) {
  const filter = (/** @type {string} */ file) => !file.endsWith(".d.ts");
  fs.cpSync(path.join(www, name), path.join(dist, name), { recursive: true, filter });
}

function engine() {
  const folder = path.join(dist, "engine/wasm");
  // Some hosts refuse a file of this size, and few compress it.
  const module = path.join(folder, "driver_bg.wasm");
  fs.writeFileSync(`${module}.gz`, zlib.gzipSync(fs.readFileSync(module), { level: draft ? 1 : 9 }));
  fs.rmSync(module);

  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  const starter = names.find((name) => name.endsWith("workerHelpers.no-bundler.js"));
  if (!starter) throw new Error("wasm-bindgen-rayon no longer starts its workers as engine/pool.js expects");
  fs.writeFileSync(path.join(folder, starter), 'export { startWorkers } from "../../../../pool.js";\n');
}

async function page() {
  fs.copyFileSync(path.join(www, "../index.html"), path.join(dist, "index.html"));
  for (const name of fs.readdirSync(www)) if (/\.(js|svg|webmanifest)$/.test(name)) publish(name);
  publish("page");
  await esbuild.build({
    entryPoints: ["charts", "editor", "formula", "markdown"].map((name) => path.join(www, `page/${name}.js`)),
    outdir: path.join(dist, "page"),
    bundle: true,
    format: "esm",
    minify: !draft,
  });
  for (const bundled of ["completion", "help"])
    fs.rmSync(path.join(dist, "page", bundled), { recursive: true });
  const font = "../node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2";
  fs.copyFileSync(path.join(www, font), path.join(dist, "page/inter.woff2"));
  // What only an archive needs is a file of its own, loaded on first use.
  await esbuild.build({
    entryPoints: [path.join(www, "page/storage.js")],
    outdir: path.join(dist, "page"),
    bundle: true,
    splitting: true,
    chunkNames: "storage-[hash]",
    format: "esm",
    minify: !draft,
  });
  const samples = path.join(dist, "samples");
  fs.rmSync(samples, { recursive: true, force: true });
  fs.mkdirSync(samples);
  execFileSync(process.execPath, [path.join(www, "samples/build.mjs"), samples], { stdio: "inherit" });
  const courses = [path.join(www, "courses/build.mjs"), path.join(dist, "courses")];
  execFileSync(process.execPath, courses, { stdio: "inherit" });
  writeLicences(dist);
  prepareForHosts(dist);
}

async function web() {
  publish("lab.js");
  publish("engine");
  const listed = () => JSON.stringify(shippedPackages(dist));
  const before = listed();
  await packPython([path.join(www, "python"), packages], wheels, path.join(dist, "python"), cache);
  if (listed() !== before && fs.existsSync(path.join(dist, "licences.html"))) writeLicences(dist);
  await packBash(path.join(dist, "python/bash.js"));
}

fs.mkdirSync(dist, { recursive: true });
await { engine, page, web }[/** @type {"engine" | "page" | "web"} */ (part)]();
await writeServiceWorker(dist);
