// `uniq -c` and `wc`, with their columns as wide as GNU's, which is what a course shows.
import { defineCommand } from "just-bash/browser";

const PIPE_WIDTH = 7;

export const uniq = defineCommand("uniq", async (args, { origCommand }) => {
  const ended = await /** @type {NonNullable<typeof origCommand>} */ (origCommand)(args);
  if (!args.some((word) => /^(-[a-z]*c[a-z]*|--count)$/.test(word))) return ended;
  const widened = (/** @type {string} */ line) =>
    line.replace(/^ *\d+/, (count) => count.padStart(PIPE_WIDTH));
  return { ...ended, stdout: ended.stdout.split("\n").map(widened).join("\n") };
});

export const wc = defineCommand("wc", async (args, { origCommand, fs, cwd }) => {
  const ended = await /** @type {NonNullable<typeof origCommand>} */ (origCommand)(args);
  const names = args.filter((word) => !word.startsWith("-"));
  const letters = args.flatMap(
    (word) => word.match(/^--(\w)/)?.[1] ?? [...(word.match(/^-(\w+)/)?.[1] ?? "")],
  );
  const columns = new Set(letters).size || 3;
  if (ended.exitCode !== 0 || (columns === 1 && names.length < 2)) return ended;
  let bytes = 0;
  for (const name of names) bytes += (await fs.stat(fs.resolvePath(cwd, name))).size;
  const width = names.length > 0 ? String(bytes).length : PIPE_WIDTH;
  const aligned = (/** @type {string} */ counts) =>
    counts
      .match(/\d+/g)
      ?.map((count) => count.padStart(width))
      .join(" ") ?? counts;
  return { ...ended, stdout: ended.stdout.replace(new RegExp(`^( *\\d+\\b){${columns}}`, "gm"), aligned) };
});
