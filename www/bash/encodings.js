// just-bash's text commands answer in UTF-8. A file in another encoding, as spreadsheets save them, must keep its bytes.
import { defineCommand } from "just-bash/browser";
import { fromLatin1, isUtf8 } from "./bytes.js";

const TEXT_COMMANDS = "sed grep egrep fgrep awk sort tr rev paste join comm nl".split(" ");

/** @param {import("./files.js").PythonFiles} files */
export function textCommands(files) {
  return TEXT_COMMANDS.map((name) =>
    defineCommand(name, async (args, { cwd, stdin, origCommand }) => {
      const inputs = [fromLatin1(String(stdin))];
      for (const path of args.map((word) => files.resolvePath(cwd, word))) {
        if ((await files.exists(path)) && (await files.stat(path)).isFile)
          inputs.push(files.start(path, Infinity));
      }
      const isLatin1 = !inputs.every(isUtf8);
      files.isLatin1 = isLatin1;
      try {
        const ended = await /** @type {NonNullable<typeof origCommand>} */ (origCommand)(args);
        const fits = isLatin1 && !/[^\0-\xff]/.test(ended.stdout);
        return fits ? { ...ended, stdoutKind: "bytes", stdoutEncoding: "binary" } : ended;
      } finally {
        files.isLatin1 = false;
      }
    }),
  );
}
