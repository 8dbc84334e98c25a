// Draws a topic: for the reference, for Shift+Tab and beside a completion.
import { loadTopics, sqlCallOf, sqlTopic, titleOf } from "./topics.js";

/** @import { Topic } from "./topics.js" */
/** @typedef {"python" | "sql"} Language */

const PROMPT = /^(>>>|\.\.\.|sql>) /;

/** @param {string} tag @param {string} className @param {(Node | string)[]} children */
export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** Text in which backquotes mark code. @param {string} text */
const prose = (text) => text.split("`").map((piece, at) => (at % 2 ? element("code", "", piece) : piece));

/** @param {string} name @param {string | null} parameters */
export const signature = (name, parameters) =>
  element("div", "signature", element("strong", "", name), parameters === null ? "" : `(${parameters})`);

/** @param {string} block Lines of `  name=default - meaning`, after a heading. */
function parameterList(block) {
  const lines = block.split("\n").slice(1);
  const entry = (/** @type {string} */ line) => {
    const [name, ...meaning] = line.trim().split(" - ");
    return [element("dt", "", name), element("dd", "", ...prose(meaning.join(" - ")))];
  };
  return element("dl", "", ...lines.flatMap(entry));
}

/** @param {string} block @param {Language} language */
function example(block, language) {
  const lines = block.split("\n");
  const code = lines.filter((line) => PROMPT.test(line)).map((line) => line.replace(PROMPT, ""));
  const printed = lines.filter((line) => !PROMPT.test(line));
  const parts = [element("pre", "example-code", code.join("\n"))];
  if (printed.length > 0) parts.push(element("pre", "", printed.join("\n")));
  // The keyboard must be able to scroll a long line.
  for (const part of parts) part.tabIndex = 0;
  const drawn = element("div", "example", ...parts);
  drawn.dataset.language = language;
  return drawn;
}

/**
 * With a language, what is for the other one is left out.
 * @param {Topic} topic @param {{ language?: Language, examples?: boolean }} [options]
 */
export function card(topic, { language, examples = true } = {}) {
  const [name, call] = [titleOf(topic), sqlCallOf(topic)];
  const calls = [];
  if (topic.module && language !== "sql") calls.push(signature(name, topic.parameters));
  if (call && language !== "python") calls.push(signature(name, call.slice(name.length + 1, -1)));
  if (call && !language) calls.at(-1)?.append(element("span", "badge", "SQL"));

  const blocks = topic.text.split("\n\n").filter((block) => !block.startsWith("SQL: "));
  const paragraphs = blocks.filter((block) => !PROMPT.test(block) && !block.startsWith("Parameters:"));
  // The notes that follow a function's sentence are about its Python form.
  const said = paragraphs.slice(0, language === "sql" ? 1 : undefined);
  const written = (/** @type {Language} */ one, /** @type {string} */ prompt) =>
    examples && (language ?? one) === one
      ? blocks.filter((block) => block.startsWith(prompt)).map((block) => example(block, one))
      : [];
  const drawn = element(
    "div",
    "help-card",
    ...calls,
    ...said.map((text) => element("p", "", ...prose(text))),
    ...blocks.filter((block) => block.startsWith("Parameters:")).map(parameterList),
    ...written("python", ">>> "),
    ...written("sql", "sql> "),
  );
  drawn.lang = "en";
  return drawn;
}

/** What a completion shows beside it. @param {Promise<Topic | undefined>} finding @param {Language} language */
const info = (finding, language) =>
  finding.then(
    (topic) => (topic ? card(topic, { language, examples: false }) : null),
    () => null,
  );

/** @param {number} number */
export const pythonInfo = (number) => () =>
  info(
    loadTopics().then((topics) => topics[number]),
    "python",
  );

/** @param {string} name */
export const sqlInfo = (name) => () => info(sqlTopic(name), "sql");
