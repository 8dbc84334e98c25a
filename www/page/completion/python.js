// Completes PySpark without running it: types follow from imports, assignments and the API's annotations.
import { pythonLanguage } from "@codemirror/lang-python";
import { syntaxTree } from "@codemirror/language";
import { tablesIn } from "./sql.js";

/** @import { Completion, CompletionSource } from "@codemirror/autocomplete" */
/** @import { Known } from "./sql.js" */
/** @typedef {ReturnType<typeof syntaxTree>["topNode"]} Node */
/** @typedef {Record<string, Record<string, [parameters: string | null, type: string | null]>>} Api See www/build/api.py. */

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
  /** @type {Map<string, string | null>} Of the imported functions and classes. */
  parameters = new Map();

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
          if (one.to < node.to) this.types.set(text.slice(one.from, one.to), type);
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
      this.parameters.set(alias ?? module, members[name]?.[0]);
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
      case "MemberExpression": {
        const owner = this.typeOf(node.firstChild, text) ?? "";
        const member = last?.name === "PropertyName" && this.api[owner]?.[text.slice(last.from, last.to)];
        // As in `df.age` and `df["age"]`.
        return member ? member[1] : owner === "DataFrame" ? "Column" : null;
      }
    }
  }

  /** @param {string} owner @returns {Completion[]} */
  members(owner) {
    return Object.entries(this.api[owner] ?? {}).map(([label, [parameters]]) => option(label, parameters));
  }
}

/** @param {string} label @param {string | null} [parameters] @returns {Completion} */
const option = (label, parameters) => ({
  label,
  detail: typeof parameters === "string" ? `(${parameters})` : undefined,
});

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
      return offer(names.map((name) => ({ ...option(name, scope.parameters.get(name)), boost: 1 })));
    }
    const dot = syntaxTree(context.state).resolveInner(word.from, -1);
    const owner = scope.typeOf(dot.parent?.firstChild ?? null, text) ?? "";
    const attributes = owner === "DataFrame" ? columnOptions.filter(({ label }) => WORD.test(label)) : [];
    return offer([...scope.members(owner), ...attributes]);
  };
  return pythonLanguage.data.of({ autocomplete });
}
