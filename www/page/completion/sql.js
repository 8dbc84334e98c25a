// Spark's SQL dialect, and the completion of its tables, columns and functions.
import { ifNotIn } from "@codemirror/autocomplete";
import { keywordCompletionSource, SQLDialect, schemaCompletionSource } from "@codemirror/lang-sql";
import { card, sqlInfo } from "../help/card.js";
import { sqlTopic } from "../help/topics.js";

/** @import { CompletionSource } from "@codemirror/autocomplete" */
/** @import { EditorState } from "@codemirror/state" */
/** @typedef {[table: string, columns: [name: string, type: string][]]} Table */
/** @typedef {{ tables: Table[], functions: string[], python: string[] }} Known */

export const SparkSql = SQLDialect.define({
  keywords: `all alter and anti as asc between by cache case cast create cross cube current database
    delete desc describe distinct drop else end except exists explain false filter first following from
    full group grouping having if ilike in inner insert intersect interval into is join last lateral left
    like limit natural not null nulls offset on or order outer over overwrite partition pivot preceding
    qualify range recursive repeatable replace right rlike rollup row rows select semi set sets show sort
    table tables tablesample temp temporary then true unbounded uncache union unpivot use using values view
    when where window with`.replace(/\s+/g, " "),
  types: "array bigint binary boolean date decimal double float int map smallint string struct timestamp",
  backslashEscapes: true,
  doubleQuotedStrings: true,
  identifierQuotes: "`",
  caseInsensitiveIdentifiers: true,
});

/** @param {string} name */
const quoted = (name) => (/^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll("`", "``")}\``);

/** @param {Table} table */
const columnsOf = ([, columns]) =>
  columns.map(([label, detail]) => ({ label, detail, apply: quoted(label), boost: 2 }));

/**
 * The tables that a text names, or all of them while it names none.
 * @param {Table[]} tables @param {string} text
 */
export function tablesIn(tables, text) {
  const words = new Set(text.toLowerCase().split(/\W+/));
  const named = tables.filter(([name]) => words.has(name.toLowerCase()));
  return named.length ? named : tables;
}

/**
 * The library completes keywords, tables, and columns after a dot. This adds bare columns, and functions.
 * @param {() => Known} known
 */
export function sqlSupport(known) {
  /** @type {CompletionSource} */
  const bareNames = (context) => {
    const word = context.matchBefore(/[\p{L}\w.]*/u);
    if (!word || word.text.includes(".") || !(word.text || context.explicit)) return null;
    const { tables, functions } = known();
    const calls = functions
      .filter((name) => /^\w+$/.test(name))
      .map((label) => ({ label, detail: "()", info: sqlInfo(label), boost: -1 }));
    const columns = tablesIn(tables, context.state.doc.toString()).flatMap(columnsOf);
    return { from: word.from, options: [...columns, ...calls], validFor: /^[\p{L}\w]*$/u };
  };
  /** @type {CompletionSource} */
  const qualifiedNames = (context) => {
    const schema = Object.fromEntries(known().tables.map((table) => [table[0], columnsOf(table)]));
    return schemaCompletionSource({ dialect: SparkSql, schema })(context);
  };
  const sources = [
    qualifiedNames,
    keywordCompletionSource(SparkSql, true),
    ifNotIn(["String", "LineComment", "BlockComment", "QuotedIdentifier"], bareNames),
  ];
  return [SparkSql.language, sources.map((autocomplete) => SparkSql.language.data.of({ autocomplete }))];
}

/** The words before the parentheses left open, last first. The parser's tree lacks those. @param {string} text */
function openCalls(text) {
  const names = [];
  for (const [token, name] of text.matchAll(/'(?:\\.|[^'\\])*'?|"[^"]*"?|`[^`]*`?|--.*|(\w*)\s*\(|\)|\w+/g)) {
    if (name !== undefined) names.unshift(name);
    else if (token === ")") names.shift();
  }
  return names;
}

/** Explains the function named at the cursor, or else the nearest one whose arguments it is in. @param {EditorState} state */
export async function explainSql(state) {
  const { head } = state.selection.main;
  const word = state.wordAt(head);
  const calls = openCalls(state.sliceDoc(0, head));
  const own = word ? state.sliceDoc(word.from, word.to) : "";
  // In `max(year)`, the word is a column, although a function has that name too.
  const isCalled = word && /^\s*\(/.test(state.sliceDoc(word.to));
  for (const name of isCalled ? [own] : [...calls, own]) {
    const topic = await sqlTopic(name);
    if (topic) return card(topic, { language: "sql" });
  }
}
