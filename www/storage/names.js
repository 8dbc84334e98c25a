// Names for things that must not take the place of others.

/** Later ones sort later, as the page's notebook ids do. `crypto.randomUUID` is missing over plain HTTP. */
export function randomId() {
  const bytes = crypto.getRandomValues(new Uint8Array(8));
  return (
    Date.now().toString(16).padStart(11, "0") +
    Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")
  );
}

/** @param {(number: number) => string} numbered @param {(name: string) => boolean} isTaken */
export function firstFree(numbered, isTaken) {
  let number = 2;
  while (isTaken(numbered(number))) number++;
  return numbered(number);
}

/** `a.csv.gz` gives `a_2.csv.gz`. @param {string} path @param {(path: string) => boolean} isTaken */
export function pathBeside(path, isTaken) {
  const dot = path.indexOf(".", path.lastIndexOf("/") + 2);
  const end = dot < 0 ? path.length : dot;
  return firstFree((number) => `${path.slice(0, end)}_${number}${path.slice(end)}`, isTaken);
}

/** @param {string} path @param {string} root */
export function isWithin(path, root) {
  return path === root || path.startsWith(`${root}/`);
}

/** The folders above an absolute path, outermost first. @param {string} path */
export function parentsOf(path) {
  return [...path.matchAll(/(?<!^)\//g)].map((slash) => path.slice(0, slash.index));
}

export const WORKING_DIRECTORY = "/work";

/** @param {string} path */
export function absolute(path) {
  return path.startsWith("/") ? path : `${WORKING_DIRECTORY}/${path}`;
}

/** As the user knows it. @param {string} path */
export function shortened(path) {
  return path.startsWith(`${WORKING_DIRECTORY}/`) ? path.slice(WORKING_DIRECTORY.length + 1) : path;
}

/** Whether a relative path stays under the folder that it starts from. @param {string} path */
export function staysInside(path) {
  return path.split("/").every((part) => !["", ".", ".."].includes(part));
}

/** What is there is never saved. @param {string} path */
export function isScratch(path) {
  return isWithin(path, "/tmp");
}
