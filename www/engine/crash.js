// In the driver and the executors: any exception out of the engine, but a file's error, is a crash.
import { post } from "./post.js";
import { Files, ranOutOfMemory } from "./wasm/driver.js";

let hasCrashed = false;

/** @param {unknown} error */
export function reportCrash(error) {
  if (hasCrashed) return;
  hasCrashed = true;
  console.error(error);
  const cause = error instanceof Error ? error.message : String(error);
  post({ type: "crash", cause, shortage: shortageBehind(error) });
}

/** @param {unknown} error @returns {import("./types.js").Shortage | undefined} */
function shortageBehind(error) {
  if (error instanceof WebAssembly.RuntimeError && ranOutOfMemory()) return "memory";
  // Browsers agree on no type for this error.
  return /call stack size|too much recursion/i.test(String(error)) ? "stack" : undefined;
}

/**
 * Wraps an entry to the engine for callers, such as Python, that would catch a crash and carry on.
 * @template {(...args: any[]) => any} F
 * @param {F} entry
 */
export function guarded(entry) {
  return /** @type {F} */ (
    (...args) => {
      if (hasCrashed) throw new Error("The engine has stopped.");
      try {
        return entry(...args);
      } catch (error) {
        if (!(error instanceof Error && error.name === "FileError")) reportCrash(error);
        throw error;
      }
    }
  );
}

/** @type {import("./types.js").Workspace} */
export const workspace = {
  stat: guarded(Files.stat),
  list: guarded(Files.list),
  read: guarded(Files.read),
  write: guarded(Files.write),
  makeFolder: guarded(Files.makeFolder),
  remove: guarded(Files.remove),
  rename: guarded(Files.rename),
};
