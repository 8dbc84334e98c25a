// TeX as MathML, fetched with the first formula. The build bundles this file.
import temml from "temml";

/** Without `trust`, Temml makes no link, image, class or style of the author's. @param {string} tex @param {boolean} displayMode */
export function formula(tex, displayMode) {
  const element = document.createElement("span");
  try {
    temml.render(tex, element, { displayMode, throwOnError: true, trust: false, maxSize: [10, 100] });
    return element;
  } catch {
    return null;
  }
}
