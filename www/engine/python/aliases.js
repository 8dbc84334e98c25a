// Other names for the workspace in Python's file system, such as Colab's `/content`. `pyspark/_places.py` has the rules.

const WRITING = 0o3 | 0o100;

/**
 * @param {any} fs Emscripten's `FS`.
 * @param {RegExp} alias Matches the start of a path.
 * @param {(given: string, found: string) => void} tell A file is read from another folder than the one given.
 */
export function aliasWorkspace(fs, alias, tell) {
  const { lookupPath, open } = fs;
  /** @param {unknown} path @returns {string | undefined} */
  const within = (path) => {
    if (typeof path !== "string" || path === "") return undefined;
    const whole = (path.startsWith("/") ? path : `${fs.cwd()}/${path}`).replace(/\/(\.?\/)+/g, "/");
    return alias.test(whole) ? whole.replace(alias, "/work") : undefined;
  };
  const exists = (/** @type {string} */ path) => fs.analyzePath(path).exists;
  fs.lookupPath = (/** @type {string} */ path, /** @type {object} */ options) =>
    lookupPath(within(path) ?? path, options);
  fs.open = (/** @type {string} */ path, /** @type {unknown} */ flags, /** @type {number} */ mode) => {
    const meant = typeof flags === "number" && !(flags & WRITING) ? within(path) : undefined;
    if (!meant || !/\/My ?Drive\//.test(path) || exists(meant)) return open(path, flags, mode);
    // A file that was in some folder of a Drive is dropped on the page without that folder.
    const names = meant.split("/").slice(3);
    const found = names.map((_, start) => `/work/${names.slice(start).join("/")}`).find(exists);
    if (found) tell(path, found);
    return open(found ?? path, flags, mode);
  };
}
