// What each store holds, and what is written when two tabs have changed the same thing.
// The tab that writes last keeps the name, since someone is working there. The other's version moves beside it.
import { sameContent } from "./content.js";
import { firstFree, isWithin, parentsOf, pathBeside, randomId } from "./names.js";
import { folderOf, isRecord, keyOf, sameDefinition } from "./records.js";

/** @import { Conflict, Rules, SavedFile, SavedNotebook, SavedTable, Settlement, Stored } from "./types.js" */

/** Marks a folder that Spark wrote. Its parts are one table, and must never be mixed with another's. */
export const DATASET_MARK = "/_SUCCESS";

/**
 * @param {(id: string, base: SavedNotebook, theirs: Stored<SavedNotebook>) => boolean} absorb
 *   Merges the other tab's version into the open notebook, if it can, and then saves that.
 * @returns {Rules<SavedNotebook>}
 */
export function notebookRules(absorb) {
  return {
    store: "notebooks",
    isValid: ({ text, inputs }) => typeof text === "string" && typeof inputs === "string",
    settle(conflict) {
      const [plan, rivals] = spareRemoved(conflict);
      for (const [id, mine, theirs] of rivals) {
        const [base, record] = [conflict.seen.get(id)?.value, conflict.stored.get(id)];
        if (base && record && absorb(id, base, record)) plan.writes.delete(id);
        else if (theirs.inputs !== mine.inputs) keep(plan, id, randomId(), theirs);
      }
      return plan;
    },
  };
}

/** @type {Rules<SavedTable>} */
export const TABLES = {
  store: "tables",
  isValid: isRecord,
  settle(conflict) {
    const [plan, rivals] = spareRemoved(conflict);
    for (const [key, mine, theirs] of rivals) {
      // The other's folder moves beside ours by the rule for files, and can be taken up from there.
      const isSameFolder = folderOf(theirs) !== null && folderOf(theirs) === folderOf(mine);
      if (sameDefinition(mine, theirs) || theirs.definition.database || isSameFolder) continue;
      const keyFor = (/** @type {string} */ name) => keyOf({ ...theirs, name });
      const name = firstFree(
        (number) => `${theirs.name}_${number}`,
        (other) => conflict.stored.has(keyFor(other)) || plan.writes.has(keyFor(other)),
      );
      keep(plan, key, keyFor(name), { ...theirs, id: randomId(), name });
    }
    return plan;
  },
};

/** @type {Rules<SavedFile>} */
export const FILES = {
  store: "files",
  isValid: ({ content }) => content === null || content instanceof Blob,
  async settle(conflict) {
    const { changes, stored, seen } = conflict;
    const [plan, rivals] = spareRemoved(conflict);
    /** @type {string[]} */
    const roots = [];
    for (const [path, mine, theirs] of rivals) {
      if (path.endsWith(DATASET_MARK)) roots.push(path.slice(0, -DATASET_MARK.length));
      else if (!(await sameContent(mine.content, theirs.content).catch(() => false))) roots.push(path);
    }
    for (const root of roots.filter((root) => !parentsOf(root).some((parent) => roots.includes(parent)))) {
      const beside = pathBeside(root, (path) => stored.has(path) || plan.writes.has(path));
      for (const [path, { revision, value }] of stored) {
        const isSharedFolder = path === root && value.content === null;
        const isTheirs = revision !== seen.get(path)?.revision;
        if (!isWithin(path, root) || !(isTheirs || isSharedFolder)) continue;
        plan.writes.set(beside + path.slice(root.length), value);
        if (!isSharedFolder) plan.writes.set(path, changes.get(path) ?? null);
      }
      plan.kept = [...plan.kept.filter(([path]) => !isWithin(path, root)), [root, beside]];
    }
    return plan;
  },
};

/**
 * A removal gives way to the other tab's change. Returns the clashes that are left, with both versions.
 * @template T
 * @param {Conflict<T>} conflict
 * @returns {[Settlement<T>, [key: string, mine: T, theirs: T][]]}
 */
function spareRemoved({ changes, clashes, stored }) {
  /** @type {Settlement<T>} */
  const plan = { writes: new Map(changes), kept: [] };
  /** @type {[string, T, T][]} */
  const rivals = [];
  for (const key of clashes) {
    const mine = changes.get(key);
    if (mine) {
      rivals.push([key, mine, /** @type {Stored<T>} */ (stored.get(key)).value]);
    } else {
      plan.writes.delete(key);
      plan.kept.push([key, key]);
    }
  }
  return [plan, rivals];
}

/** @template T @param {Settlement<T>} plan @param {string} from @param {string} to @param {T} value */
function keep(plan, from, to, value) {
  plan.writes.set(to, value);
  plan.kept.push([from, to]);
}
