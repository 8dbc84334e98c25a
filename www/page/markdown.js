// Draws Markdown and saved HTML, which anyone may have written. Nothing in them runs, takes the
// page's styles or makes a request. The build bundles this file.
import DOMPurify from "dompurify";
import { marked } from "marked";

/** @typedef {Record<string, Record<string, string | string[]>>} Attachments By name, then by MIME type. */
/** @typedef {{ readFile: (path: string) => Promise<Blob | null>, copy: string, load: string, open: string }} Host */

const ALLOWED = {
  ALLOWED_TAGS:
    `a abbr b blockquote br caption center code dd del details div dl dt em figcaption figure h1 h2 h3
    h4 h5 h6 hr i img ins kbd li mark ol p pre s small span strong sub summary sup table tbody td tfoot th thead
    tr u ul`.split(/\s+/),
  ALLOWED_ATTR: "align alt class colspan height href open rowspan src start title width".split(" "),
  ALLOWED_URI_REGEXP: /^(?:(?:https?|mailto|attachment):|[^a-z]|[a-z+.-]+(?:[^a-z+.\-:]|$))/i,
  ALLOW_DATA_ATTR: false,
  ALLOW_ARIA_ATTR: false,
};

/** `$$…$$`, or `$…$` with no space inside its ends and no digit after: "$5 or $6" is no formula. */
const FORMULA = /^(?:\$\$([\s\S]+?)\$\$|\$(?!\s)((?:\\.|[^\\$\n])+?)(?<!\s)\$(?!\d))/;

marked.use({
  renderer: { checkbox: ({ checked }) => (checked ? "☑ " : "☐ ") },
  extensions: [
    {
      name: "formula",
      level: "inline",
      start: (text) => text.indexOf("$"),
      tokenizer(text) {
        const [raw, block, inline] = text.match(FORMULA) ?? [];
        return raw ? { type: "formula", raw, tex: block ?? inline, isBlock: Boolean(block) } : undefined;
      },
      renderer: ({ tex, isBlock }) =>
        create("code", { className: isBlock ? "tex block" : "tex", textContent: tex }).outerHTML,
    },
  ],
});

/** @param {Element} parent @param {string} markup JSON. @param {Host} host */
export function render(parent, markup, host) {
  /** @type {{ text?: string, html?: string, attachments?: Attachments }} */
  const { text = "", html = marked.parse(text, { async: false }), attachments } = JSON.parse(markup);
  // It belongs to an inert document until it is inserted, so its images have loaded nothing.
  const content = DOMPurify.sanitize(html, { ...ALLOWED, RETURN_DOM_FRAGMENT: true });
  if (!content) return;
  const languages = [...content.querySelectorAll("pre > code")].map((code) => ({
    code,
    language: code.className.match(/language-(\w+)/)?.[1],
  }));
  for (const code of content.querySelectorAll("code.tex")) typeset(code, code.classList.contains("block"));
  for (const element of content.querySelectorAll("[class]")) element.removeAttribute("class");
  for (const image of content.querySelectorAll("img"))
    image.replaceWith(picture(image, attachments ?? {}, host));
  for (const link of content.querySelectorAll("a")) tame(link);
  for (const table of content.querySelectorAll("table")) {
    const frame = create("div", { className: "prose-table", tabIndex: 0 });
    table.replaceWith(frame);
    frame.append(table);
  }
  for (const block of content.querySelectorAll("pre")) block.tabIndex = 0;
  for (const { code, language } of languages) decorate(code, language, host);
  if (content.textContent.trim() || content.querySelector("img, hr")) parent.replaceChildren(content);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 */
function create(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

/** A formula that cannot be read stays as it was written. @param {Element} code @param {boolean} isBlock */
async function typeset(code, isBlock) {
  const { formula } = await import(new URL("formula.js", import.meta.url).href);
  code.replaceWith(formula(code.textContent, isBlock) ?? code);
}

/** @param {HTMLAnchorElement} link */
function tame(link) {
  const target = link.getAttribute("href");
  if (target === null || target.startsWith("?")) return;
  if (!target.startsWith("#")) return Object.assign(link, { target: "_blank", rel: "noopener noreferrer" });
  link.addEventListener("click", (event) => {
    event.preventDefault();
    const slug = (/** @type {string} */ title) => title.toLowerCase().replace(/[^\p{L}\d]/gu, "");
    const headings = [...document.querySelectorAll(".prose :is(h1, h2, h3, h4, h5, h6)")];
    headings.find((heading) => slug(heading.textContent) === slug(decoded(target)))?.scrollIntoView();
  });
}

/** @param {string} text */
function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/**
 * An image is in the notebook, in the workspace or on the web, where it waits for a click.
 * @param {HTMLImageElement} original @param {Attachments} attachments @param {Host} host
 */
function picture(original, attachments, host) {
  const source = original.getAttribute("src") ?? "";
  const image = create("img", { alt: original.alt, title: original.title });
  for (const side of ["width", "height"]) {
    if (original.hasAttribute(side)) image.setAttribute(side, original.getAttribute(side) ?? "");
  }
  const show = (/** @type {Blob} */ content) => {
    const reader = new FileReader();
    reader.onload = () => image.setAttribute("src", String(reader.result));
    reader.readAsDataURL(/\.svg$/i.test(source) ? new Blob([content], { type: "image/svg+xml" }) : content);
  };
  const remote =
    URL.canParse(source, location.href) && /^(https?:|\/\/)/i.test(source) && new URL(source, location.href);
  if (remote) return placeholder(remote, image, show, host);
  if (source.startsWith("data:image/")) image.src = source;
  else if (source.startsWith("attachment:")) {
    const forms = Object.entries(attachments[decoded(source.slice("attachment:".length))] ?? {});
    const [mime, content] = forms.find(([mime]) => /^image\/[\w+]+$/.test(mime)) ?? [];
    if (content) image.src = `data:${mime};base64,${[content].flat().join("")}`;
  } else host.readFile(decoded(source)).then((content) => content && show(content));
  return image;
}

/** @param {URL} url @param {HTMLImageElement} image @param {(content: Blob) => void} show @param {Host} host */
function placeholder(url, image, show, host) {
  const textContent = `${host.load} ${url.host}${image.alt && ` (${image.alt})`}`;
  const button = create("button", { type: "button", className: "remote-image", textContent });
  button.addEventListener("click", async (event) => {
    event.preventDefault();
    const response = await fetch(url, { credentials: "omit", referrerPolicy: "no-referrer" }).catch(
      () => null,
    );
    if (response?.ok) show(await response.blob());
    // An isolated page may only show what the other host agrees to share.
    const link = create("a", {
      href: url.href,
      target: "_blank",
      rel: "noopener noreferrer",
      textContent: host.open,
    });
    button.replaceWith(response?.ok ? image : link);
  });
  return button;
}

/** @param {Element} code @param {string | undefined} language @param {Host} host */
async function decorate(code, language, host) {
  // Only secure pages have a clipboard.
  if (navigator.clipboard) {
    const onclick = () => navigator.clipboard.writeText(code.textContent.trimEnd());
    code.before(create("button", { type: "button", className: "copy", textContent: host.copy, onclick }));
  }
  if (language) (await import(new URL("editor.js", import.meta.url).href)).highlight(code, language);
}
