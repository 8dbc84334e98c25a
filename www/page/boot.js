// Starts the engine and the page side by side. Both load once the service worker is there to keep them.
import { Offline } from "./offline.js";

/** How long saved notebooks, or a linked lesson, may hold back the page. */
const PATIENCE_MS = 3000;

const root = document.documentElement;
const offline = new Offline();

/** @param {string} key */
function remembered(key) {
  try {
    return localStorage.getItem(`etincelle.${key}`);
  } catch {
    return null;
  }
}

const preferred = navigator.languages.find((tag) => /^(en|fr)\b/.test(tag));
const linked = new URLSearchParams(location.search).get("lang")?.match(/^(en|fr)$/)?.[0];
root.lang = linked ?? remembered("language") ?? preferred?.slice(0, 2) ?? "en";
root.dataset.theme =
  remembered("theme") ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

async function startEngine() {
  const { start } = await import("../lab.js");
  // Some executors to spare, for the Jobs panel to add.
  return start({ maxExecutors: Math.min(8, Math.max(4, navigator.hardwareConcurrency || 0)) });
}

async function loadPage() {
  const ui = await import("./ui.js");
  await ui.default();
  return ui;
}

try {
  if (linked) localStorage.setItem("etincelle.language", linked);
} catch {
  // The link's language then lasts as long as the page.
}

try {
  await offline.settle();
  const lab = startEngine();
  // The page reports a failure to start, once it is there to do so.
  lab.catch(() => {});
  const [ui, { Storage }] = await Promise.all([loadPage(), import("./storage.js")]);
  ui.run(lab, (name) => import(`./${name}.js`));
  const restored = ui.connectStorage((page) => new Storage(page, lab, offline));
  await Promise.race([restored, new Promise((expire) => setTimeout(expire, PATIENCE_MS))]);
  document.querySelector("#splash")?.remove();
} catch (error) {
  offline.recover().catch(() => {});
  const advice =
    root.lang === "fr"
      ? "La page n’a pas pu se charger. Rechargez-la, ou essayez un navigateur plus récent."
      : "The page could not load. Reload it, or try a more recent browser.";
  document.querySelector("#splash p")?.replaceChildren(`${advice} (${error})`);
}
