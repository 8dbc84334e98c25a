// A blank page in a browser of its own, so that contestants share neither compiled code nor memory.
import { BLANK, launch, openPage } from "../../browser/harness.mjs";
import { peakMegabytes } from "./contest.mjs";

export async function openTab() {
  const browser = await launch();
  const { page } = await openPage({ file: BLANK, browser });
  return {
    page,
    /** Hands the page files from the disk, as a drop does, in its global `picked`. */
    async pick(files) {
      await page.setContent("<input type=file multiple>");
      await page.setInputFiles("input", files);
      await page.evaluate(() => {
        globalThis.picked = [...document.querySelector("input").files];
      });
    },
    /** Of the process that holds the page and its workers. */
    async peakMegabytes() {
      const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
      return Math.max(
        ...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => peakMegabytes(id)),
      );
    },
    close: () => browser.close(),
  };
}
