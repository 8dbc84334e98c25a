// Copies Pyodide into the site, with its standard library and our packages as bytecode: compiling
// them in the browser would take seconds at every start, in every worker.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { loadPyodide, version } from "pyodide";
import { packWheels } from "./packages.mjs";

const PYODIDE = fileURLToPath(new URL("../../node_modules/pyodide", import.meta.url));
const RUNTIME = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json"];

/**
 * @param {string[]} sources The folders of the packages to ship.
 * @param {string} wheels The report of `wheels/gather.py`.
 * @param {string} output
 * @param {string} cache Where what has been compiled is kept between builds.
 */
export async function packPython(sources, wheels, output, cache) {
  fs.mkdirSync(output, { recursive: true });
  for (const name of RUNTIME) fs.copyFileSync(path.join(PYODIDE, name), path.join(output, name));

  // Bytecode belongs to one version of Python, so Pyodide itself compiles it.
  const library = path.join(cache, `pyodide-${version}-stdlib.zip`);
  const compiled = fs.existsSync(library);
  const pyodide = await loadPyodide(compiled ? { stdLibURL: library } : {});
  pyodide.runPython(fs.readFileSync(new URL("bytecode.py", import.meta.url), "utf8"));
  if (!compiled) {
    fs.mkdirSync(cache, { recursive: true });
    fs.writeFileSync(library, pyodide.runPython("compile_standard_library()").toJs());
  }
  fs.copyFileSync(library, path.join(output, "python_stdlib.zip"));
  packWheels(pyodide, wheels, path.join(output, "packages"), cache);

  for (const [index, folder] of sources.entries()) pyodide.mountNodeFS(`/sources/${index}`, folder);
  fs.writeFileSync(
    path.join(output, "etincelle.zip"),
    pyodide.runPython('compile_folders("/sources")').toJs(),
  );
  pyodide.runPython(fs.readFileSync(new URL("api.py", import.meta.url), "utf8"));
  const [api, help] = pyodide.runPython('describe_api("/sources")');
  fs.writeFileSync(path.join(output, "api.json"), api);
  fs.writeFileSync(path.join(output, "help.json"), help);
}
