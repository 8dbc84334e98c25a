const PACE_MS = 50;

/** Turns the scheduler's events into the lab's `jobs` and `progress`, at a pace that a page can draw. */
export class JobFeed {
  #emit;
  /** @type {object[]} */
  #events = [];
  #progress = { job: 0, description: "", done: 0, total: 0 };
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /** @param {(name: string, value: unknown) => void} emit */
  constructor(emit) {
    this.#emit = emit;
  }

  /** @param {string} json A `JobEvent` of the protocol. */
  push(json) {
    const event = JSON.parse(json);
    if (event.job?.status === "running") {
      this.#progress = { job: event.job.id, description: event.job.description, done: 0, total: 0 };
    } else if (event.stage?.stage.status === "running") {
      Object.assign(this.#progress, { done: 0, total: event.stage.stage.partitions });
    } else if (event.task?.task.status === "succeeded") {
      this.#progress.done = Math.min(this.#progress.done + 1, this.#progress.total);
    }
    this.#events.push(event);
    this.#timer ??= setTimeout(() => this.flush(), PACE_MS);
  }

  flush() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#events.length === 0) return;
    this.#emit("jobs", this.#events.splice(0));
    this.#emit("progress", { ...this.#progress });
  }
}
