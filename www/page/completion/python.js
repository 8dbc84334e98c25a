// Completes PySpark without running it: types follow from imports, assignments and the API's annotations.
import { pythonLanguage } from "@codemirror/lang-python";
import { syntaxTree } from "@codemirror/language";
import { card, element, pythonInfo, signature } from "../help/card.js";
import { loadTopics } from "../help/topics.js";
import { tablesIn } from "./sql.js";

/** @import { Completion, CompletionSource } from "@codemirror/autocomplete" */
/** @import { EditorState } from "@codemirror/state" */
/** @import { Known } from "./sql.js" */
/** @typedef {ReturnType<typeof syntaxTree>["topNode"]} Node */
/** @typedef {[parameters: string | null, type: string | null, topic: number | null]} Entry */
/** @typedef {Record<string, Record<string, Entry>>} Api See www/build/api.py. */

const WORD = /^[\p{L}\w]*$/u;

/** @type {Promise<Api> | undefined} */
let loading;

function loadApi() {
  loading ??= fetch(new URL("../python/api.json", import.meta.url)).then((response) => response.json());
  return loading.catch(() => {
    loading = undefined;
    return /** @type {Api} */ ({});
  });
}

/** The variables of a notebook, and the module or class of each where it can be told. */
class Scope {
  /** @type {Map<string, string | null | undefined>} */
  types = new Map([
    ["spark", "SparkSession"],
    ["sc", "SparkContext"],
    ["display", null],
  ]);
  /** @type {Map<string, Entry | undefined>} The imported functions and classes. */
  imported = new Map();

  /** @param {Api} api */
  constructor(api) {
    this.api = api;
  }

  /** @param {string} text */
  read(text) {
    pythonLanguage.parser.parse(text).iterate({
      enter: ({ name, node }) => {
        if (name === "ImportStatement") this.#import(text.slice(node.from, node.to));
        const target = name === "FunctionDefinition" ? node.getChild("VariableName") : node.firstChild;
        if (!["AssignStatement", "FunctionDefinition"].includes(name) || target?.name !== "VariableName")
          return;
        const type = this.typeOf(node.lastChild, text);
        for (const one of name === "AssignStatement" ? node.getChildren("VariableName") : [target]) {
          if (one.to >= node.to) continue;
          this.types.set(text.slice(one.from, one.to), type);
          this.imported.delete(text.slice(one.from, one.to));
        }
      },
    });
  }

  /** @param {string} statement */
  #import(statement) {
    const [, from, list = ""] = statement.match(/^(?:from\s+(\S+)\s+)?import\s+(.*)/s) ?? [];
    const members = this.api[from] ?? {};
    const items = list.trim() === "*" ? Object.keys(members) : list.replace(/[()\\]/g, "").split(",");
    for (const [name, alias] of items.map((item) => item.trim().split(/\s+as\s+/))) {
      const module = alias ? name : name.split(".")[0];
      this.types.set(alias ?? module, from ? members[name]?.[1] : module);
      this.imported.set(alias ?? module, members[name]);
    }
  }

  /** A function has the type of its result. @param {Node | null} node @param {string} text @returns {string | null | undefined} */
  typeOf(node, text) {
    const last = node?.lastChild;
    switch (node?.name) {
      case "VariableName":
        return this.types.get(text.slice(node.from, node.to));
      case "CallExpression":
        return this.typeOf(node.firstChild, text);
      case "ParenthesizedExpression":
        return this.typeOf(node.firstChild?.nextSibling ?? null, text);
      case "BinaryExpression":
        return [node.firstChild, last ?? null]
          .map((side) => this.typeOf(side, text))
          .find((type) => type === "Column");
      case "MemberExpression": {
        const owner = this.typeOf(node.firstChild, text) ?? "";
        const member = last?.name === "PropertyName" && this.api[owner]?.[text.slice(last.from, last.to)];
        // As in `df.age` and `df["age"]`.
        return member ? member[1] : owner === "DataFrame" ? "Column" : null;
      }
    }
  }

  /** The function, class or member that a name stands for. @param {Node} node @param {string} text */
  entryOf(node, text) {
    if (node.name === "VariableName") return this.imported.get(text.slice(node.from, node.to));
    const last = node.lastChild;
    if (node.name !== "MemberExpression" || last?.name !== "PropertyName") return;
    return this.api[this.typeOf(node.firstChild, text) ?? ""]?.[text.slice(last.from, last.to)];
  }

  /** @param {string} owner @returns {Completion[]} */
  members(owner) {
    return Object.entries(this.api[owner] ?? {}).map(([label, entry]) => option(label, entry));
  }
}

/** @param {string} label @param {Entry} [entry] @returns {Completion} */
const option = (label, [parameters, , topic] = [null, null, null]) => ({
  label,
  detail: typeof parameters === "string" ? `(${parameters})` : undefined,
  info: typeof topic === "number" ? pythonInfo(topic) : undefined,
});

/** The name at a place, then the functions whose arguments it is in, nearest first. @param {EditorState} state */
function namesAround(state) {
  const { head } = state.selection.main;
  /** @type {Node[]} */
  const names = [];
  /** @type {Node | null} */
  let node = syntaxTree(state).resolveInner(head, -1);
  if (node.name === "VariableName") names.push(node);
  if (node.name === "PropertyName" && node.parent) names.push(node.parent);
  for (; node; node = node.parent) {
    if (node.name === "ArgList" && node.prevSibling) names.push(node.prevSibling);
  }
  return names;
}

/**
 * PySpark is explained from the help's topics, and anything else by the running Python, if there is one.
 * @param {EditorState} state @param {Known} known
 * @param {(name: string) => Promise<{ parameters: string | null, text: string } | null>} inspect
 */
export async function explainPython(state, known, inspect) {
  const [text, scope] = [state.doc.toString(), new Scope(await loadApi())];
  const lineStart = state.doc.lineAt(state.selection.main.head).from;
  const imports = text.slice(lineStart).match(/^\s*from .*/)?.[0] ?? "";
  for (const source of [...known.python, text.slice(0, lineStart), imports]) scope.read(source);
  const names = namesAround(state);
  for (const node of names) {
    const topic = scope.entryOf(node, text)?.[2];
    if (typeof topic === "number") return card((await loadTopics())[topic], { language: "python" });
    const name = text.slice(node.from, node.to);
    const found = /^[\p{L}\w.]+$/u.test(name) && (await inspect(name));
    // An argument that is a plain value gives way to the call around it.
    if (found && (found.parameters !== null || node === names.at(-1))) {
      return element("div", "help-card", signature(name, found.parameters), element("pre", "", found.text));
    }
    if (node.parent?.name === "CallExpression") return;
  }
}

/** @param {() => Known} known */
export function pythonCompletion(known) {
  /** @type {CompletionSource} */
  const autocomplete = async (context) => {
    const word = context.matchBefore(/[\p{L}\w]*/u);
    const node = syntaxTree(context.state).resolveInner(context.pos, -1);
    if (!word || node.name === "Comment" || /^\d/.test(word.text)) return null;
    const text = context.state.doc.toString();
    const line = text.slice(context.state.doc.lineAt(word.from).from, word.from);
    const offer = (/** @type {Completion[]} */ options) => ({ from: word.from, options, validFor: WORD });
    const { tables, python } = known();
    const columns = tablesIn(tables, [...python, text].join(" ")).flatMap(([, columns]) => columns);
    const columnOptions = columns.map(([label, detail]) => ({ label, detail, boost: 1 }));

    if (node.name.endsWith("String")) {
      // Prose in a string is left in peace: only its first word, or SQL, is completed unasked.
      const isName = word.text && (/["']$/.test(line) || /\bsql\(\s*f?$/.test(text.slice(0, node.from)));
      if (!isName && !context.explicit) return null;
      const escaped = (/** @type {Completion} */ one) => ({
        ...one,
        apply: one.label.replace(/[\\"']/g, "\\$&"),
      });
      return offer([...tables.map(([label]) => ({ label, detail: "table" })), ...columnOptions].map(escaped));
    }
    if (!word.text && !line.endsWith(".") && !context.explicit) return null;

    const scope = new Scope(await loadApi());
    const module =
      line.match(/^\s*(?:from|import)\s+([\w.]+)\.$/) ?? line.match(/^\s*from\s+([\w.]+)\s+import\s/);
    if (module) return offer(scope.members(module[1]));
    for (const source of [...python, text.slice(0, word.from - line.length)]) scope.read(source);
    if (!line.endsWith(".")) {
      const names = [...scope.types.keys()].filter((name) => !name.startsWith("_"));
      return offer(names.map((name) => ({ ...option(name, scope.imported.get(name)), boost: 1 })));
    }
    const dot = syntaxTree(context.state).resolveInner(word.from, -1);
    const owner = scope.typeOf(dot.parent?.firstChild ?? null, text) ?? "";
    const attributes = owner === "DataFrame" ? columnOptions.filter(({ label }) => WORD.test(label)) : [];
    return offer([...scope.members(owner), ...attributes]);
  };
  return pythonLanguage.data.of({ autocomplete });
}
