// Ways to run a Python cell in a lab that `openLab` has opened.
import assert from "node:assert/strict";

/** What a cell prints, given that it succeeds. */
export async function printed({ call }, source) {
  const { stdout, error } = await call("python", source);
  assert.equal(error, null);
  return stdout;
}

/** Runs a cell, and stops it once it has printed `go`. */
export function stopped({ page }, source) {
  return page.evaluate((source) => {
    // Each executor may print it, and a second request would stop the next call.
    let isAsked = false;
    const onOutput = (text) => {
      if (isAsked || !text.includes("go\n")) return;
      isAsked = true;
      setTimeout(() => lab.cancel(), 200);
    };
    return lab.python(source, { onOutput });
  }, source);
}
