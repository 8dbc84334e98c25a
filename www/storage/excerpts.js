// What the list of courses takes from a server's listing, a notebook or a README.

/** The entries of a folder, from the page with which a server lists it. @param {string} html @param {URL} folder */
export function linksOf(html, folder) {
  return [...html.matchAll(/<a\s[^>]*?href\s*=\s*(["'])(.*?)\1/gi)].flatMap(([, , href]) => {
    try {
      const url = new URL(href.replaceAll("&amp;", "&"), folder);
      const [inner, outer] = [url, folder].map(({ pathname }) => decodeURIComponent(pathname));
      const name = url.origin === folder.origin && inner.startsWith(outer) ? inner.slice(outer.length) : "";
      return /^[^/]+\/?$/.test(name) ? name : [];
    } catch {
      return [];
    }
  });
}

/** @param {string} text @param {string} name */
export function describe(text, name) {
  try {
    const { cells, metadata } = JSON.parse(text);
    const prose = cells.find((/** @type {{ cell_type: string }} */ cell) => cell.cell_type === "markdown");
    const heading = headingOf([prose?.source ?? ""].flat().join(""), name);
    const { summary = heading.summary, files } = metadata?.etincelle ?? {};
    const title = String(metadata?.title || heading.title);
    return { title, summary: String(summary), files: Array.isArray(files) ? files.map(String) : null };
  } catch {
    // Opening it will say what is wrong.
    return { title: name, summary: "", files: null };
  }
}

/** The first heading and the paragraph under it, as plain text. @param {string} markdown @param {string} name */
export function headingOf(markdown, name) {
  const [, title, summary] = markdown.replaceAll("\r", "").match(/^#+ +(.+)\n*((?:(?![#<|]).+\n?)*)/m) ?? [];
  const plain = (text = "") =>
    text
      .replace(/!?\[([^\]]*)\]\([^)]*\)/g, "$1")
      .replace(/[*`]/g, "")
      .replaceAll("\n", " ")
      .trim();
  return { title: plain(title) || name, summary: plain(summary) };
}
