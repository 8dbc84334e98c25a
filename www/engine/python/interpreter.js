// Starts Pyodide, for the driver's cells and for an executor's closures alike.
import { WorkspaceMount } from "./mount.js";
import { OutputPipe } from "./output.js";

/** @import { PyodideAPI } from "pyodide" */
/** @import { Stream, Workspace } from "../types.js" */

const FOLDER = new URL("../../python/", import.meta.url).href;
const ARCHIVE = "/lib/etincelle.zip";

/** The slow part of starting Python, which needs nothing from the engine. @param {string} [packageUrl] */
export async function loadPython(packageUrl) {
  /** @type {typeof import("pyodide")} */
  const { loadPyodide } = await import(`${FOLDER}pyodide.mjs`);
  // One seed for all, so that a set has the same order on the driver and on each executor.
  const env = { HOME: "/tmp", PYTHONHASHSEED: "0", PYTHONDONTWRITEBYTECODE: "1", MPLBACKEND: "Agg" };
  const [pyodide, archive] = await Promise.all([
    loadPyodide({ indexURL: FOLDER, packageBaseUrl: packageUrl, env }),
    download(`${FOLDER}etincelle.zip`),
  ]);
  pyodide.FS.writeFile(ARCHIVE, archive);
  pyodide.runPython(`__import__("sys").path.append("${ARCHIVE}"); __import__("pyspark._worker")`);
  return pyodide;
}

export class Interpreter {
  output = new OutputPipe();

  /** @param {PyodideAPI} pyodide @param {Workspace} workspace @param {Stream} stdout Where prints go. */
  constructor(pyodide, workspace, stdout) {
    this.pyodide = pyodide;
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
