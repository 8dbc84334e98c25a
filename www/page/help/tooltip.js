// As in Jupyter, Shift+Tab explains the name at the cursor, or else the call that the cursor is in.
import { closeCompletion } from "@codemirror/autocomplete";
import { StateEffect, StateField } from "@codemirror/state";
import { EditorView, keymap, showTooltip } from "@codemirror/view";
import { element } from "./card.js";

/** @import { EditorState } from "@codemirror/state" */
/** @import { Tooltip } from "@codemirror/view" */

/** @type {import("@codemirror/state").StateEffectType<Tooltip | null>} */
const show = StateEffect.define();

const shown = StateField.define({
  create: () => /** @type {Tooltip | null} */ (null),
  update(tooltip, change) {
    const asked = change.effects.find((effect) => effect.is(show));
    return asked ? asked.value : change.docChanged || change.selection ? null : tooltip;
  },
  provide: (field) => showTooltip.from(field),
});

/** @param {EditorView} view */
function hide(view) {
  const isShown = view.state.field(shown) !== null;
  if (isShown) view.dispatch({ effects: show.of(null) });
  return isShown;
}

function nothingKnown() {
  const french = document.documentElement.lang === "fr";
  const text = french
    ? "Pas d’aide pour ce nom. S’il est à vous, exécutez d’abord la cellule qui le définit."
    : "No help for this name. If it is your own, first run the cell that defines it.";
  return element("div", "help-card", element("p", "hint", text));
}

/** @param {(state: EditorState) => Promise<HTMLElement | undefined>} explain */
export function helpTooltip(explain) {
  const run = (/** @type {EditorView} */ view) => {
    const { state } = view;
    const { head, empty } = state.selection.main;
    // Elsewhere the key takes away indentation.
    if (!empty || !state.sliceDoc(state.doc.lineAt(head).from, head).trim()) return false;
    closeCompletion(view);
    const present = (/** @type {HTMLElement | undefined} */ content) => {
      if (view.state.doc !== state.doc || view.state.selection.main.head !== head || !view.hasFocus) return;
      const dom = element("div", "help-tooltip", content ?? nothingKnown());
      dom.role = "status";
      // The editor keeps the keyboard while the mouse scrolls the text.
      dom.onmousedown = (event) => event.preventDefault();
      view.dispatch({ effects: show.of({ pos: head, create: () => ({ dom }) }) });
    };
    explain(state).then(present, () => present(undefined));
    return true;
  };
  return [
    shown,
    keymap.of([
      { key: "Shift-Tab", run },
      { key: "Escape", run: hide },
    ]),
    EditorView.focusChangeEffect.of((_, focusing) => (focusing ? null : show.of(null))),
  ];
}
