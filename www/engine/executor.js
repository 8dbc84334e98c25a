// An executor: one thread of rayon's pool, on the engine's memory. It never returns to its event loop.
import { reportCrash, workspace } from "./crash.js";
import { RemotePython } from "./python/remote.js";
import { initSync, setPython, wbg_rayon_start_worker } from "./wasm/driver.js";

/** Plans and expressions are walked recursively. */
const STACK_BYTES = 8 << 20;

self.onmessage = ({ data: { module, memory, receiver, port } }) => {
  try {
    initSync({ module, memory, thread_stack_size: STACK_BYTES });
    setPython(new RemotePython(workspace));
    port.postMessage("started");
    wbg_rayon_start_worker(receiver);
  } catch (error) {
    reportCrash(error);
  }
};
