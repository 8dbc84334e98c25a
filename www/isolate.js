// A service worker that adds the headers which threads need, for hosts that cannot send them.

/** @typedef {Event & { request: Request, respondWith(response: Promise<Response>): void }} FetchEvent */

/** @param {Request} request */
async function isolated(request) {
  const response = await fetch(request);
  // A redirection cannot be read, and is followed by a request of its own.
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  headers.set("Cross-Origin-Opener-Policy", "same-origin");
  headers.set("Cross-Origin-Embedder-Policy", "require-corp");
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

self.addEventListener("fetch", (anyEvent) => {
  const event = /** @type {FetchEvent} */ (anyEvent);
  if (new URL(event.request.url).origin === location.origin) event.respondWith(isolated(event.request));
});
