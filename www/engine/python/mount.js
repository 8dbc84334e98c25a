// Makes the engine's workspace the root of Pyodide's file system. Only Python's own folders stay as they are.
import { OpenFile } from "./open-file.js";

/** @import { Workspace } from "../types.js" */

/**
 * Emscripten's nodes and streams, as far as they are used here.
 * @typedef {{ name: string, mode: number, parent: Node, node_ops: object, stream_ops: object }} Node
 * @typedef {{ node: Node, position: number, flags: number, file?: OpenFile }} Stream
 */

const SYSTEM_FOLDERS = ["dev", "lib", "proc"];
const [FOLDER_MODE, FILE_MODE] = [0o040777, 0o100666];
const [SEEK_CUR, SEEK_END] = [1, 2];
const WRITE_FLAGS = 0b11;

export class WorkspaceMount {
  /** @type {(path: string) => void} Something was opened for writing, finished, created, renamed or removed. */
  onChange = () => {};
  #workspace;
  #codes;
  /** @type {any} Emscripten's `FS`, whose published types leave out what a file system needs. */
  #fs;
  /** @type {Map<string, OpenFile>} */
  #open = new Map();
  /** @type {Map<string, number>} */
  #inodes = new Map();
  #operations;

  /** @param {import("pyodide").PyodideAPI} pyodide @param {Workspace} workspace */
  constructor(pyodide, workspace) {
    this.#workspace = workspace;
    this.#codes = pyodide.ERRNO_CODES;
    this.#fs = pyodide.FS;
    this.#operations = {
      node_ops: this.#withErrno(this.#nodeOperations()),
      stream_ops: this.#withErrno(this.#streamOperations()),
    };
    const fs = this.#fs;
    for (const [name, node] of Object.entries(fs.root.contents)) {
      if (!SYSTEM_FOLDERS.includes(name)) fs.destroyNode(node);
    }
    Object.assign(fs.root, this.#operations);
    // The engine changes files too, so no node of ours may be found again by its name.
    const remember = fs.hashAddNode;
    fs.hashAddNode = (/** @type {Node} */ node) => {
      if (node.node_ops !== this.#operations.node_ops) remember(node);
    };
    fs.currentPath = "/work";
  }

  /** Lets the engine see what was written to files that are still open. */
  flush() {
    for (const file of this.#open.values()) file.flush();
  }

  beingWritten() {
    return [...this.#open].flatMap(([path, file]) => (file.isWritable ? path : []));
  }

  #nodeOperations() {
    const workspace = this.#workspace;
    return {
      lookup: (/** @type {Node} */ parent, /** @type {string} */ name) =>
        this.#node(parent, name, this.#stat(this.#path(parent, name)).isFolder ? FOLDER_MODE : FILE_MODE),
      getattr: (/** @type {Node} */ node) => this.#attributes(node, this.#open.get(this.#path(node))),
      setattr: (/** @type {Node} */ node, /** @type {{ size?: number }} */ { size }) => {
        if (size === undefined) return;
        const file = this.#open.get(this.#path(node)) ?? new OpenFile(workspace, this.#path(node));
        file.truncate(size);
        file.flush();
      },
      mknod: (/** @type {Node} */ parent, /** @type {string} */ name, /** @type {number} */ mode) => {
        if (this.#fs.isDir(mode)) workspace.makeFolder(this.#path(parent, name));
        else if (this.#fs.isFile(mode)) workspace.write(this.#path(parent, name), new Uint8Array());
        else throw this.#errno("EPERM");
        if (this.#fs.isDir(mode)) this.onChange(this.#path(parent, name));
        return this.#node(parent, name, mode);
      },
      rename: (/** @type {Node} */ node, /** @type {Node} */ folder, /** @type {string} */ name) => {
        if (folder.node_ops !== node.node_ops) throw this.#errno("EXDEV");
        this.#rename(this.#path(node), this.#path(folder, name));
        this.onChange(this.#path(folder, name));
      },
      unlink: (/** @type {Node} */ parent, /** @type {string} */ name) => {
        this.#detach(this.#path(parent, name));
        workspace.remove(this.#path(parent, name));
        this.onChange(this.#path(parent, name));
      },
      rmdir: (/** @type {Node} */ parent, /** @type {string} */ name) => {
        if (workspace.list(this.#path(parent, name)).length > 0) throw this.#errno("ENOTEMPTY");
        workspace.remove(this.#path(parent, name));
        this.onChange(this.#path(parent, name));
      },
      readdir: (/** @type {Node} */ node) => {
        const system = node === this.#fs.root ? SYSTEM_FOLDERS : [];
        return [...new Set([".", "..", ...system, ...workspace.list(this.#path(node))])];
      },
    };
  }

  #streamOperations() {
    const fileOf = (/** @type {Stream} */ stream) => /** @type {OpenFile} */ (stream.file);
    /** @typedef {(stream: Stream, heap: Int8Array, at: number, length: number, position: number) => number} Transfer */
    return {
      open: (/** @type {Stream} */ stream) => {
        if (this.#fs.isDir(stream.node.mode)) return;
        const path = this.#path(stream.node);
        stream.file = this.#open.get(path) ?? new OpenFile(this.#workspace, path);
        stream.file.descriptors++;
        this.#open.set(path, stream.file);
        if (!(stream.flags & WRITE_FLAGS)) return;
        stream.file.isWritable = true;
        this.onChange(path);
      },
      dup: (/** @type {Stream} */ { file }) => {
        if (file) file.descriptors++;
      },
      close: (/** @type {Stream} */ { file }) => {
        if (file && --file.descriptors === 0 && file.path !== null) this.#open.delete(file.path);
        file?.flush();
        if (file?.isWritable && file.path !== null) this.onChange(file.path);
      },
      fsync: (/** @type {Stream} */ { file }) => file?.flush(),
      getattr: (/** @type {Stream} */ { node, file }) => this.#attributes(node, file),
      setattr: (/** @type {Stream} */ stream, /** @type {{ size?: number }} */ { size }) => {
        if (size !== undefined) fileOf(stream).truncate(size);
      },
      /** @type {Transfer} */
      read: (stream, heap, at, length, position) => {
        const bytes = fileOf(stream).read(position, length);
        heap.set(bytes, at);
        return bytes.length;
      },
      /** @type {Transfer} */
      write: (stream, heap, at, length, position) => {
        fileOf(stream).write(position, new Uint8Array(heap.buffer, heap.byteOffset + at, length));
        return length;
      },
      llseek: (/** @type {Stream} */ stream, /** @type {number} */ offset, /** @type {number} */ whence) => {
        const origin =
          whence === SEEK_END ? (stream.file?.size ?? 0) : whence === SEEK_CUR ? stream.position : 0;
        if (origin + offset < 0) throw this.#errno("EINVAL");
        return origin + offset;
      },
    };
  }

  /** @param {string} from @param {string} to */
  #rename(from, to) {
    if (from === to) return;
    this.#detach(to);
    this.#workspace.rename(from, to);
    for (const [path, file] of [...this.#open]) {
      if (path !== from && !path.startsWith(`${from}/`)) continue;
      file.path = to + path.slice(from.length);
      this.#open.delete(path);
      this.#open.set(file.path, file);
    }
  }

  /** @param {string} path */
  #detach(path) {
    this.#open.get(path)?.unlink();
    this.#open.delete(path);
  }

  /** @param {Node} node @param {OpenFile} [file] */
  #attributes(node, file) {
    const path = file?.path ?? this.#path(node);
    const stored = file ? this.#workspace.stat(path) : this.#stat(path);
    const size = file?.size ?? stored?.size ?? 0;
    const time = new Date(stored?.modified ?? Date.now());
    if (!this.#inodes.has(path)) this.#inodes.set(path, this.#fs.nextInode++);
    const identity = { dev: 1, ino: this.#inodes.get(path), nlink: 1, uid: 0, gid: 0, rdev: 0 };
    const extent = { size, blksize: 1 << 16, blocks: Math.ceil(size / 512) };
    return { ...identity, ...extent, mode: node.mode, atime: time, mtime: time, ctime: time };
  }

  /** @param {string} path */
  #stat(path) {
    const found = this.#workspace.stat(path);
    if (!found) throw this.#errno("ENOENT");
    return found;
  }

  /** @param {Node} parent @param {string} name @param {number} mode @returns {Node} */
  #node(parent, name, mode) {
    return Object.assign(new this.#fs.FSNode(parent, name, mode, 0), this.#operations);
  }

  /** @param {Node} node @param {string} [child] @returns {string} */
  #path(node, child) {
    const path = this.#fs.getPath(node);
    return child === undefined ? path : `${path === "/" ? "" : path}/${child}`;
  }

  /** @param {string} code */
  #errno(code) {
    return new this.#fs.ErrnoError(this.#codes[code]);
  }

  /**
   * Any other exception would be fatal to Python.
   * @param {Record<string, (...args: any[]) => unknown>} operations
   */
  #withErrno(operations) {
    const translating = Object.entries(operations).map(([name, operation]) => [
      name,
      (/** @type {unknown[]} */ ...args) => {
        try {
          return operation(...args);
        } catch (error) {
          if (error instanceof RangeError) throw this.#errno("ENOSPC");
          throw error instanceof Error && error.name === "FileError" ? this.#errno(error.message) : error;
        }
      },
    ]);
    return Object.fromEntries(translating);
  }
}
