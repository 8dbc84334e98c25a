// Python's file system, as just-bash wants one.
import { fromLatin1, toLatin1 } from "./bytes.js";

/** @import { IFileSystem } from "just-bash/browser" */
/** @typedef {string | { encoding?: string | null }} Encoding */

/** By Emscripten's number. Commands look for these words in the message. */
const FAULTS = /** @type {Record<number, string>} */ ({
  2: "EACCES: permission denied",
  20: "EEXIST: file already exists",
  28: "EINVAL: invalid argument",
  31: "EISDIR: illegal operation on a directory",
  44: "ENOENT: no such file or directory",
  51: "ENOSPC: no space left on device",
  54: "ENOTDIR: not a directory",
  55: "ENOTEMPTY: directory not empty",
  63: "EPERM: operation not permitted",
});
/** Python's own, without which it would stop working. */
const SYSTEM = /^\/((dev|lib|proc)(\/|$)|$)/;

/** @param {Encoding} [options] */
function isBinary(options) {
  return ["binary", "latin1"].includes((typeof options === "string" ? options : options?.encoding) ?? "");
}

/** @implements {IFileSystem} */
export class PythonFiles {
  #fs;
  /** While a command works on text that is not UTF-8, each byte is a character. */
  isLatin1 = false;

  /** @param {any} fs Emscripten's `FS`. */
  constructor(fs) {
    this.#fs = fs;
  }

  /** @param {string} method @param {string} path @param {unknown[]} rest */
  #call(method, path, ...rest) {
    try {
      return this.#fs[method](path, ...rest);
    } catch (error) {
      if (!(error instanceof this.#fs.ErrnoError)) throw error;
      const fault = FAULTS[/** @type {{ errno: number }} */ (error).errno] ?? "EIO: input/output error";
      throw Object.assign(new Error(`${fault}, '${path}'`), { code: fault.split(":")[0] });
    }
  }

  /** At most `length` bytes. @param {string} path @param {number} length */
  start(path, length) {
    const stream = this.#call("open", path, 0);
    try {
      const { size, mode } = this.#call("stat", stream.path);
      if (this.#fs.isDir(mode)) throw new Error(`${FAULTS[31]}, '${path}'`);
      const bytes = new Uint8Array(Math.min(length, size));
      return bytes.subarray(0, bytes.length && this.#fs.read(stream, bytes, 0, bytes.length));
    } finally {
      this.#fs.close(stream);
    }
  }

  /** @param {string} path */
  async readFileBuffer(path) {
    return this.start(path, Infinity);
  }

  /** @param {string} path @param {Encoding} [options] */
  async readFile(path, options) {
    const bytes = this.start(path, Infinity);
    if (this.isLatin1 || isBinary(options)) return toLatin1(bytes);
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  }

  /** @param {string | Uint8Array} content @param {Encoding} [options] */
  #bytesOf(content, options) {
    if (typeof content !== "string") return content;
    const isBytes = isBinary(options) || (this.isLatin1 && !/[^\0-\xff]/.test(content));
    return isBytes ? fromLatin1(content) : new TextEncoder().encode(content);
  }

  /** @param {string} path @param {string | Uint8Array} content @param {Encoding} [options] */
  async writeFile(path, content, options) {
    await this.#write(path, this.#bytesOf(content, options), "w");
  }

  /** @param {string} path @param {string | Uint8Array} content @param {Encoding} [options] */
  async appendFile(path, content, options) {
    await this.#write(path, this.#bytesOf(content, options), "a");
  }

  /** just-bash counts on the folders being made. @param {string} path @param {Uint8Array} bytes @param {string} flags */
  async #write(path, bytes, flags) {
    await this.mkdir(this.resolvePath(path, ".."), { recursive: true });
    this.#call("writeFile", path, bytes, { flags });
  }

  /** With a `/usr/bin`, just-bash would look for its commands there. @param {string} path */
  async exists(path) {
    return path !== "/usr/bin" && Boolean(this.#fs.analyzePath(path).object);
  }

  /** The workspace keeps no permissions, so a script may always be run. @param {string} path */
  async stat(path) {
    const { mode, size, mtime, dev, ino } = this.#call("stat", path);
    const isDirectory = this.#fs.isDir(mode);
    const rights = isDirectory || path.endsWith(".sh") ? 0o755 : 0o644;
    return { isFile: !isDirectory, isDirectory, isSymbolicLink: false, mode: rights, size, mtime, dev, ino };
  }

  /** @param {string} path */
  lstat(path) {
    return this.stat(path);
  }

  /** @param {string} path @param {{ recursive?: boolean }} [options] */
  async mkdir(path, { recursive = false } = {}) {
    if (recursive && (await this.exists(path)) && (await this.stat(path)).isDirectory) return;
    if (recursive) await this.mkdir(this.resolvePath(path, ".."), { recursive });
    this.#call("mkdir", path);
  }

  /** @param {string} path @param {{ directory?: boolean }} options */
  async createExclusive(path, { directory }) {
    this.#call(directory ? "mkdir" : "create", path);
  }

  /** @param {string} path @returns {Promise<string[]>} */
  async readdir(path) {
    if (!(await this.stat(path)).isDirectory) throw new Error(`${FAULTS[54]}, '${path}'`);
    return this.#call("readdir", path)
      .filter((/** @type {string} */ name) => name !== "." && name !== "..")
      .sort();
  }

  /** @param {string} path @param {{ recursive?: boolean, force?: boolean }} [options] */
  async rm(path, options = {}) {
    if (options.force && !(await this.exists(path))) return;
    await this.#checkRemovable(path);
    if (!(await this.stat(path)).isDirectory) return this.#call("unlink", path);
    if (options.recursive)
      for (const name of await this.readdir(path)) await this.rm(`${path}/${name}`, options);
    this.#call("rmdir", path);
  }

  /** @param {string} path */
  async #checkRemovable(path) {
    const real = await this.realpath(path);
    if (SYSTEM.test(real) || real === "/work") throw new Error(`${FAULTS[2]}, '${path}'`);
  }

  /** @param {string} from @param {string} to @param {{ recursive?: boolean }} [options] */
  async cp(from, to, options = {}) {
    if (!(options.recursive && (await this.stat(from)).isDirectory)) {
      return this.writeFile(to, await this.readFileBuffer(from));
    }
    const names = await this.readdir(from);
    await this.mkdir(to, { recursive: true });
    for (const name of names) await this.cp(`${from}/${name}`, `${to}/${name}`, options);
  }

  /** @param {string} from @param {string} to */
  async mv(from, to) {
    await this.#checkRemovable(from);
    this.#call("rename", from, to);
  }

  /** @param {string} base @param {string} path */
  resolvePath(base, path) {
    const names = [];
    for (const name of (path.startsWith("/") ? path : `${base}/${path}`).split("/")) {
      if (name === "..") names.pop();
      else if (name !== "" && name !== ".") names.push(name);
    }
    return `/${names.join("/")}`;
  }

  /** @param {string} path @returns {Promise<string>} */
  async realpath(path) {
    return this.#call("lookupPath", path).path;
  }

  /** Patterns are matched by listing folders. */
  getAllPaths() {
    return [];
  }

  /** @param {string} path */
  async chmod(path) {
    await this.stat(path);
  }

  /** @param {string} path */
  async utimes(path) {
    await this.stat(path);
  }

  async symlink() {
    throw new Error("the workspace has no links: copy the file instead");
  }

  link() {
    return this.symlink();
  }

  /** @param {string} path @returns {Promise<string>} */
  async readlink(path) {
    return this.#call("readlink", path);
  }
}
