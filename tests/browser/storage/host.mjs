// Copies of the site under `python3 -m http.server`, which sends no isolation header and lists its folders.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { site } from "../harness.mjs";

/** `served` gathers the paths that were sent in full. All is cleared away after `test`. */
export async function host(test, ...places) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "etincelle-host-"));
  for (const place of places) fs.cpSync(site, path.join(root, place), { recursive: true });
  const python = process.platform === "win32" ? "py" : "python3";
  const server = spawn(python, ["-u", "-m", "http.server", "0", "--bind", "127.0.0.1"], { cwd: root });
  const ended = once(server, "exit");
  const stop = () => {
    server.kill();
    return ended;
  };
  test.after(() => stop().then(() => fs.rmSync(root, { recursive: true })));

  const served = [];
  server.stderr.on("data", (log) => {
    served.push(...[...String(log).matchAll(/"GET (\S+) \S+" 200/g)].map(([, address]) => address));
  });
  const [greeting] = await once(server.stdout, "data");
  let clock = Date.now();
  return {
    origin: `http://127.0.0.1:${String(greeting).match(/port (\d+)/)[1]}`,
    root,
    served,
    stop,
    /** The server tells a changed file by its date, to the second. */
    touch(name) {
      clock += 2000;
      fs.utimesSync(path.join(root, name), new Date(clock), new Date(clock));
    },
    write(name, content) {
      fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
      fs.writeFileSync(path.join(root, name), content);
      this.touch(name);
    },
  };
}
