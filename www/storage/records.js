// How the catalog's records are stored.
import { lasts } from "../engine/records.js";
import { absolute, isScratch } from "./names.js";

/** @import { FirstTable, SavedTable } from "./types.js" */

const KINDS = ["database", "import", "table", "view"];

/** `sales` for an import, `shop.orders` for a table or view, `shop.` for a database. @param {SavedTable} record */
export function keyOf({ database, name, definition }) {
  const parts = definition.database ? [name, ""] : database ? [database, name] : [name];
  const quoted = (/** @type {string} */ part) =>
    /[.`]/.test(part) ? `\`${part.replaceAll("`", "``")}\`` : part;
  return parts.map(quoted).join(".").toLowerCase();
}

/** @param {Partial<SavedTable> | null} record */
export function isRecord(record) {
  const definition = record?.definition ?? {};
  const isWhole =
    (definition.import?.files?.every?.((file) => typeof file?.path === "string") ?? !definition.import) &&
    (!definition.table || typeof definition.table.location === "string");
  return typeof record?.name === "string" && KINDS.includes(Object.keys(definition).join()) && isWhole;
}

/** Chains of steps are saved with their notebooks. @param {SavedTable} record */
export function isStored(record) {
  const { steps, table, import: imported } = record.definition;
  const paths = table ? [table.location] : (imported?.files.map(({ path }) => absolute(path)) ?? []);
  return lasts(record) && !steps && paths.every((path) => !isScratch(path));
}

/** The folder of a table that owns its files. @param {SavedTable} record */
export function folderOf({ definition: { table } }) {
  return table && !table.external ? table.location : null;
}

/** @param {SavedTable} one @param {SavedTable} other */
export function sameDefinition(one, other) {
  // The engine spells out the options that a migrated record leaves out.
  const isSaid = (/** @type {unknown} */ value) =>
    value !== null && !["{}", "[]"].includes(JSON.stringify(value));
  const tidy = (/** @type {string} */ key, /** @type {any} */ value) =>
    key === "overrides"
      ? Object.entries(value ?? {})
          .filter(([, option]) => isSaid(option))
          .sort()
      : value;
  return JSON.stringify(one.definition, tidy) === JSON.stringify(other.definition, tidy);
}

/**
 * An import of version 1 goes on being read as it was then. Null if it is not one.
 * @param {Partial<FirstTable> | null | undefined} saved @returns {SavedTable | null}
 */
export function fromVersion1(saved) {
  if (typeof saved?.table !== "string" || typeof saved.path !== "string") return null;
  const files = [{ path: saved.path, overrides: { ...saved.overrides, detection: 1 } }];
  return {
    id: `import ${saved.table}`,
    database: null,
    name: saved.table,
    definition: { import: { files } },
  };
}
