// What wasm-bindgen makes of crates/page/ui.
export default function init(): Promise<unknown>;
export function run(lab: Promise<unknown>, importModule: (name: string) => Promise<unknown>): void;
export function connectStorage(create: (page: import("../storage/types.js").Page) => unknown): Promise<void>;
