// Reads a lesson's source, which holds both languages around one copy of the code. See docs/lessons.md.

/** @typedef {"en" | "fr"} Language */
/** @typedef {Record<Language, string>} Text */
/** @typedef {{ code: string, hint: Text }} Attempt */
/** @typedef {{ kind: "text", language: Language, text: string }} Prose */
/** @typedef {{ kind: "code", type: string, code: string }} Code */
/**
 * @typedef {object} Exercise
 * @property {"exercise"} kind
 * @property {string} type `python` or `sql`.
 * @property {string} name The variable or view that holds the answer.
 * @property {string} code What the learner starts from.
 * @property {{ ordered?: boolean, tolerance?: number }} options
 * @property {Attempt} solution
 * @property {Attempt[]} mistakes
 */
/** @typedef {Prose | Code | Exercise} Block */

/** @type {Language[]} */
export const LANGUAGES = ["en", "fr"];

const BLOCK = /^<!-- (en|fr) -->\n([\s\S]*?)(?=^<!-- |^```|(?![\s\S]))|^```(.+)\n([\s\S]*?)\n```$/gm;

/** @param {string} source @returns {Block[]} */
export function parse(source) {
  const text = source.replaceAll("\r\n", "\n");
  const stray = text.replace(BLOCK, "").trim();
  if (stray) throw new Error(`This text is in no language and no cell: ${stray.slice(0, 80)}`);
  /** @type {Block[]} */
  const blocks = [];
  for (const [, language, prose, fence, code] of text.matchAll(BLOCK)) {
    const last = blocks.at(-1);
    if ((last?.kind === "text" && last.language === "en") !== (language === "fr")) {
      throw new Error(`English and French must come in pairs, near: ${(prose ?? code).slice(0, 80)}`);
    }
    if (language) {
      blocks.push({ kind: "text", language: /** @type {Language} */ (language), text: prose.trim() });
      continue;
    }
    const [type, role = "", ...options] = fence.split(" ");
    if (!role) blocks.push({ kind: "code", type, code });
    else if (role.startsWith("exercise=")) blocks.push(exercise(type, role.split("=")[1], options, code));
    else if (last?.kind === "exercise" && role === "solution") last.solution = attempt(code);
    else if (last?.kind === "exercise" && role === "mistake") last.mistakes.push(attempt(code));
    else throw new Error(`A block marked "${fence}" cannot stand here.`);
  }
  const unsolved = exercisesOf(blocks).find(({ solution }) => !solution.code);
  if (unsolved) throw new Error(`The exercise ${unsolved.name} has no solution.`);
  return blocks;
}

/** @param {Block[]} blocks */
export const exercisesOf = (blocks) => blocks.filter((block) => block.kind === "exercise");

/** @param {string} type @param {string} name @param {string[]} words @param {string} code @returns {Exercise} */
function exercise(type, name, words, code) {
  /** @type {Exercise["options"]} */
  const options = {};
  for (const word of words) {
    if (word === "ordered") options.ordered = true;
    else if (/^tolerance=[\d.]+$/.test(word)) options.tolerance = Number(word.split("=")[1]);
    else throw new Error(`The exercise ${name} has an unknown option, ${word}.`);
  }
  const solution = { code: "", hint: { en: "", fr: "" } };
  return { kind: "exercise", type, name, code, options, solution, mistakes: [] };
}

/** @param {string} text @returns {Attempt} */
function attempt(text) {
  const [, en, fr, code] = text.match(/^(?:#|--) en: (.+)\n(?:#|--) fr: (.+)\n([\s\S]+)$/) ?? [];
  if (!code) throw new Error(`This code does not start with its two hints: ${text.slice(0, 80)}`);
  return { code, hint: { en, fr: typeset(fr) } };
}

/** Picks a side of each `{{English|French}}`. @param {string} code @param {Language} language */
export const translate = (code, language) =>
  code.replace(/\{\{([^{}|]*)\|([^{}|]*)\}\}/g, (_, en, fr) => (language === "fr" ? typeset(fr) : en));

/** French apostrophes and no-break spaces, outside code. @param {string} text */
export function typeset(text) {
  const prose = (/** @type {string} */ part) =>
    part.replaceAll("'", "’").replace(/ (?=[:;?!»%])|(?<=«) |(?<=\d) (?=\d{3}\b|(?:k?m|mm|g)\b)/g, "\u00a0");
  return text
    .split(/(~~~[\s\S]*?~~~|`[^`]*`)/)
    .map((part, at) => (at % 2 ? part : prose(part)))
    .join("");
}
