// What a cell can ask of the browser. `pyspark/_notebook/host.py` is the other end.
import { post } from "../post.js";
import { aliasWorkspace } from "./aliases.js";
import { download } from "./download.js";
import { Mailbox } from "./mailbox.js";
import { SteppedPromise, settle } from "./stepped-promise.js";

/** @import { Controls } from "../controls.js" */
/** @import { Interpreter } from "./interpreter.js" */
/** @typedef {typeof import("../../bash/index.js")} Bash */

/** @type {Bash | undefined} */
let bash;

/** @returns {Bash} */
function loadBash() {
  const url = new URL("../../python/bash.js", import.meta.url).href;
  const file = download(url);
  if (file?.status !== 200) throw new Error(`${url} could not be loaded`);
  return new Function("Promise", `${new TextDecoder().decode(file.body)};return bash`)(SteppedPromise);
}

/** @param {Interpreter} python @param {Controls} controls */
export function services(python, controls) {
  const fs = python.pyodide.FS;
  return {
    /** @param {string} json */
    display: (json) => post({ type: "display", ...JSON.parse(json) }),

    /** @param {string} prompt @param {boolean} isSecret @returns {string | undefined} Nothing if nobody answers. */
    ask(prompt, isSecret) {
      if (!self.crossOriginIsolated) return undefined;
      const mailbox = Mailbox.allocate();
      post({ type: "input", prompt, isSecret, mailbox });
      try {
        const check = () => {
          if (controls.cancelled) throw new Error("stopped");
        };
        return new Mailbox(mailbox, "executor").receive(check).header.answer ?? undefined;
      } catch {
        return undefined;
      }
    },

    /** @param {string} source A pattern. */
    alias(source) {
      aliasWorkspace(fs, new RegExp(source), (given, found) => {
        const note = `${given} is not in the lab, so ${found} is read instead.\n`;
        python.output.write(new TextEncoder().encode(note), "stderr");
      });
    },

    /** @param {string} json @param {Uint8Array} stdin @param {import("../../bash/index.js").Host["runCommand"]} runCommand */
    bash(json, stdin, runCommand) {
      bash ??= loadBash();
      const { run } = bash;
      const host = {
        fs,
        runCommand,
        sleep: (/** @type {number} */ ms) => controls.sleep(ms),
        isStopped: false,
      };
      const mustStop = () => host.isStopped || controls.cancelled;
      return settle(() => run(JSON.parse(json), stdin, host), mustStop) ?? undefined;
    },
  };
}
