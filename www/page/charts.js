// Draws the Vega-Lite that `crates/common/charts` writes. Bundled with Vega, and fetched for the first chart.
import { parse, View } from "vega";
import { expressionInterpreter } from "vega-interpreter";
import { compile } from "vega-lite";

/** How far from a dot or a line the pointer may be, in pixels. */
const REACH = 24;
const PNG_SCALE = 2;

const refuse = () => Promise.reject(new Error("A chart loads nothing."));
const loader = { load: refuse, sanitize: refuse, http: refuse, file: refuse };

/** Expressions are interpreted, never compiled to JavaScript. @param {string} json */
async function start(json) {
  // Vega measures each label once, and must do so in the font that it will have.
  await document.fonts.ready;
  const runtime = parse(compile(JSON.parse(json)).spec, undefined, { ast: true });
  /** @type {unknown[]} */
  const faults = [];
  const view = new View(runtime, { expr: expressionInterpreter, loader, renderer: "none" });
  // Vega only logs what goes wrong as it runs.
  Object.assign(view, { error: (/** @type {unknown} */ fault) => faults.push(fault) });
  await view.runAsync();
  if (faults.length > 0) throw faults[0];
  return view;
}

/** @param {string} json @param {"svg" | "png"} format @returns {Promise<Blob | null>} */
export async function toImage(json, format) {
  const view = await start(json);
  try {
    if (format === "svg") return new Blob([await view.toSVG()], { type: "image/svg+xml" });
    const canvas = await view.toCanvas(PNG_SCALE);
    return await new Promise((done) => canvas.toBlob(done));
  } finally {
    view.finalize();
  }
}

/**
 * @typedef {object} Subject
 * @property {(width: number) => string} spec
 * @property {(index: number) => string} mark The headings and values of a mark, as JSON pairs.
 * @property {(error: unknown) => void} onError
 */

/** @param {HTMLElement} parent @param {Subject} subject */
export function createDrawing(parent, subject) {
  return new Drawing(parent, subject);
}

/** A chart that follows the width of its parent. */
class Drawing {
  #parent;
  #subject;
  #observer;
  #tip = Object.assign(document.createElement("dl"), { className: "chart-tip", hidden: true });
  /** @type {View | undefined} */
  #view;
  #width = 0;
  #drawings = 0;
  #timer = 0;

  /** @param {HTMLElement} parent @param {Subject} subject */
  constructor(parent, subject) {
    this.#parent = parent;
    this.#subject = subject;
    this.#observer = new ResizeObserver(() => {
      if (parent.clientWidth === this.#width || parent.clientWidth === 0) return;
      clearTimeout(this.#timer);
      this.#timer = window.setTimeout(() => this.redraw(), this.#view ? 100 : 0);
    });
    this.#observer.observe(parent);
    parent.addEventListener("pointerleave", () => this.#point(undefined));
  }

  async redraw() {
    clearTimeout(this.#timer);
    const drawing = ++this.#drawings;
    this.#width = this.#parent.clientWidth;
    if (this.#width === 0) return;
    try {
      const view = await start(this.#subject.spec(this.#width));
      const holder = document.createElement("div");
      await view.renderer("svg").initialize(holder).runAsync();
      if (drawing !== this.#drawings) return void view.finalize();
      view.addEventListener("pointermove", (event, item) => {
        const pointer = /** @type {PointerEvent} */ (event);
        this.#point(
          item?.mark.marktype === "rect" || item?.mark.marktype === "arc" ? item : nearest(view, pointer),
          pointer,
        );
      });
      this.#view?.finalize();
      this.#view = view;
      holder.ariaHidden = "true";
      this.#parent.replaceChildren(holder, this.#tip);
    } catch (error) {
      if (drawing === this.#drawings) this.#subject.onError(error);
    }
  }

  destroy() {
    this.#drawings++;
    clearTimeout(this.#timer);
    this.#observer.disconnect();
    this.#view?.finalize();
  }

  /** @param {{ datum?: { i?: number } } | undefined} item @param {PointerEvent} [event] */
  #point(item, event) {
    const tip = this.#tip;
    const index = item?.datum?.i;
    tip.hidden = index === undefined;
    if (index === undefined || !event) return;
    /** @type {string[][]} */
    const pairs = JSON.parse(this.#subject.mark(index));
    const line = (/** @type {string} */ textContent, /** @type {number} */ place) =>
      Object.assign(document.createElement(place === 0 ? "dt" : "dd"), { textContent });
    tip.replaceChildren(...pairs.flatMap((pair) => pair.map(line)));
    const box = this.#parent.getBoundingClientRect();
    const [x, y] = [event.clientX - box.left, event.clientY - box.top];
    const left = x + 14 + tip.offsetWidth > box.width ? x - 14 - tip.offsetWidth : x + 14;
    const top = Math.min(y + 14, box.height - tip.offsetHeight);
    tip.style.translate = `${Math.max(0, left)}px ${Math.max(0, top)}px`;
  }
}

/** The dot, the corner of a line or the text closest to the pointer. @param {View} view @param {PointerEvent} event */
function nearest(view, event) {
  const box = view.container()?.querySelector("svg")?.getBoundingClientRect();
  if (!box) return undefined;
  const { left, top } = /** @type {{ left: number, top: number }} */ (view.padding());
  const x = event.clientX - box.left - left - view.origin()[0];
  const y = event.clientY - box.top - top - view.origin()[1];
  let [closest, distance] = [undefined, REACH];
  const pending = [/** @type {any} */ (view.scenegraph()).root];
  for (const mark of pending) {
    for (const item of mark.items) {
      if (mark.marktype === "group") pending.push(...item.items);
      const away = Math.hypot(item.x - x, item.y - y);
      if (item.datum?.i !== undefined && away < distance) [closest, distance] = [item, away];
    }
  }
  return closest;
}
