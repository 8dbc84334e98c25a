// What the site weighs. docs/performance.md quotes the figures that this prints.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import zlib from "node:zlib";
import { filesUnder } from "../../www/build/offline.mjs";
import { openPage, site } from "./harness.mjs";

const MB = 1e6;

function gzipped(names) {
  const size = (name) => zlib.gzipSync(fs.readFileSync(path.join(site, name))).length;
  return names.reduce((sum, name) => sum + size(name), 0);
}

function within(context, what, bytes, limit) {
  context.diagnostic(`${what}: ${(bytes / MB).toFixed(2)} MB`);
  assert.ok(bytes > 0 && bytes <= limit, `${what}: ${bytes} bytes, over ${limit}`);
}

// A draft keeps the names of functions and is not optimised.
const skip = process.env.DRAFT && "the site is a draft";

test("a cell can be written before the engine has come, after at most 1.5 MB", { skip }, async (context) => {
  const asked = new Set();
  const before = async (browser) => {
    browser.on("request", (request) => asked.add(request.url()));
    await browser.route("**/engine/wasm/**", () => {});
  };
  const { page, url, close } = await openPage({ before });
  await page.getByRole("button", { name: "SQL", exact: true }).last().click();
  await page.locator(".cm-content").last().fill("SELECT 1");
  const names = [...asked].filter((address) => address.startsWith(url));
  const files = names.map((address) => address.slice(url.length).split(/[?#]/)[0] || "index.html");
  const shipped = files.filter((name) => !name.startsWith("engine/wasm/") && !name.endsWith("/"));
  assert.deepEqual(
    files.filter((name) => name.startsWith("python/packages/")),
    [],
  );
  within(context, "Until the page can be used", gzipped(shipped), 1.5 * MB);
  await close();
});

test("the engine is at most 9 MB, and no file is over 25", { skip }, (context) => {
  const files = filesUnder(site);
  const part = (folder) => gzipped(files.filter((name) => name.startsWith(`${folder}/`)));
  within(context, "Engine", part("engine"), 9 * MB);
  const packages = part("python/packages");
  context.diagnostic(`Python: ${((part("python") - packages) / MB).toFixed(2)} MB`);
  context.diagnostic(`Its packages, each on first import: ${(packages / MB).toFixed(2)} MB`);
  const sizes = files.map((name) => fs.statSync(path.join(site, name)).size);
  within(context, "Largest file, as stored", Math.max(...sizes), 25 * MB);
});
