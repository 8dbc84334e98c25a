// Serves the built site and opens it in headless Chromium.
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const site = path.resolve(process.env.SITE ?? path.join(root, "dist"));

// Not the root of the host, so that every test shows that the site works under any path.
const BASE = "/courses/spark/";
export const BLANK = "blank.html";
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".mjs": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};
const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** By name, folders that are served as if they were in the site. */
export const otherFolders = new Map();

function serve(isolated) {
  const headers = isolated ? ISOLATION : {};
  const server = http.createServer((request, response) => {
    const url = decodeURIComponent(new URL(request.url, "http://localhost").pathname);
    const name = url.slice(BASE.length) || "index.html";
    const [first, ...rest] = name.split("/");
    const folder = otherFolders.get(first) ?? site;
    const file = path.join(folder, folder === site ? name : rest.join("/"));
    const found = name === BLANK || fs.statSync(file, { throwIfNoEntry: false })?.isFile();
    if (!url.startsWith(BASE) || !file.startsWith(folder) || !found) {
      return response.writeHead(404, headers).end();
    }
    const type = TYPES[path.extname(name)] ?? "application/octet-stream";
    response.writeHead(200, { ...headers, "Content-Type": type });
    if (name === BLANK) response.end("<!doctype html>");
    else fs.createReadStream(file).pipe(response);
  });
  return new Promise((ready) => server.listen(0, "127.0.0.1", () => ready(server)));
}

/** `CHROME`, else the `chromium` on the path, else the Google Chrome that is installed. */
function whichBrowser() {
  const onPath = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, "chromium"));
  const executablePath = process.env.CHROME ?? onPath.find((file) => fs.existsSync(file));
  return executablePath ? { executablePath } : { channel: "chrome" };
}

const browsers = [];
const servers = [];
let shared;

export function launch() {
  browsers.push(chromium.launch({ ...whichBrowser(), args: QUIET }));
  return browsers.at(-1);
}

after(async () => {
  for (const browser of browsers) await (await browser).close();
  for (const server of servers) server.close();
});

async function newContext({ browser, profile, ...options }) {
  if (profile) {
    browsers.push(chromium.launchPersistentContext(profile, { ...whichBrowser(), args: QUIET, ...options }));
    return browsers.at(-1);
  }
  if (!browser) shared ??= launch();
  return (browser ?? (await shared)).newContext(options);
}

/** A fresh profile: that of a private window, unless `profile` names a folder for it. */
export async function openContext(options = {}) {
  const context = await newContext({
    timezoneId: process.env.TIME_ZONE ?? "UTC",
    locale: "en-GB",
    ...options,
  });
  context.setDefaultTimeout(Number(process.env.PATIENCE_MS ?? 120_000));
  return context;
}

/**
 * Opens `file` of the site in a fresh profile. `before` is given the context first, and other options are
 * those of Playwright's `newContext`.
 * `errors` gathers the page's uncaught exceptions. Whatever is left open closes after the file's tests.
 */
export async function openPage({ file = "", isolated = true, before, ...options } = {}) {
  const server = await serve(isolated);
  servers.push(server);
  // Caching the whole site is for the tests that are about it.
  const context = await openContext({ serviceWorkers: isolated ? "block" : "allow", ...options });
  await before?.(context);
  const page = await context.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  const url = `http://127.0.0.1:${server.address().port}${BASE}`;
  await page.goto(url + file);
  return { page, url, errors, close: () => context.close() };
}

/** A blank page with a started lab in its global `lab`. `call("sql", text)` calls it from outside. */
export async function openLab({ isolated = true, before, ...options } = {}) {
  const opened = await openPage({ file: BLANK, isolated, before });
  await opened.page.evaluate(
    async (options) => {
      globalThis.lab = await (await import("./lab.js")).start(options);
    },
    { executors: 2, ...options },
  );
  const call = (method, ...args) =>
    opened.page.evaluate(([method, args]) => lab[method](...args), [method, args]);
  return { ...opened, call };
}
