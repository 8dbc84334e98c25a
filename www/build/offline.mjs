// Writes the service worker, with the hash of every file that the site holds at this moment.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import zlib from "node:zlib";
import * as esbuild from "esbuild";
import { shippedPackages } from "./packages.mjs";

const WORKER = "service-worker.js";
/** Courses may change after the build. Hosts often leave out hidden files. */
const UNLISTED = /^(courses\/|service-worker\.js$)|(^|\/)\.|\.d\.ts$/;

/** @param {Buffer | string} content */
const hash = (content) => createHash("sha256").update(content).digest("hex");

/** With forward slashes, on every system. @param {string} folder */
export function filesUnder(folder) {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return files.map((name) => name.replaceAll(path.sep, "/")).sort();
}

/** @param {string} dist */
export async function writeServiceWorker(dist) {
  /** @type {import("../offline/types.js").Manifest["files"]} */
  const files = {};
  for (const name of filesUnder(dist).filter((name) => !UNLISTED.test(name))) {
    const content = fs.readFileSync(path.join(dist, name));
    const forms = name.endsWith(".gz") ? [content, zlib.gunzipSync(content)] : [content];
    files[name] = { hashes: forms.map(hash), size: content.length };
  }
  const packages = Object.keys(shippedPackages(dist)).sort();
  await esbuild.build({
    entryPoints: [fileURLToPath(new URL("../offline/worker.js", import.meta.url))],
    outfile: path.join(dist, WORKER),
    bundle: true,
    minify: true,
    define: { MANIFEST: JSON.stringify({ version: hash(JSON.stringify(files)), files, packages }) },
  });
}
