// Courses change without the site being built again, so the host is asked first and the cache answers for it.

/** How long a network that neither works nor fails may hold back a file that we have. */
const PATIENCE_MS = 2000;
/** How long we then stop waiting for it, since a lesson is several files in a row. */
const DISTRUST_MS = 30_000;
let slowUntil = 0;

/** @param {URL} base @param {{ request: Request, waitUntil(work: Promise<unknown>): void }} event */
export async function courseFile(base, event) {
  const { request } = event;
  const cache = await caches.open(`etincelle:${base.pathname}:courses`).catch(() => null);
  if (!cache) return fetch(request);
  const key = request.url.split("?")[0];
  const cached = await cache.match(key);
  if (cached && request.cache === "force-cache") return cached;

  const fetched = fetch(request).then((response) => {
    slowUntil = 0;
    if (response.ok) event.waitUntil(cache.put(key, response.clone()).catch(() => {}));
    else if (response.status === 404) event.waitUntil(cache.delete(key));
    else if (cached) return cached;
    return response;
  });
  event.waitUntil(fetched.catch(() => {}));

  const isSlow = Date.now() < slowUntil;
  // The page asks after files that may not exist, such as a listing, and can do without them.
  const isOptional = /\/(index\.txt)?$/.test(key);
  const fallback = cached ?? new Response("", { status: 504 });
  const answered = fetched.catch(() => fallback);
  if (!cached && !(isOptional && (await cache.keys()).length > 0)) return answered;
  const patience = !cached ? 3 * PATIENCE_MS : isSlow ? PATIENCE_MS / 10 : PATIENCE_MS;
  const response = await Promise.race([answered, new Promise((expire) => setTimeout(expire, patience))]);
  if (response) return response;
  slowUntil = Date.now() + DISTRUST_MS;
  return fallback;
}
