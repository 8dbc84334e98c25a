// The little of a service worker's world that we use: TypeScript cannot load it beside the DOM's.

/** `hashes` has a second entry for a `.gz` file, which some hosts have the browser unpack. */
export type Manifest = {
  version: string;
  files: Record<string, { hashes: string[]; size: number }>;
  /** The Python packages among the files. */
  packages: string[];
};

export type Status = {
  /** `altered`: the host has changed a file. `outdated`: the host has another version by now. */
  phase: "preparing" | "ready" | "interrupted" | "full" | "altered" | "outdated";
  percent: number;
  file?: string;
  /** The Python packages that the copy holds once it is whole. */
  packages?: string[];
};

type Extendable = { waitUntil(work: Promise<unknown>): void };
type Events = {
  install: Extendable;
  activate: Extendable;
  fetch: Extendable & { request: Request; respondWith(response: Promise<Response>): void };
  message: Extendable & MessageEvent<"prepare" | "take-over">;
};

export type Scope = {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(options: object): Promise<{ url: string }[]> };
  skipWaiting(): Promise<void>;
  addEventListener<K extends keyof Events>(type: K, listener: (event: Events[K]) => void): void;
};

declare global {
  /** Written into the worker by the build, so that any change to the site makes it a new worker. */
  const MANIFEST: Manifest;
}
