// CodeMirror, behind the few calls that crates/page/ui makes. The build bundles this file.
import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  closeCompletion,
  moveCompletionSelection,
  selectedCompletion,
  startCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { python, pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Prec } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { explainPython, pythonCompletion } from "./completion/python.js";
import { explainSql, SparkSql, sqlSupport } from "./completion/sql.js";
import { card, element } from "./help/card.js";
import { helpTooltip } from "./help/tooltip.js";
import { loadTopics, search } from "./help/topics.js";

/** @import { Known } from "./completion/sql.js" */
/** @typedef {Parameters<typeof explainPython>[2]} Inspect */

/**
 * Colours the text of an element as an editor would.
 * @param {Element} element @param {string} language
 */
export function highlight(element, language) {
  const parser =
    language === "sql" ? SparkSql.language.parser : language.startsWith("py") && pythonLanguage.parser;
  if (!parser) return;
  const code = element.textContent;
  const put = (/** @type {string} */ textContent, className = "") =>
    element.append(Object.assign(document.createElement("span"), { textContent, className }));
  element.replaceChildren();
  highlightCode(code, parser.parse(code), classHighlighter, put, () => element.append("\n"));
}

/** @param {HTMLElement} drawn */
function withColours(drawn) {
  for (const source of drawn.querySelectorAll(".example-code")) {
    highlight(source, source.parentElement?.dataset.language ?? "");
  }
  return drawn;
}

/** @param {string} query @param {string} part */
export const searchHelp = async (query, part) => search(await loadTopics(), query, part);

/**
 * Draws a topic of the reference, with a button under each example.
 * @param {Element} parent @param {number} number @param {string} label
 * @param {(language: string, source: string) => void} onTry
 */
export async function drawTopic(parent, number, label, onTry) {
  const drawn = card((await loadTopics())[number]);
  for (const source of drawn.querySelectorAll(".example-code")) {
    const [language, code] = [source.parentElement?.dataset.language ?? "", source.textContent];
    const button = element("button", "link", label);
    button.lang = document.documentElement.lang;
    button.onclick = () => onTry(language, code);
    source.before(element("div", "example-title", language === "sql" ? "SQL" : "Python", button));
  }
  parent.replaceChildren(withColours(drawn));
}

/** As in Jupyter, Tab completes after a name or a dot. @param {EditorView} view */
function completeOnTab(view) {
  const { head, empty } = view.state.selection.main;
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  if (acceptCompletion(view)) return true;
  return empty && /[\p{L}\w.]/u.test(view.state.sliceDoc(head - 1, head)) && startCompletion(view);
}

/** @param {"sql" | "python" | "text"} language @param {() => Known} known @param {Inspect} inspect */
function support(language, known, inspect) {
  if (language === "text") return EditorView.lineWrapping;
  return [
    helpTooltip(async (state) => {
      const drawn = await (language === "sql" ? explainSql(state) : explainPython(state, known(), inspect));
      return drawn && withColours(drawn);
    }),
    language === "sql" ? sqlSupport(known) : [python(), pythonCompletion(known), indentUnit.of("    ")],
    [lineNumbers(), indentOnInput(), bracketMatching(), closeBrackets()],
    // With nothing selected at first, Enter at the end of a word starts a new line.
    autocompletion({ icons: false, selectOnOpen: false, interactionDelay: 0 }),
    syntaxHighlighting(classHighlighter),
    keymap.of([...closeBracketsKeymap, { key: "Tab", run: completeOnTab }, indentWithTab]),
  ];
}

/**
 * @param {Element} parent
 * @param {{ language: "sql" | "python" | "text", label: string, example: string, text: string,
 *   onChange: (text: string) => void, onSplit: (before: string) => void, onLeave: (way: number) => void,
 *   known: () => string, inspect: Inspect }} options
 */
export function createEditor(
  parent,
  { language, label, example, text, onChange, onSplit, onLeave, known, inspect },
) {
  const split = (/** @type {EditorView} */ { state }) => {
    onSplit(state.sliceDoc(0, state.selection.main.head));
    return true;
  };
  const leave = (/** @type {number} */ way) => (/** @type {EditorView} */ view) => {
    const { main } = view.state.selection;
    const top = (/** @type {number} */ place) => view.coordsAtPos(place)?.top;
    const isAtEdge =
      main.empty && Math.abs(Number(top(main.head)) - Number(top(way < 0 ? 0 : view.state.doc.length))) < 5;
    if (isAtEdge) onLeave(way);
    return isAtEdge;
  };
  // The cell around the editor acts on these.
  const run = (/** @type {EditorView} */ view) => closeCompletion(view) || true;
  const runKeys = ["Mod-Enter", "Ctrl-Enter", "Shift-Enter", "Alt-Enter"].map((key) => ({ key, run }));
  let isOwnChange = false;
  const view = new EditorView({
    parent,
    doc: text,
    extensions: [
      Prec.highest(keymap.of([...runKeys, { key: "Ctrl-Shift--", run: split }])),
      support(language, () => JSON.parse(known()), inspect),
      history(),
      keymap.of([
        { key: "ArrowUp", run: leave(-1) },
        { key: "ArrowDown", run: leave(1) },
      ]),
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Escape"), ...historyKeymap]),
      placeholder(example),
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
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
    focus() {
      view.focus();
      view.dispatch({ scrollIntoView: true });
    },
    destroy: () => view.destroy(),
  };
}
