/** @import { Workspace } from "../types.js" */

/**
 * A file that Python has open, however many times. The workspace only replaces whole files, so writes
 * gather in a draft until `flush`. Reads go straight to the workspace.
 */
export class OpenFile {
  #workspace;
  /** @type {Uint8Array | null} */
  #draft = null;
  #draftSize = 0;
  descriptors = 0;
  /** It has been opened for writing. */
  isWritable = false;

  /** @param {Workspace} workspace @param {string} path */
  constructor(workspace, path) {
    this.#workspace = workspace;
    /** @type {string | null} Null once the file is removed. */
    this.path = path;
  }

  get size() {
    return this.#draft || this.path === null ? this.#draftSize : (this.#workspace.stat(this.path)?.size ?? 0);
  }

  /** @param {number} position @param {number} length @returns {Uint8Array} */
  read(position, length) {
    if (!this.#draft && this.path !== null) return this.#workspace.read(this.path, position, length);
    return this.#edit(0).subarray(position, Math.min(position + length, this.#draftSize));
  }

  /** @param {number} position @param {Uint8Array} bytes */
  write(position, bytes) {
    this.#edit(position + bytes.length).set(bytes, position);
  }

  /** @param {number} size */
  truncate(size) {
    if (size === 0) this.#draft = new Uint8Array();
    this.#edit(size).fill(0, size);
    this.#draftSize = size;
  }

  /** Keeps the content for those who have it open, as `tempfile.TemporaryFile` expects. */
  unlink() {
    this.#edit(0);
    this.path = null;
  }

  flush() {
    if (!this.#draft || this.path === null) return;
    this.#workspace.write(this.path, this.#draft.subarray(0, this.#draftSize));
    this.#draft = null;
  }

  /** The draft, grown to at least `size` bytes. @param {number} size @returns {Uint8Array} */
  #edit(size) {
    if (!this.#draft) {
      const stored = this.size;
      this.#draft = this.path !== null && stored > 0 ? this.read(0, stored) : new Uint8Array();
      this.#draftSize = stored;
    }
    if (size > this.#draft.length) {
      const grown = new Uint8Array(Math.max(size, 2 * this.#draft.length));
      grown.set(this.#draft);
      this.#draft = grown;
    }
    this.#draftSize = Math.max(this.#draftSize, size);
    return this.#draft;
  }
}
