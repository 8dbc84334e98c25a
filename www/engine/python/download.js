/**
 * A request that Python can wait for. Null where there is no network, or the site does not let pages read it.
 * @param {string} url @param {string} [method] @param {string[][]} [headers] @param {Uint8Array<ArrayBuffer>} [body]
 */
export function download(url, method = "GET", headers = [], body = undefined) {
  const request = new XMLHttpRequest();
  try {
    request.open(method, url, false);
    request.responseType = "arraybuffer";
    for (const [name, value] of headers) request.setRequestHeader(name, value);
    request.send(body);
  } catch {
    return null;
  }
  const { status, statusText, responseURL, response } = request;
  if (status === 0) return null;
  const fields = request.getAllResponseHeaders();
  return { status, reason: statusText, url: responseURL, fields, body: new Uint8Array(response ?? 0) };
}
