// The service worker. It serves one version of the site, and a newer one waits until no tab uses this one.
import { courseFile } from "./courses.js";
import { Site } from "./site.js";

/** @import { Scope } from "./types.js" */

const worker = /** @type {Scope} */ (/** @type {unknown} */ (self));
const base = new URL(".", location.href);
const site = new Site(base, MANIFEST);

worker.addEventListener("install", (event) => event.waitUntil(install()));

async function install() {
  // A first visit waits for us, and so does one that has the worker of a lab without offline use.
  if (worker.registration.active?.scriptURL !== location.href) return worker.skipWaiting();
  // What works offline gives way only to what does too.
  if ((await site.wasEverComplete()) && (await site.prepare()).phase !== "ready") {
    throw new Error("The new version could not be fetched whole.");
  }
}

worker.addEventListener("activate", (event) => {
  event.waitUntil(Promise.allSettled([worker.clients.claim(), site.dropOtherVersions()]));
});

worker.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (event.request.method !== "GET" || origin !== base.origin || !pathname.startsWith(base.pathname)) return;
  const path = decoded(pathname.slice(base.pathname.length)) || "index.html";
  if (site.has(path)) event.respondWith(site.respond(path));
  else if (path.startsWith("courses/")) event.respondWith(courseFile(base, event));
});

worker.addEventListener("message", (event) => {
  const [port] = event.ports;
  if (event.data === "take-over") {
    event.waitUntil(takeOver().then((done) => port.postMessage(done)));
  } else if (event.data === "prepare") {
    const prepared = site.prepare();
    const soon = new Promise((resolve) => setTimeout(resolve, 1000)).then(() => site.status);
    event.waitUntil(
      Promise.all([prepared, Promise.race([prepared, soon]).then((now) => port.postMessage(now))]),
    );
  }
});

/** Only for a tab that is alone: another would go on with the files of two versions. */
async function takeOver() {
  const tabs = await worker.clients.matchAll({ type: "window", includeUncontrolled: true });
  const isLab = (/** @type {{ url: string }} */ { url }) =>
    new URL(".", url).href === base.href && !url.includes("licences.html");
  if (tabs.filter((tab) => tab.url.startsWith(base.href) && isLab(tab)).length > 1) return false;
  worker.skipWaiting();
  return true;
}

/** @param {string} path */
function decoded(path) {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
