// The shell of `!` and `%%bash`: just-bash on Python's files, with the commands that Python provides.
// The build rewrites `async` and `await` here as generators, so that `stepped-promise.js` can run it.
import { Bash, defineCommand, getCommandNames } from "just-bash/browser";
import { fromLatin1, toLatin1 } from "./bytes.js";
import { uniq, wc } from "./counts.js";
import { textCommands } from "./encodings.js";
import { PythonFiles } from "./files.js";
import { head } from "./head.js";

/** @import { CommandName } from "just-bash/browser" */

/**
 * @typedef {object} Host
 * @property {any} fs Emscripten's `FS`.
 * @property {(json: string, stdin: Uint8Array) => [number, Uint8Array, string] | undefined} runCommand
 *   Gives the status and both outputs, or nothing if the user stopped it.
 * @property {(milliseconds: number) => void} sleep
 * @property {boolean} isStopped
 */

/** They need timers or what the build leaves out. */
const ABSENT = ["timeout", "html-to-markdown", "rg"];
/** The longest string that every browser holds. */
const LONGEST = 2 ** 29 - 24;
/** Stop is the limit on time. */
const LIMITS = {
  ...Object.fromEntries(
    "ExecutionTimeMs CommandCount LoopIterations AwkIterations SedIterations WorkUnits ArrayElements InputBytes LiveBytes"
      .split(" ")
      .map((name) => [`max${name}`, Number.MAX_SAFE_INTEGER]),
  ),
  maxStringLength: LONGEST,
  maxOutputSize: LONGEST,
};

// The build calls this in place of `localeCompare`, so that `sort` has Spark's order, in every browser.
Object.defineProperty(String.prototype, "compareCodes", {
  value(/** @type {string} */ other) {
    return Number(this > other) - Number(this < other);
  },
});

/**
 * @param {{ script: string, cwd: string, env: Record<string, string>, commands: string[] }} request
 * @param {Uint8Array} stdin
 * @param {Host} host
 */
export async function run({ script, cwd, env, commands }, stdin, host) {
  const files = new PythonFiles(host.fs);
  const bash = new Bash({
    fs: files,
    cwd,
    env,
    commands: /** @type {CommandName[]} */ (getCommandNames().filter((name) => !ABSENT.includes(name))),
    customCommands: [
      head(files),
      uniq,
      wc,
      ...textCommands(files),
      ...commands.map((name) => pythonCommand(name, host)),
    ],
    executionLimits: LIMITS,
    defenseInDepth: false,
    sleep: async (milliseconds) => host.sleep(milliseconds),
  });
  bash.registerTransformPlugin({
    name: "programs",
    transform: ({ ast }) => ({ ast: withPrograms(ast, commands) }),
  });
  const options = { rawScript: true, stdin: toLatin1(stdin), stdinKind: /** @type {const} */ ("bytes") };
  const { stdout, stderr, exitCode } = await bash.exec(script, options);
  return { stdout, stderr, status: exitCode };
}

/** @param {string} name @param {Host} host */
function pythonCommand(name, host) {
  return defineCommand(name, async (args, { cwd, exportedEnv, stdin }) => {
    const request = JSON.stringify({ words: [name, ...args], cwd, env: exportedEnv ?? {} });
    const answer = host.isStopped ? undefined : host.runCommand(request, fromLatin1(String(stdin)));
    host.isStopped = !answer;
    const [exitCode, stdout, stderr] = answer ?? [130, new Uint8Array(), ""];
    return { exitCode, stdout: toLatin1(stdout), stderr, stdoutKind: "bytes", stdoutEncoding: "binary" };
  });
}

/**
 * `$SPARK_HOME/bin/spark-submit` is our command wherever it was installed, and `./mapper.py` is for Python.
 * @template T
 * @param {T} tree @param {string[]} commands
 */
function withPrograms(tree, commands) {
  const word = (/** @type {string} */ value) => ({ type: "Word", parts: [{ type: "Literal", value }] });
  const visit = (/** @type {any} */ node) => {
    if (node === null || typeof node !== "object") return;
    Object.values(node).forEach(visit);
    const last = node.type === "SimpleCommand" ? node.name?.parts.at(-1) : undefined;
    if (last?.type !== "Literal") return;
    const installed = last.value.match(/(?:^|\/)bin\/([^/]+)$/)?.[1];
    if (commands.includes(installed)) node.name = word(installed);
    else if (/\/.*\.py$/.test(last.value))
      [node.name, node.args] = [word("python"), [node.name, ...node.args]];
  };
  visit(tree);
  return tree;
}
