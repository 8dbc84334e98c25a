// What is stored, and what this folder and the page's Rust say to each other. See docs/storage.md.

/** A record as stored. Its revision changes at every write. */
export type Stored<T> = { revision: string; value: T };
/** Changes that stand or fall together. Null removes a record. */
export type Changes<T> = Map<string, T | null>;

/** `inputs` tells whether two texts differ by more than their outputs. */
export type SavedNotebook = { text: string; inputs: string };
/** A folder has no content. */
export type SavedFile = { content: Blob | null };
export type SavedTable = import("../engine/types.js").CatalogRecord;
/** An import, as version 1 stored it. */
export type FirstTable = { table: string; path: string; overrides: object };

/** Another tab has written `clashes`, some keys of `changes`, since this one read them. */
export type Conflict<T> = {
  changes: Changes<T>;
  clashes: string[];
  stored: Map<string, Stored<T>>;
  seen: Map<string, Stored<T>>;
};
export type Settlement<T> = {
  /** What to write instead. */
  writes: Changes<T>;
  /** Where the other tab's version now is. The keys are equal where it has outlived a removal. */
  kept: [from: string, to: string][];
};
export type Rules<T> = {
  store: "notebooks" | "files" | "tables";
  isValid(value: Partial<T>): boolean;
  settle(conflict: Conflict<T>): Settlement<T> | Promise<Settlement<T>>;
};

export type Problem = { kind: "full" | "unavailable" | "newer"; detail: string };

/** `views::storage::wording` words each of these. */
export type Notice = {
  kind:
    | "both_kept"
    | "removal_undone"
    | "damaged"
    | "newer_notebook"
    | "not_restored"
    | "table_not_restored"
    | "exported_without"
    | "export_failed"
    | "imported"
    | "imported_beside"
    | "not_an_archive"
    | "newer_archive"
    | "damaged_archive"
    | "lesson_not_found"
    | "lesson_unreadable"
    | "lesson_refreshed"
    | "data_missing"
    | "data_beside"
    | "own_folder"
    | "other_tabs";
  names?: string[];
  detail?: string;
};
export type Tell = (notice: Notice) => void;

/** Where a notebook came from: the file, a digest of its text, and the notebook's fingerprint when opened. */
export type Origin = { path: string; edition: string; fingerprint: string };

export type Book = {
  id: string;
  name: string;
  fingerprint: string;
  blank: boolean;
  busy: boolean;
  origin: Origin | null;
};

/** `state::storage::Page`. What cannot read a notebook throws `{ newer, message }`. */
export type Page = {
  book(id: string): Book | null;
  ids(): string[];
  current(): string;
  revision(id: string): number;
  text(id: string): string;
  /** Without deleted cells and earlier text. */
  sharedText(id: string): string;
  /** Takes in what another tab has made of `base`. False, with nothing changed, if that cannot be done. */
  absorb(id: string, base: string, theirs: string): boolean;
  restore(id: string, text: string): void;
  adopt(id: string, text: string): void;
  open(fileName: string, text: string): string;
  show(id: string): void;
  rename(id: string, name: string): void;
  remove(id: string): void;
  setOrigin(id: string, origin: Origin): void;
  tableNames(): string[];
  restoreTable(table: SavedTable): Promise<void>;
  dropTable(table: SavedTable): Promise<void>;
  /** All that could be restored has been. No cell runs before this. */
  loaded(): Promise<void>;
  refresh(): Promise<void>;
  update(part: "saving" | "offline" | "courses" | "lesson" | "dialog" | "notice", value: unknown): void;
};

export type Lab = Awaited<ReturnType<typeof import("../lab.js").start>>;
