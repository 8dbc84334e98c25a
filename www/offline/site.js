/** @import { Manifest, Status } from "./types.js" */

/** @type {Record<string, string>} A host's own idea of these is often wrong. */
const TYPES = {
  css: "text/css",
  html: "text/html; charset=utf-8",
  js: "text/javascript",
  json: "application/json",
  mjs: "text/javascript",
  png: "image/png",
  svg: "image/svg+xml",
  txt: "text/plain; charset=utf-8",
  wasm: "application/wasm",
  webmanifest: "application/manifest+json",
  woff2: "font/woff2",
};

/** @typedef {{ body: Blob | null, trouble?: Status["phase"] }} Download */

/** The files of one version. They are cached under their hash, so versions share what has not changed. */
export class Site {
  /** @type {Status} */
  status = { phase: "preparing", percent: 0 };
  #base;
  #manifest;
  #name;
  #completeMark;
  /** @type {Map<string, Promise<Download>>} */
  #downloads = new Map();
  /** @type {Promise<Status> | null} */
  #preparing = null;

  /** @param {URL} base @param {Manifest} manifest */
  constructor(base, manifest) {
    this.#base = base;
    this.#manifest = manifest;
    this.#name = `etincelle:${base.pathname}:site`;
    this.#completeMark = new URL("?complete", base).href;
  }

  /** @param {string} path */
  has(path) {
    return Object.hasOwn(this.#manifest.files, path);
  }

  /** With the headers that threads need, whatever the host sends. @param {string} path */
  async respond(path) {
    const { body } = await this.#obtain(path, "auto");
    if (!body) return unavailable(path);
    const headers = {
      "Content-Type": TYPES[path.slice(path.lastIndexOf(".") + 1)] ?? "application/octet-stream",
      "Content-Length": String(body.size),
      "Cross-Origin-Opener-Policy": "same-origin",
      "Cross-Origin-Embedder-Policy": "require-corp",
    };
    return new Response(body, { headers });
  }

  /** Fetches what is not cached yet, one file at a time to leave the network to the page. */
  prepare() {
    this.#preparing ??= this.#fetchAll().finally(() => {
      this.#preparing = null;
    });
    return this.#preparing;
  }

  async wasEverComplete() {
    return Boolean(await caches.match(this.#completeMark, { cacheName: this.#name }));
  }

  async dropOtherVersions() {
    const cache = await caches.open(this.#name);
    const ours = new Set([
      this.#completeMark,
      ...Object.keys(this.#manifest.files).map((path) => this.#key(path)),
    ]);
    for (const request of await cache.keys()) if (!ours.has(request.url)) await cache.delete(request);
  }

  async #fetchAll() {
    const files = Object.entries(this.#manifest.files);
    const total = files.reduce((sum, [, { size }]) => sum + size, 0);
    let done = 0;
    const report = (/** @type {Status["phase"]} */ phase, /** @type {string} */ file = "") => {
      this.status = {
        phase,
        percent: Math.floor((100 * done) / total),
        file,
        packages: this.#manifest.packages,
      };
      return this.status;
    };
    try {
      const cache = await caches.open(this.#name);
      const cached = new Set((await cache.keys()).map(({ url }) => url));
      const missing = files.filter(([path]) => !cached.has(this.#key(path)));
      done = missing.reduce((sum, [, { size }]) => sum - size, total);
      for (const [path, { size }] of missing) {
        report("preparing");
        const { trouble } = await this.#obtain(path, "low");
        if (trouble) return report(trouble, path);
        done += size;
      }
      if (!cached.has(this.#completeMark)) await cache.put(this.#completeMark, new Response(""));
      return report("ready");
    } catch {
      return report("full");
    }
  }

  /** Those who ask at the same time share one download. @param {string} path @param {RequestPriority} priority */
  #obtain(path, priority) {
    /** @returns {Promise<Download>} */
    const read = async () => {
      const cached = caches.match(this.#key(path), { cacheName: this.#name });
      const body = await cached.then((response) => response?.blob()).catch(() => null);
      return body ? { body } : this.#download(path, priority);
    };
    const download = this.#downloads.get(path) ?? read().finally(() => this.#downloads.delete(path));
    this.#downloads.set(path, download);
    return download;
  }

  /** @param {string} path @param {RequestPriority} priority @returns {Promise<Download>} */
  async #download(path, priority) {
    try {
      let body = await fetchBody(this.#address(path), { priority });
      if (!(await this.#isGenuine(path, body))) {
        // The hash in the address gets past the caches of the browser and of a proxy.
        body = await fetchBody(this.#key(path), { priority, cache: "no-store" });
        if (!(await this.#isGenuine(path, body))) {
          return (await this.#isHosted())
            ? { body, trouble: "altered" }
            : { body: null, trouble: "outdated" };
        }
      }
      const stored = caches.open(this.#name).then((cache) => cache.put(this.#key(path), new Response(body)));
      return await stored.then(
        () => ({ body }),
        () => ({ body, trouble: "full" }),
      );
    } catch {
      return { body: null, trouble: "interrupted" };
    }
  }

  /** @param {string} path @param {Blob | null} body */
  async #isGenuine(path, body) {
    if (!body) return false;
    const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", await body.arrayBuffer()));
    const hex = Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join("");
    return this.#manifest.files[path].hashes.includes(hex);
  }

  /** Whether the host still has this version. */
  async #isHosted() {
    const script = await fetchBody(`${location.href}?${Date.now()}`, { cache: "no-store" });
    return (await script?.text())?.includes(this.#manifest.version);
  }

  /** @param {string} path */
  #address(path) {
    return new URL(path.split("/").map(encodeURIComponent).join("/"), this.#base).href;
  }

  /** @param {string} path */
  #key(path) {
    return `${this.#address(path)}?${this.#manifest.files[path].hashes[0]}`;
  }
}

/** Null where the host has no such file. @param {string} url @param {RequestInit} options */
async function fetchBody(url, options) {
  const response = await fetch(url, options);
  if (response.status === 404) return null;
  if (!response.ok) throw new Error(`${url} answers ${response.status}`);
  return response.blob();
}

/** @param {string} path */
function unavailable(path) {
  const text =
    `${path} cannot be fetched: the network is down, or the lab has been updated. Reload the page.\n` +
    `${path} est inaccessible : le réseau est coupé, ou le labo a été mis à jour. Rechargez la page.`;
  return new Response(text, { status: 503, headers: { "Content-Type": TYPES.txt } });
}
