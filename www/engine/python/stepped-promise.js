// Promises whose reactions run when `settle` says so, not when the event loop turns. Code that is
// asynchronous in form only, such as the shell, can then be called from Python, which cannot wait.

/** @type {(() => void)[]} */
let jobs = [];

/** @typedef {(value: any) => any} Reaction */

export class SteppedPromise {
  /** @type {{ failed: boolean, value: unknown } | undefined} */
  outcome;
  /** @type {(() => void)[]} */
  #waiting = [];

  /** @param {(resolve: Reaction, reject: Reaction) => void} start */
  constructor(start) {
    let decided = false;
    const decide = (/** @type {boolean} */ failed) => (/** @type {any} */ value) => {
      if (decided) return;
      decided = true;
      if (failed || typeof value?.then !== "function") this.#end(failed, value);
      else jobs.push(() => value.then(this.#end.bind(this, false), this.#end.bind(this, true)));
    };
    try {
      start(decide(false), decide(true));
    } catch (error) {
      decide(true)(error);
    }
  }

  /** @param {boolean} failed @param {unknown} value */
  #end(failed, value) {
    this.outcome = { failed, value };
    jobs.push(...this.#waiting.splice(0));
  }

  /** @param {Reaction} [onValue] @param {Reaction} [onError] @returns {SteppedPromise} */
  // biome-ignore lint/suspicious/noThenProperty: it stands in for Promise
  then(onValue, onError) {
    return new SteppedPromise((resolve, reject) => {
      (this.outcome ? jobs : this.#waiting).push(() => {
        const react = this.outcome?.failed ? onError : onValue;
        try {
          if (react) resolve(react(this.outcome?.value));
          else (this.outcome?.failed ? reject : resolve)(this.outcome?.value);
        } catch (error) {
          reject(error);
        }
      });
    });
  }

  /** @param {Reaction} onError */
  catch(onError) {
    return this.then(undefined, onError);
  }

  /** @param {() => unknown} last */
  finally(last) {
    const after = () => SteppedPromise.resolve(last()).then(() => this);
    return this.then(after, after);
  }

  /** @param {unknown} [value] */
  static resolve(value) {
    return value instanceof SteppedPromise ? value : new SteppedPromise((resolve) => resolve(value));
  }

  /** @param {unknown} error */
  static reject(error) {
    return new SteppedPromise((_, reject) => reject(error));
  }

  /** @param {Iterable<unknown>} items */
  static all(items) {
    /** @type {unknown[]} */
    const values = [];
    return [...items]
      .reduce(
        (/** @type {SteppedPromise} */ earlier, item) =>
          earlier.then(() => item).then((value) => values.push(value)),
        SteppedPromise.resolve(),
      )
      .then(() => values);
  }

  /** @param {Iterable<unknown>} items */
  static allSettled(items) {
    const report = (/** @type {unknown} */ item) =>
      SteppedPromise.resolve(item).then(
        (value) => ({ status: "fulfilled", value }),
        (reason) => ({ status: "rejected", reason }),
      );
    return SteppedPromise.all([...items].map(report));
  }

  /** @param {Iterable<unknown>} items */
  static race(items) {
    return new SteppedPromise((resolve, reject) => {
      for (const item of items) SteppedPromise.resolve(item).then(resolve, reject);
    });
  }
}

/**
 * Runs `work` to its end. Gives null if it was abandoned because `mustStop` said so.
 * @template T
 * @param {() => PromiseLike<T>} work @param {() => boolean} mustStop @returns {T | null}
 */
export function settle(work, mustStop) {
  const outer = jobs;
  jobs = [];
  try {
    const promise = SteppedPromise.resolve(work());
    while (!promise.outcome) {
      if (mustStop()) return null;
      if (jobs.length === 0) throw new Error("it waits for something that a cell cannot wait for");
      for (const job of jobs.splice(0)) job();
    }
    if (promise.outcome.failed) throw promise.outcome.value;
    return /** @type {T} */ (promise.outcome.value);
  } finally {
    jobs = outer;
  }
}
