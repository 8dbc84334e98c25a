// Starts Pyodide, for the driver's cells and for an executor's closures alike.
import { download as requestUrl } from "./download.js";
import { WorkspaceMount } from "./mount.js";
import { OutputPipe } from "./output.js";
import { PackageHost } from "./packages.js";
import { limitStack } from "./stack.js";

/** @import { PyodideAPI } from "pyodide" */
/** @import { Stream, Workspace } from "../types.js" */

const FOLDER = new URL("../../python/", import.meta.url).href;
const ARCHIVE = "/lib/etincelle.zip";
const PACKAGES = `${FOLDER}packages/`;
/** Packages keep their caches out of the workspace, where each would be a change to save. */
const CACHES = { MPLCONFIGDIR: "/lib/cache/matplotlib", IPYTHONDIR: "/lib/cache/ipython" };

/** The slow part of starting Python, which needs nothing from the engine. @param {string} [packageUrl] */
export async function loadPython(packageUrl) {
  /** @type {typeof import("pyodide")} */
  const { loadPyodide } = await import(`${FOLDER}pyodide.mjs`);
  // One seed for all, so that a set has the same order on the driver and on each executor.
  const env = { HOME: "/tmp", PYTHONHASHSEED: "0", PYTHONDONTWRITEBYTECODE: "1", MPLBACKEND: "Agg" };
  const [pyodide, archive, index] = await Promise.all([
    loadPyodide({ indexURL: FOLDER, packageBaseUrl: packageUrl, env: { ...env, ...CACHES } }),
    download(`${FOLDER}etincelle.zip`),
    download(`${PACKAGES}index.json`),
  ]);
  pyodide.FS.writeFile(ARCHIVE, archive);
  pyodide.runPython(`__import__("sys").path.append("${ARCHIVE}"); __import__("pyspark._worker")`);
  for (const folder of Object.values(CACHES)) pyodide.FS.mkdirTree(folder);
  const host = new PackageHost(pyodide, PACKAGES, new TextDecoder().decode(index), packageUrl);
  pyodide.pyimport("pyspark._loader").start(host);
  return pyodide;
}

export class Interpreter {
  output = new OutputPipe();

  /** @param {PyodideAPI} pyodide @param {Workspace} workspace @param {Stream} stdout Where prints go. */
  constructor(pyodide, workspace, stdout) {
    this.pyodide = pyodide;
    limitStack(pyodide);
    const writer = (/** @type {Stream} */ stream) => ({
      write: (/** @type {Uint8Array} */ bytes) => {
        this.output.write(bytes, stream);
        return bytes.length;
      },
    });
    pyodide.setStdout(writer(stdout));
    pyodide.setStderr(writer("stderr"));
    pyodide.setStdin({ stdin: () => null });
    this.mount = new WorkspaceMount(pyodide, workspace);
    /** The module `_browser`. */
    this.host = pyodide.pyimport("_browser");
    this.host.request_url = requestUrl;
  }

  /** Hands over what Python has printed and written. */
  flush() {
    this.output.flush();
    this.mount.flush();
  }

  /** Runs a request of the engine to `pyspark._worker`. @param {Uint8Array} request @returns {Uint8Array} */
  runTask(request) {
    try {
      return this.host.run_task(request);
    } finally {
      this.flush();
    }
  }
}

/** @param {string} url */
async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answers ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}
