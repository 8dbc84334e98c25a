// An executor's Python worker. It shares nothing with the engine but a mailbox, so it is safe to end at
// any moment; its executor reads and writes files for it.
import { Interpreter, loadPython } from "./interpreter.js";
import { Mailbox } from "./mailbox.js";

/** @import { Workspace } from "../types.js" */

/** @type {string[]} The wheels that the driver's Python has loaded, which a closure may need. */
let packages = [];
/** @type {ReturnType<typeof loadPython>} It may start before any executor asks for this worker. */
let pyodide;

self.onmessage = ({ data }) => {
  packages = data.packages;
  pyodide ??= loadPython(data.packageUrl);
  if (!data.mailbox) return;
  const mailbox = new Mailbox(data.mailbox, "worker");
  serve(mailbox, data.packageUrl).catch((error) => mailbox.send({ failure: String(error) }));
};

/** @param {Mailbox} mailbox @param {string} [packageUrl] */
async function serve(mailbox, packageUrl) {
  // As on a cluster, what a closure prints is no part of the driver's standard output.
  const python = new Interpreter(await pyodide, remoteWorkspace(mailbox), "stderr");
  mailbox.send({ started: true });
  for (;;) {
    const { body } = mailbox.receive();
    if (packageUrl) await loadPackages(python);
    python.output.reset();
    mailbox.send({}, python.runTask(body));
  }
}

/** @param {Interpreter} python */
async function loadPackages({ pyodide }) {
  // Lets the page's messages in.
  await new Promise((resolve) => setTimeout(resolve));
  const missing = packages.filter((name) => !(name in pyodide.loadedPackages));
  if (missing.length > 0) await pyodide.loadPackage(missing, { messageCallback() {} });
}

/** @param {Mailbox} mailbox @returns {Workspace} */
function remoteWorkspace(mailbox) {
  /** @param {keyof Workspace} method @param {unknown[]} args @param {Uint8Array} [content] */
  const ask = (method, args, content) => {
    mailbox.send({ method, args }, content);
    const { header, body } = mailbox.receive();
    if (header.code) throw Object.assign(new Error(header.code), { name: "FileError" });
    return method === "read" ? body : header.value;
  };
  return {
    stat: (path) => ask("stat", [path]),
    list: (path) => ask("list", [path]),
    read: (path, offset, length) => ask("read", [path, offset, length]),
    write: (path, content) => ask("write", [path], content),
    makeFolder: (path) => ask("makeFolder", [path]),
    remove: (path) => ask("remove", [path]),
    rename: (from, to) => ask("rename", [from, to]),
  };
}
