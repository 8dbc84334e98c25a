// Writes a parsed lesson as a notebook in one language, and as the file that its checks read.
import { exercisesOf, translate, typeset } from "./source.mjs";

/** @import { Block, Exercise, Language } from "./source.mjs" */
/** @typedef {Record<string, { start?: unknown, mistakes: unknown[], answer: unknown }>} Answers */

/** @param {string} source */
const markdown = (source) => ({ cell_type: "markdown", metadata: {}, source });

/** @param {string} type @param {string} code */
function cell(type, code) {
  const common = { cell_type: "code", execution_count: null, outputs: [], metadata: {} };
  if (type === "python") return { ...common, source: code };
  if (type === "sql") return { ...common, source: `%%sql\n${code}` };
  const [, spec, source] = code.match(/^(\{[\s\S]*?\})\n---\n([\s\S]+)$/) ?? [];
  if (!spec) throw new Error(`A ${type} cell is its JSON, a line of ---, then its PySpark.`);
  return { ...common, metadata: { etincelle: { kind: type, spec: JSON.parse(spec) } }, source };
}

/** @param {Exercise} exercise @param {string} code */
function checked({ type, name }, code) {
  if (type === "python") return [cell(type, `${code}\n\ncheck("${name}", ${name})`)];
  return [
    cell(type, code),
    cell("python", `${name} = spark.table("${name}")\ncheck("${name}", ${name})\n${name}`),
  ];
}

/** @param {Exercise} exercise @param {Language} language */
function help({ type, solution }, language) {
  /** @param {string} title @param {string} body */
  const folded = (title, body) => `<details><summary>${title}</summary>\n\n${body}\n\n</details>`;
  const hint = solution.hint[language].replaceAll("_", "\\_");
  const code = `\`\`\`${type}\n${translate(solution.code, language)}\n\`\`\``;
  return markdown(`${folded(language === "fr" ? "Indice" : "Hint", hint)}\n\n${folded("Solution", code)}`);
}

/**
 * @param {Block[]} blocks
 * @param {Language} language
 * @param {string[]} files Those of the course, of which the lesson gets the ones that its code names.
 * @param {boolean} worked Whether each exercise goes on with its mistakes and its solution, as the tests need.
 */
export function notebook(blocks, language, files, worked) {
  const cells = blocks.flatMap((block) => {
    if (block.kind === "text") {
      return block.language === language
        ? [markdown(language === "fr" ? typeset(block.text) : block.text)]
        : [];
    }
    if (block.kind === "code") return [cell(block.type, translate(block.code, language))];
    const attempts = [block, ...(worked ? [...block.mistakes, block.solution] : [])];
    return [
      ...attempts.flatMap(({ code }) => checked(block, translate(code, language))),
      help(block, language),
    ];
  });
  const named = files.filter((file) => cells.some(({ source }) => source.includes(`"${file}"`)));
  return {
    nbformat: 4,
    nbformat_minor: 5,
    metadata: {
      title: cells[0].source.match(/^# (.+)/)?.[1],
      kernelspec: { name: "python3", display_name: "Python 3", language: "python" },
      etincelle: { version: 1, files: ["exercises.py", ...named] },
    },
    cells: cells.map((content, at) => ({ id: `cell-${at + 1}`, ...content })),
  };
}

/** @param {Block[]} blocks @param {Answers} answers */
export function checks(blocks, answers) {
  const entries = exercisesOf(blocks).map(({ name, options, solution, mistakes }) => {
    const recorded = answers[name];
    if (recorded?.mistakes.length !== mistakes.length) {
      throw new Error(`The answers of ${name} are out of date. Run: cargo xtask lessons --record`);
    }
    const known = mistakes.map(({ hint }, at) => ({ answer: recorded.mistakes[at], hint }));
    return [name, { ...recorded, ...options, hint: solution.hint, mistakes: known }];
  });
  return { version: 1, exercises: Object.fromEntries(entries) };
}
