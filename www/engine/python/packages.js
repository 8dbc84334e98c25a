// What `pyspark._loader` needs of the browser. An import cannot wait for a promise, so all of it blocks.
import { post } from "../post.js";

export class PackageHost {
  #pyodide;
  #index;

  /**
   * @param {import("pyodide").PyodideAPI} pyodide
   * @param {string} siteUrl The folder of the site's own packages.
   * @param {string} index Its index.json.
   * @param {string} [packageUrl]
   */
  constructor(pyodide, siteUrl, index, packageUrl) {
    this.#pyodide = pyodide;
    this.#index = index;
    this.siteUrl = siteUrl;
    this.packageUrl = packageUrl;
  }

  siteIndex() {
    return this.#index;
  }

  pyodideIndex() {
    return JSON.stringify(this.#pyodide.lockfile.packages);
  }

  /** @param {string} url @returns {Uint8Array | string} The content, or what went wrong. */
  download(url) {
    const request = new XMLHttpRequest();
    try {
      request.open("GET", url, false);
      request.responseType = "arraybuffer";
      request.send();
    } catch {
      return "cannot be reached";
    }
    return request.status === 200 ? new Uint8Array(request.response) : `answers ${request.status}`;
  }

  /** @param {string | undefined} name None once it has loaded. @param {number} bytes 0 if unknown. */
  report(name, bytes) {
    post({ type: "package", loading: name ? { name, bytes } : null });
  }
}
