// In an executor: its Python worker, which the page starts and ends on request.
import { post } from "../post.js";
import { Mailbox } from "./mailbox.js";

/** @import { Workspace } from "../types.js" */

export class RemotePython {
  #workspace;
  /** @type {{ mailbox: Mailbox, generation: number } | null} */
  #worker = null;

  /** @param {Workspace} workspace */
  constructor(workspace) {
    this.#workspace = workspace;
  }

  /**
   * See `python.rs` in the driver crate.
   * @param {Uint8Array} request
   * @param {number} generation Changes when the executor is killed, which its worker must not outlive.
   * @param {() => boolean} mustStop
   */
  runTask(request, generation, mustStop) {
    const check = () => {
      if (mustStop()) throw new Error("the task was stopped");
    };
    try {
      const { mailbox } =
        this.#worker?.generation === generation ? this.#worker : this.#start(generation, check);
      mailbox.send({}, request, check);
      return this.#awaitAnswer(mailbox, check);
    } catch (error) {
      this.#worker = null;
      post({ type: "python-worker", mailbox: null });
      throw error;
    }
  }

  /** @param {number} generation @param {() => void} check */
  #start(generation, check) {
    const memory = Mailbox.allocate();
    post({ type: "python-worker", mailbox: memory });
    const mailbox = new Mailbox(memory, "executor");
    this.#awaitAnswer(mailbox, check);
    this.#worker = { mailbox, generation };
    return this.#worker;
  }

  /** Serves the worker's use of files meanwhile. @param {Mailbox} mailbox @param {() => void} check */
  #awaitAnswer(mailbox, check) {
    for (;;) {
      const { header, body } = mailbox.receive(check);
      if (header.failure) throw new Error(header.failure);
      if (!header.method) return body;
      mailbox.send(...this.#serveFiles(header, body), check);
    }
  }

  /**
   * @param {{ method: keyof Workspace, args: unknown[] }} call
   * @param {Uint8Array} content
   * @returns {[object, Uint8Array | undefined]}
   */
  #serveFiles({ method, args }, content) {
    try {
      const value = Reflect.apply(
        this.#workspace[method],
        null,
        method === "write" ? [...args, content] : args,
      );
      return value instanceof Uint8Array ? [{}, value] : [{ value }, undefined];
    } catch (error) {
      if (error instanceof Error && error.name === "FileError") return [{ code: error.message }, undefined];
      throw error;
    }
  }
}
