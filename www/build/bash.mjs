// Bundles the shell as a script that defines `bash`, with no `async` left: see engine/python/stepped-promise.js.
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";

const source = (/** @type {string} */ name) => fileURLToPath(new URL(`../bash/${name}`, import.meta.url));

/** @param {string} outfile */
export async function packBash(outfile) {
  await esbuild.build({
    entryPoints: [source("index.js")],
    outfile,
    bundle: true,
    minify: true,
    globalName: "bash",
    supported: { "async-await": false, "async-generator": false, "for-await": false },
    mangleProps: /^localeCompare$/,
    mangleCache: { localeCompare: "compareCodes" },
    alias: { "node:zlib": source("absent.js"), turndown: source("absent.js") },
  });
}
