// A large file stays in the Blob that brought it, which dies if the file is moved on disk. A store may have a copy.

/** @type {WeakMap<Blob, Blob>} */
const spares = new WeakMap();

/** @param {Blob} original @param {Blob} copy */
export function keepSpare(original, copy) {
  spares.set(original, copy);
}

/** @param {unknown} value */
export function orSpare(value) {
  return (value instanceof Blob && spares.get(value)) || value;
}
