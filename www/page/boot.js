// Starts the engine and the page side by side.
import { start } from "../lab.js";
import init, { run } from "./ui.js";

const root = document.documentElement;

/** @param {string} key */
function remembered(key) {
  try {
    return localStorage.getItem(`etincelle.${key}`);
  } catch {
    return null;
  }
}

/**
 * Where the host does not send the headers that threads need, a service worker adds them from the
 * next load on. Resolves when the page is to go on as it is.
 */
async function isolate() {
  const tried = "etincelle.reloaded";
  if (crossOriginIsolated) return sessionStorage.removeItem(tried);
  if (!navigator.serviceWorker || sessionStorage.getItem(tried)) return;
  const active = navigator.serviceWorker.register("isolate.js").then(() => navigator.serviceWorker.ready);
  const patience = new Promise((expire) => setTimeout(expire, 3000));
  if (!(await Promise.race([active, patience]))) return;
  sessionStorage.setItem(tried, "yes");
  location.reload();
  await new Promise(() => {});
}

const preferred = navigator.languages.find((tag) => /^(en|fr)\b/.test(tag));
root.lang = remembered("language") ?? preferred?.slice(0, 2) ?? "en";
root.dataset.theme =
  remembered("theme") ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

try {
  // If storage or service workers are refused, the engine runs on one thread.
  await isolate().catch(() => {});
  // Some executors to spare, for the Jobs panel to add.
  const lab = start({ maxExecutors: Math.min(8, Math.max(4, navigator.hardwareConcurrency || 0)) });
  // The page reports a failure to start, once it is there to do so.
  lab.catch(() => {});
  await init();
  run(lab, (name) => import(`./${name}.js`));
  document.querySelector("#splash")?.remove();
} catch (error) {
  const advice =
    root.lang === "fr"
      ? "La page n’a pas pu se charger. Rechargez-la, ou essayez un navigateur plus récent."
      : "The page could not load. Reload it, or try a more recent browser.";
  document.querySelector("#splash p")?.replaceChildren(`${advice} (${error})`);
}
