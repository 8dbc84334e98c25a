// An executor's Python worker. It shares nothing with the engine but a mailbox, so it is safe to end at
// any moment; its executor reads and writes files for it.
import { Interpreter, loadPython } from "./interpreter.js";
import { Mailbox } from "./mailbox.js";

/** @import { Workspace } from "../types.js" */

/** @type {ReturnType<typeof loadPython>} It may start before any executor asks for this worker. */
let pyodide;

self.onmessage = ({ data }) => {
  pyodide ??= loadPython(data.packageUrl);
  if (!data.mailbox) return;
  const mailbox = new Mailbox(data.mailbox, "worker");
  serve(mailbox).catch((error) => mailbox.send({ failure: String(error) }));
};

/** @param {Mailbox} mailbox */
async function serve(mailbox) {
  // As on a cluster, what a closure prints is no part of the driver's standard output.
  const python = new Interpreter(await pyodide, remoteWorkspace(mailbox), "stderr");
  mailbox.send({ started: true });
  for (;;) {
    const { body } = mailbox.receive();
    python.output.reset();
    mailbox.send({}, python.runTask(body));
  }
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
