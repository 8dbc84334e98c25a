// Python watches only the stack that it keeps in its own memory. The browser's, which it cannot see, ends long
// before, and Python with it. So Python is told that its own is as small, and raises RecursionError in time.

/** A worker's stack in Chromium. */
const BROWSER_BYTES = 500 * 1024;
/** A recursion through Python functions was measured to use up to 3.1 times more of the browser's than of Python's. */
const RATIO = 3.3;
/** Python raises its error this far from the end. */
const RESERVE_BYTES = 16 * 1024;

/** By their numbers in Python's stable ABI. On nested objects these recurse, using next to none of Python's stack. */
const SLOTS = {
  free: { id: 52, parameters: 1, results: 0 },
  repr: { id: 66, parameters: 1, results: 1 },
  compare: { id: 67, parameters: 3, results: 1 },
};

/** @param {import("pyodide").PyodideAPI} pyodide */
export function limitStack(pyodide) {
  const runtime = /** @type {any} */ (pyodide)._module;
  const size = Math.floor(BROWSER_BYTES / RATIO) + RESERVE_BYTES;
  const end = runtime._emscripten_stack_get_base() - size;
  runtime._PyUnstable_ThreadState_SetStackProtection(runtime._PyThreadState_Get(), end, size);

  const containers = [runtime._PyList_Type, runtime._PyTuple_Type, runtime._PyDict_Type];
  // All the classes that are written in Python are freed by one function.
  const anyClass = pyodide.runPython("id(__import__('os').PathLike)");
  for (const slot of Object.values(SLOTS)) {
    const module = new WebAssembly.Module(padding(slot));
    for (const type of slot === SLOTS.free ? [...containers, anyClass] : containers) {
      const index = runtime._PyType_GetSlot(type, slot.id);
      const env = { inner: runtime.wasmTable.get(index), stack: runtime.___stack_pointer };
      runtime.wasmTable.set(index, new WebAssembly.Instance(module, { env }).exports.outer);
    }
  }
}

/**
 * A module whose `outer` calls `inner` with 160 bytes more on Python's stack. JavaScript would be slow at this.
 * @param {{ parameters: number, results: number }} signature
 */
function padding({ parameters, results }) {
  const [I32, FUNCTION, GLOBAL, MUTABLE, SIGNATURE] = [0x7f, 0, 3, 1, 0x60];
  const [CALL, END, LOCAL_GET, GLOBAL_GET, GLOBAL_SET, CONSTANT, ADD, SUBTRACT] = [
    0x10, 0x0b, 0x20, 0x23, 0x24, 0x41, 0x6a, 0x6b,
  ];
  const sized = (/** @type {number[]} */ bytes) => [bytes.length, ...bytes];
  const name = (/** @type {string} */ text) => sized([...new TextEncoder().encode(text)]);
  const integers = (/** @type {number} */ count) => sized(Array(count).fill(I32));
  const move = (/** @type {number} */ way) => [GLOBAL_GET, 0, CONSTANT, 160, 1, way, GLOBAL_SET, 0];
  const given = Array.from({ length: parameters }, (_, index) => [LOCAL_GET, index]).flat();
  const inner = [...name("env"), ...name("inner"), FUNCTION, 0];
  const stack = [...name("env"), ...name("stack"), GLOBAL, I32, MUTABLE];
  const sections = [
    { id: 1, entries: [[SIGNATURE, ...integers(parameters), ...integers(results)]] },
    { id: 2, entries: [inner, stack] },
    { id: 3, entries: [[0]] },
    { id: 7, entries: [[...name("outer"), FUNCTION, 1]] },
    { id: 10, entries: [sized([0, ...move(SUBTRACT), ...given, CALL, 0, ...move(ADD), END])] },
  ];
  const body = sections.flatMap(({ id, entries }) => [id, ...sized([entries.length, ...entries.flat()])]);
  return new Uint8Array([...new TextEncoder().encode("\0asm\x01\0\0\0"), ...body]);
}
