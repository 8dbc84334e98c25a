/** @import { Notice } from "./types.js" */
/** @import { Workspace } from "./workspace.js" */

/** Another tab writes at every keystroke. */
const CALM_MS = 300;

/**
 * Tells the other tabs of each write, and takes theirs in. A hidden tab waits until it is seen again.
 * @param {string} name @param {Workspace} workspace @param {() => void} onWritten
 */
export function linkTabs(name, workspace, onWritten) {
  const channel = new BroadcastChannel(name);
  let isBehind = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  const catchUp = () => {
    if (!isBehind || document.hidden) return;
    isBehind = false;
    workspace.catchUp();
  };
  workspace.onWritten = (notices) => {
    channel.postMessage(notices);
    onWritten();
  };
  channel.onmessage = (/** @type {MessageEvent<Notice[]>} */ { data }) => {
    for (const notice of data) workspace.tell(notice);
    isBehind = true;
    clearTimeout(timer);
    timer = setTimeout(catchUp, CALM_MS);
  };
  document.addEventListener("visibilitychange", catchUp);
}
