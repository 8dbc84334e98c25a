// In the driver: moves files between the workspace and the Blobs that the page holds.
import { Files, Upload } from "./wasm/driver.js";

/** @import { FileChange, Reply } from "./types.js" */

const PIECE_BYTES = 16 << 20;
/** A larger file stays in its Blob, which the engine reads a part at a time. */
const COPIED_BYTES = 32 << 20;

/** @type {Record<string, string>} */
const REASONS = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is a file",
  ENOSPC: "it does not fit in the engine's memory",
  EFBIG: "it is over 2 GB. Split it, or keep fewer rows or columns",
};

/** @type {Set<string>} Paths that have changed, and were not to be reported yet. */
const heldBack = new Set();

/**
 * @param {string} action @param {string} path @param {(absolute: string) => unknown} work
 * @returns {Promise<Reply>}
 */
async function attempt(action, path, work) {
  try {
    return { ok: await work(Files.absolute(path)) };
  } catch (error) {
    if (!(error instanceof DOMException || (error instanceof Error && error.name === "FileError")))
      throw error;
    const reason = REASONS[error.message] ?? "that is not a file's path";
    const why = error instanceof DOMException ? "its source has changed or can no longer be read" : reason;
    const condition = error.message === "ENOENT" ? "PATH_NOT_FOUND" : null;
    const message = `Cannot ${action} ${path}: ${why}.`;
    return { error: { kind: "illegal_argument", condition, message, parameters: { path } } };
  }
}

/** @param {string} path @param {Blob} content */
export function writeFile(path, content) {
  return attempt("write", path, async (absolute) => {
    if (content.size > COPIED_BYTES) {
      // Throws if it is a file of the disk that has been moved or changed.
      await content.slice(0, 1).arrayBuffer();
      return Files.link(absolute, content);
    }
    const upload = new Upload(content.size);
    try {
      for (let start = 0; start < content.size; start += PIECE_BYTES) {
        upload.append(new Uint8Array(await content.slice(start, start + PIECE_BYTES).arrayBuffer()));
      }
    } catch (error) {
      upload.free();
      throw error;
    }
    upload.finish(absolute);
  });
}

/** @param {string} path */
export function readFile(path) {
  return attempt("read", path, blobOf);
}

/** @param {string} path */
export function makeFolder(path) {
  return attempt("create", path, Files.makeFolder);
}

/**
 * A file in memory is given as a copy, never as the Blob that brought it: that one dies if it is moved on disk.
 * @param {Set<string>} [unfinished] Files to report another time.
 * @returns {FileChange[]}
 */
export function takeChanges(unfinished = new Set()) {
  const paths = new Set([...heldBack, ...Files.takeChanges()].sort());
  heldBack.clear();
  for (const path of unfinished) if (paths.delete(path)) heldBack.add(path);
  const isCovered = (/** @type {string} */ path) =>
    [...path.matchAll(/\//g)].some((slash) => paths.has(path.slice(0, slash.index)));
  return [...paths].filter((path) => !isCovered(path)).map((path) => ({ path, entries: walk(path) }));
}

/** @param {string} path @returns {FileChange["entries"]} */
function walk(path) {
  const found = Files.stat(path);
  if (!found) return [];
  if (!found.isFolder) return [[path, blobOf(path)]];
  return [[path, null], ...Files.list(path).flatMap((name) => walk(`${path}/${name}`))];
}

/** @param {string} path */
function blobOf(path) {
  const linked = Files.linked(path);
  if (linked) return linked;
  const pieces = [];
  for (let start = 0; ; start += PIECE_BYTES) {
    const piece = Files.read(path, start, PIECE_BYTES);
    pieces.push(new Blob([piece]));
    if (piece.length < PIECE_BYTES) break;
  }
  const whole = new Blob(pieces);
  // Once linked, it will be known by its size and its time.
  return whole.size > COPIED_BYTES
    ? new File([whole], "", { lastModified: Files.stat(path)?.modified })
    : whole;
}
