import { defineCommand } from "just-bash/browser";
import { toLatin1 } from "./bytes.js";

const PIECE_BYTES = 1 << 16;

/**
 * The first lines of one file, without reading the rest: that is how a large file is looked at.
 * @param {import("./files.js").PythonFiles} files
 */
export function head(files) {
  return defineCommand("head", async (args, { cwd, origCommand }) => {
    const [name = "", ...others] = args.filter((word, at) => !word.startsWith("-") && args[at - 1] !== "-n");
    const options = args.filter((word) => word !== name).join("");
    const count = options === "" ? 10 : Number(options.match(/^-n?(\d+)$/)?.[1]);
    const path = files.resolvePath(cwd, name);
    const isSimple = others.length === 0 && count > 0 && (await files.exists(path));
    if (origCommand && !(isSimple && (await files.stat(path)).isFile)) return origCommand(args);
    for (let length = PIECE_BYTES; ; length *= 4) {
      const text = toLatin1(files.start(path, length));
      const lines = text.split("\n", count + 1);
      if (lines.length <= count && text.length === length) continue;
      const stdout = lines.length > count ? `${lines.slice(0, count).join("\n")}\n` : text;
      return { stdout, stderr: "", exitCode: 0, stdoutKind: "bytes", stdoutEncoding: "binary" };
    }
  });
}
