// The page's side of the service worker. It loads before anything heavy, and so imports nothing.

/** @import { Status } from "../offline/types.js" */

const SCRIPT = new URL("../service-worker.js", import.meta.url).href;
const RELOADED = `etincelle.reloaded:${SCRIPT}`;
/** How long a first visit waits for the worker. With the host's own headers, little depends on it. */
const PATIENCE_MS = { isolated: 3000, plain: 15_000 };
const RETRY_MS = 30_000;
const UPDATE_CHECK_MS = 10 * 60_000;

/** @param {number} milliseconds */
const sleep = (milliseconds) => new Promise((wake) => setTimeout(wake, milliseconds));
/** @param {EventTarget} target @param {string} type */
const next = (target, type) =>
  new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));
/** A lab in a folder above this one may have the page at first. */
const isControlled = () => navigator.serviceWorker.controller?.scriptURL === SCRIPT;

/** @param {ServiceWorker} worker @param {"prepare" | "take-over"} question */
function ask(worker, question) {
  const { port1, port2 } = new MessageChannel();
  const answer = new Promise((resolve) => {
    port1.onmessage = ({ data }) => resolve(data);
  });
  worker.postMessage(question, [port2]);
  return Promise.race([answer, sleep(5000)]);
}

/** @returns {Promise<never>} */
function reload() {
  location.reload();
  return new Promise(() => {});
}

export class Offline {
  /** @type {ServiceWorkerRegistration | undefined} */
  #registration;

  /** Resolves when the page is to go on as it is. Where the worker is refused, the lab runs without it. */
  async settle() {
    try {
      if (isControlled()) {
        this.#registration = await navigator.serviceWorker.getRegistration();
        await this.update();
      } else if (await this.#register()) {
        if (sessionStorage.getItem(RELOADED)) return;
        sessionStorage.setItem(RELOADED, "yes");
        await reload();
      }
      if (crossOriginIsolated) sessionStorage.removeItem(RELOADED);
    } catch {
      // No service workers, or no storage: `watch` says so.
    }
  }

  /** Reloads into the version that waits. Resolves, with false, only if another tab prevents it. */
  async update() {
    const waiting = this.#registration?.waiting;
    if (!waiting) return false;
    const changed = next(navigator.serviceWorker, "controllerchange");
    if (!(await ask(waiting, "take-over"))) return false;
    return (await Promise.race([changed, sleep(PATIENCE_MS.plain)])) ? reload() : false;
  }

  /** For a page that could not load: the host may have moved on before this version was all cached. */
  async recover() {
    await this.#registration?.update();
    while (this.#registration?.installing) await next(this.#registration.installing, "statechange");
    await this.update();
  }

  /**
   * Has the worker cache the rest, and reports on that and on updates.
   * @param {Promise<unknown>} started Until then the network is the engine's.
   * @param {() => Promise<unknown>} fetchCourses
   * @param {(state: Omit<Status, "phase"> & { phase: string, updateWaits: boolean }) => void} report
   */
  async watch(started, fetchCourses, report) {
    /** @type {Status} */
    let status = { phase: "preparing", percent: 0 };
    const registration = this.#registration;
    if (!registration) {
      return report({ phase: isSecureContext ? "refused" : "insecure", percent: 0, updateWaits: false });
    }
    const publish = () => report({ ...status, updateWaits: Boolean(registration.waiting && isControlled()) });
    const follow = () => registration.installing?.addEventListener("statechange", publish);
    registration.addEventListener("updatefound", follow);
    follow();
    publish();
    const check = () => registration.update().catch(() => {});
    setInterval(check, UPDATE_CHECK_MS);
    addEventListener("online", check);

    await started.catch(() => {});
    while (status.phase !== "ready") {
      if (!isControlled()) await next(navigator.serviceWorker, "controllerchange");
      const { controller } = navigator.serviceWorker;
      status = /** @type {Status | undefined} */ (controller && (await ask(controller, "prepare"))) ?? status;
      if (status.phase === "ready") {
        const { packages } = status;
        status = { phase: "preparing", percent: 99 };
        publish();
        status = await fetchCourses().then(
          () => ({ phase: "ready", percent: 100, packages }),
          () => ({ phase: "interrupted", percent: 99 }),
        );
      }
      if (status.phase === "outdated") check();
      publish();
      if (status.phase === "altered") return;
      if (!["ready", "preparing"].includes(status.phase))
        await Promise.race([sleep(RETRY_MS), next(window, "online")]);
    }
  }

  /** @returns {Promise<boolean>} Whether it takes a reload for the worker to serve and isolate this page. */
  async #register() {
    const wasServed = navigator.serviceWorker.controller !== null;
    const controlled = next(navigator.serviceWorker, "controllerchange");
    const registered = navigator.serviceWorker.register(SCRIPT).then(async (registration) => {
      this.#registration = registration;
      if (!registration) return false;
      // A forced reload goes round the worker.
      if (!wasServed && registration.active?.state === "activated" && !isControlled()) return true;
      if (!isControlled()) await controlled;
      return !crossOriginIsolated;
    });
    return Promise.race([
      registered,
      sleep(PATIENCE_MS[crossOriginIsolated ? "isolated" : "plain"]).then(() => false),
    ]);
  }
}
