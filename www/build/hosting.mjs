// What lets the site be copied to any static host as it is.
import fs from "node:fs";
import path from "node:path";
import { filesUnder } from "./offline.mjs";

const BUILT_IN = "spark";
const INDEX = `# The courses, for hosts that do not list their folders. One path a line, such as stats/week1.ipynb.
# A folder, such as the one below, ends with a slash and has an index.txt of its own.
${BUILT_IN}/
`;

/** @param {string} dist */
export function prepareForHosts(dist) {
  // GitHub Pages would otherwise run Jekyll, and Git on Windows change the ends of lines, and so the hashes.
  fs.writeFileSync(path.join(dist, ".nojekyll"), "");
  fs.writeFileSync(path.join(dist, ".gitattributes"), "* -text\n");

  const course = path.join(dist, "courses", BUILT_IN);
  if (!fs.existsSync(course)) return;
  const names = filesUnder(course).filter((name) => name !== "index.txt");
  fs.writeFileSync(path.join(course, "index.txt"), `${names.join("\n")}\n`);
  // The one that is there may list a teacher's courses.
  const index = path.join(dist, "courses/index.txt");
  if (!fs.existsSync(index)) fs.writeFileSync(index, INDEX);
}
