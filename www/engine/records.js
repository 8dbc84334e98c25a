// The catalog's records, as `etincelle_protocol::catalog` has them.

/** @import { CatalogChange, CatalogRecord } from "./types.js" */

/** Whether it is part of the workspace, rather than of one session. @param {CatalogRecord} record */
export function lasts({ database, definition }) {
  if (definition.view) return Boolean(database) && database !== "global_temp";
  return !definition.frame;
}

/** As a person would write it. @param {CatalogRecord} record */
export function nameOf({ database, name }) {
  return database && database !== "default" ? `${database}.${name}` : name;
}

/** @param {CatalogChange[]} changes @returns {{ removed: CatalogRecord[], defined: CatalogRecord[] }} */
export function recordsOf(changes) {
  /** @type {Map<string, CatalogRecord>} */
  const defined = new Map();
  const removed = changes.flatMap(({ dropped, renamed, defined: made = renamed?.to }) => {
    if (dropped) defined.delete(dropped.id);
    if (made) defined.set(made.id, made);
    return dropped ?? renamed?.from ?? [];
  });
  return { removed, defined: [...defined.values()] };
}
