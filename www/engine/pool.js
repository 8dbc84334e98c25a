// Stands in for the script with which wasm-bindgen-rayon starts its threads. That one makes them children
// of the driver, with small stacks and nobody to hear of their crash.
import { post } from "./post.js";

/**
 * @param {WebAssembly.Module} _module
 * @param {WebAssembly.Memory} memory
 * @param {import("./wasm/driver.js").wbg_rayon_PoolBuilder} builder
 */
export async function startWorkers(_module, memory, builder) {
  const channels = Array.from({ length: builder.numThreads() }, () => new MessageChannel());
  const ports = channels.map((channel) => channel.port2);
  const started = channels.map(
    ({ port1 }) =>
      new Promise((resolve) => {
        port1.onmessage = resolve;
      }),
  );
  post({ type: "start-executors", memory, receiver: builder.receiver(), ports }, ports);
  await Promise.all(started);
  builder.build();
}
