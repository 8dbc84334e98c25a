// What wasm-bindgen makes of crates/ui.
export default function init(): Promise<unknown>;
export function run(lab: Promise<unknown>, loadEditor: () => Promise<unknown>): void;
