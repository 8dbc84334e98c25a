// What lab.js and the workers say to each other.

export type Stream = "stdout" | "stderr";
export type Output = (text: string, stream: Stream) => void;
export type Printed = { text: string; stream: Stream };
export type CallOptions = { signal?: AbortSignal; onReport?: (report: Report) => void };
/** `data` is one value by media type. Null clears what the cell has shown and printed so far. */
export type Display = { data: Record<string, unknown> | null; id: string | null; isUpdate: boolean };
export type CellListener = {
  onOutput?: Output;
  onDisplay?: (display: Display) => void;
  onInput?: (prompt: string, isSecret: boolean) => Promise<string | null> | string | null;
};
export type CellMessage =
  | { type: "display"; display: Display; text: string }
  | { type: "input"; prompt: string; isSecret: boolean; mailbox: SharedArrayBuffer };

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

/** `etincelle_protocol::catalog::Record`. Its definition has one of these keys. */
export type CatalogRecord = {
  id: string;
  database: string | null;
  name: string;
  definition: {
    database?: object;
    import?: { files: { path: string; overrides: object }[] };
    steps?: object;
    table?: { location: string; external: boolean; options: Record<string, string> };
    view?: object;
    frame?: object;
  };
};

/** `etincelle_protocol::catalog::Change`, which has one of these keys. */
export type CatalogChange = {
  dropped?: CatalogRecord;
  renamed?: { from: CatalogRecord; to: CatalogRecord };
  defined?: CatalogRecord;
  version?: object;
  setting?: { key: string; value: string | null };
  current_database?: string;
};

export type Report = { reads: object[]; made: object[]; appends: boolean; changes: CatalogChange[] };

/** All that is now at or under a path. A folder has no content. */
export type FileChange = { path: string; entries: [path: string, content: Blob | null][] };

export type Reply = { ok?: unknown; error?: ErrorDetails | null; notes?: string[] };
export type Answer = Reply & { changes: FileChange[]; report: Report };

/** What a crashed engine ran out of. */
export type Shortage = "memory" | "stack";

/** A Python package on its way. `bytes` is 0 where its size is not known. */
export type Loading = { name: string; bytes: number };

/** From any worker to the page. */
export type Message =
  | { type: "answer"; answer: Answer }
  | { type: "crash"; cause: string; shortage?: Shortage }
  | { type: "job"; event: string }
  | { type: "output"; pieces: Printed[]; receipt?: import("./latch.js").Latch }
  | { type: "files"; changes: FileChange[]; catalog: CatalogChange[]; unfinished: string[] }
  | { type: "python"; state: "loading" | "ready" }
  | { type: "package"; loading: Loading | null }
  | CellMessage
  | { type: "start-executors"; memory: WebAssembly.Memory; receiver: number; ports: MessagePort[] }
  | { type: "python-worker"; mailbox: SharedArrayBuffer | null };

/** The engine's `Files`, or a way to it from another thread. */
export type Workspace = Pick<
  typeof import("./wasm/driver.js").Files,
  "stat" | "list" | "read" | "write" | "makeFolder" | "remove" | "rename"
>;
