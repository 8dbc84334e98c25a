// CodeMirror, behind the few calls that crates/ui makes. The build bundles this file.
import { acceptCompletion, ifNotIn } from "@codemirror/autocomplete";
import { indentWithTab } from "@codemirror/commands";
import { python } from "@codemirror/lang-python";
import { SQLDialect, sql } from "@codemirror/lang-sql";
import { HighlightStyle, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, Prec } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { basicSetup } from "codemirror";

/** @typedef {[table: string, columns: [name: string, type: string][]][]} Tables */

const SparkSql = SQLDialect.define({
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

// The colours are the style sheet's, so that they follow the theme.
const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName], color: "var(--keyword)" },
  { tag: tags.string, color: "var(--good)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--accent-text)" },
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
]);

/** @param {string} name */
const quoted = (name) => (/^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll("`", "``")}\``);

/**
 * The library completes tables, and columns after a dot. This adds bare columns: those of the
 * tables that the text names, or of all tables while it names none.
 * @param {Tables} tables
 */
function sqlSupport(tables) {
  /** @param {Tables[0]} table */
  const columnsOf = ([, columns]) =>
    columns.map(([label, detail]) => ({ label, detail, apply: quoted(label), type: "property", boost: 1 }));
  /** @type {import("@codemirror/autocomplete").CompletionSource} */
  const bareColumns = (context) => {
    const word = context.matchBefore(/[\p{L}\w.]*/u);
    if (!word || word.text.includes(".") || !(word.text || context.explicit)) return null;
    const words = new Set(context.state.doc.toString().toLowerCase().split(/\W+/));
    const named = tables.filter(([name]) => words.has(name.toLowerCase()));
    return { from: word.from, options: (named.length ? named : tables).flatMap(columnsOf) };
  };
  const schema = Object.fromEntries(tables.map((table) => [table[0], columnsOf(table)]));
  const autocomplete = ifNotIn(["String", "LineComment", "BlockComment", "QuotedIdentifier"], bareColumns);
  return [
    sql({ dialect: SparkSql, schema, upperCaseKeywords: true }),
    SparkSql.language.data.of({ autocomplete }),
  ];
}

/**
 * @param {Element} parent
 * @param {{ language: "sql" | "python", label: string, example: string, text: string,
 *   onChange: (text: string) => void, onRun: () => void }} options
 */
export function createEditor(parent, { language, label, example, text, onChange, onRun }) {
  const support = new Compartment();
  const run = () => {
    onRun();
    return true;
  };
  let isOwnChange = false;
  const view = new EditorView({
    parent,
    doc: text,
    extensions: [
      Prec.highest(keymap.of(["Mod-Enter", "Shift-Enter"].map((key) => ({ key, run })))),
      basicSetup,
      // Escape then Tab leaves a Python cell.
      keymap.of([{ key: "Tab", run: acceptCompletion }, ...(language === "python" ? [indentWithTab] : [])]),
      support.of(language === "sql" ? sqlSupport([]) : [python(), indentUnit.of("    ")]),
      syntaxHighlighting(colours),
      placeholder(example),
      EditorView.contentAttributes.of({ "aria-label": label }),
      // A dropped file is for the lab to open, not text to insert.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged && !isOwnChange) onChange(update.state.doc.toString());
      }),
    ],
  });

  return {
    /** @param {string} insert */
    setText(insert) {
      if (insert === view.state.doc.toString()) return;
      isOwnChange = true;
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
      isOwnChange = false;
    },
    /** @param {string} json */
    setTables(json) {
      if (language === "sql") view.dispatch({ effects: support.reconfigure(sqlSupport(JSON.parse(json))) });
    },
    /**
     * The engine counts characters from 1, where JavaScript counts UTF-16 units.
     * @param {number} line @param {number} column @param {number} length @param {string} message
     */
    underline(line, column, length, message) {
      const { doc } = view.state;
      const start = doc.line(Math.max(1, Math.min(line, doc.lines))).from;
      const characters = [...doc.sliceString(start)];
      const at = (/** @type {number} */ count) => start + characters.slice(0, count).join("").length;
      const [from, to] = [at(column - 1), at(column - 1 + Math.max(length, 1))];
      view.dispatch(setDiagnostics(view.state, [{ from, to, severity: "error", message }]));
    },
    clearUnderline: () => view.dispatch(setDiagnostics(view.state, [])),
    destroy: () => view.destroy(),
  };
}
