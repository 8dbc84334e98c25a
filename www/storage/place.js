import { stemOf } from "./catalog.js";

/** Where the user is: the notebook in sight, and the address that leads to its lesson. */
export class Place {
  #key;
  #asked = new URLSearchParams(location.search);
  #ofTab;
  #notebook = "";

  /** @param {string} name */
  constructor(name) {
    this.#key = `${name}:notebook`;
    this.#ofTab = attempt(() => sessionStorage.getItem(this.#key));
  }

  /** That of this tab before a reload, else that of any tab. */
  notebook() {
    return this.#ofTab ?? attempt(() => localStorage.getItem(this.#key)) ?? "";
  }

  isSameTab() {
    return this.#ofTab !== null;
  }

  lesson() {
    return this.#asked.get("lesson") ?? "";
  }

  course() {
    return this.#asked.get("course");
  }

  /** @param {string} notebook Until another than this is in sight. */
  keepAddress(notebook) {
    this.#notebook = notebook;
  }

  /** @param {string} notebook @param {() => string | undefined} lessonPath */
  moveTo(notebook, lessonPath) {
    if (notebook === this.#notebook) return;
    this.#notebook = notebook;
    attempt(() => {
      for (const store of [sessionStorage, localStorage]) store.setItem(this.#key, notebook);
    });
    const [query, path] = [new URLSearchParams(location.search), lessonPath()];
    for (const spent of ["lesson", "course", "lang"]) query.delete(spent);
    if (path) query.set("lesson", stemOf(path));
    const search = String(query).replaceAll("%2F", "/");
    history.replaceState(null, "", `${location.pathname}${search && `?${search}`}${location.hash}`);
  }
}

/** Storage may be refused. @template T @param {() => T} work */
function attempt(work) {
  try {
    return work();
  } catch {
    return null;
  }
}
