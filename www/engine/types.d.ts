// What lab.js and the workers say to each other.

export type Stream = "stdout" | "stderr";
export type Output = (text: string, stream: Stream) => void;
export type Printed = { text: string; stream: Stream };
export type CallOptions = { signal?: AbortSignal };

export type Settings = {
  module: WebAssembly.Module;
  executors: number;
  /** The threads to start; 0 runs tasks on the driver. */
  maxExecutors: number;
  taskDelayMs: number;
  packageUrl?: string;
};

/** `etincelle_plan::ErrorDetails` */
export type ErrorDetails = {
  kind: string;
  message: string;
  condition?: string | null;
  position?: { line: number; column: number; length: number } | null;
  parameters?: Record<string, string>;
};

/** See `replay.rs` in the driver crate. */
export type Effect = {
  subject: "view" | "setting";
  name: string | null;
  change: "define" | "define_if_absent" | "define_once" | "remove";
  request: string;
};

/** All that is now at or under a path. A folder has no content. */
export type FileChange = { path: string; entries: [path: string, content: Blob | null][] };

export type Reply = { ok?: unknown; error?: ErrorDetails | null; notes?: string[]; effect?: Effect };
export type Answer = Reply & { changes: FileChange[] };

/** What a crashed engine ran out of. */
export type Shortage = "memory" | "stack";

/** From any worker to the page. */
export type Message =
  | { type: "answer"; answer: Answer }
  | { type: "crash"; cause: string; shortage?: Shortage }
  | { type: "job"; event: string }
  | { type: "output"; pieces: Printed[]; receipt?: import("./latch.js").Latch }
  | { type: "files"; changes: FileChange[]; unfinished: string[] }
  | { type: "python"; state: "loading" | "ready" }
  | { type: "packages"; names: string[] }
  | { type: "start-executors"; memory: WebAssembly.Memory; receiver: number; ports: MessagePort[] }
  | { type: "python-worker"; mailbox: SharedArrayBuffer | null };

/** The engine's `Files`, or a way to it from another thread. */
export type Workspace = Pick<
  typeof import("./wasm/driver.js").Files,
  "stat" | "list" | "read" | "write" | "makeFolder" | "remove" | "rename"
>;
