// In the driver: the folder from which cells name their files. The engine itself always starts from /work.

export const HOME = "/work";

const TOKENS = /--.*|\/\*[\s\S]*?\*\/|`(?:[^`]|``)*`|'(?:[^'\\]|\\[\s\S])*'|"(?:[^"\\]|\\[\s\S])*"|\w+|\S/g;
const FORMATS = /^(avro|binaryfile|csv|delta|image|json|libsvm|orc|parquet|text|xml)$/;
const BEFORE_A_TABLE = /^(from|join|table|describe|desc|extended|using|into)$/;
const BEFORE_A_PATH = /^(location|inpath|directory)$/;
const SQL_REQUEST = /^(\{"frame":\{"sql":\{"text":)("(?:[^"\\]|\\.)*")/;

export const folder = { path: HOME };

/** A request, with the files that its SQL names taken from the folder. @param {string} request */
export function fromFolder(request) {
  if (folder.path === HOME) return request;
  // Parsing all of it would round its 64-bit integers.
  return request.replace(
    SQL_REQUEST,
    (_, start, text) => start + JSON.stringify(withPathsUnder(folder.path, JSON.parse(text))),
  );
}

/** @param {string} root @param {string} sql */
export function withPathsUnder(root, sql) {
  /** @type {string[]} The tokens so far, latest first. */
  const before = [];
  let isInOptions = false;
  return sql.replace(TOKENS, (token) => {
    if (/^(--|\/\*)/.test(token)) return token;
    const [quote, inside] = [token[0], token.slice(1, -1)];
    const [first = "", second = "", third = ""] = before;
    before.unshift(token.toLowerCase());
    before.length = Math.min(before.length, 3);
    if (token === "(" || token === ")") isInOptions = token === "(" && first === "options";
    if (!inside || /^(\/|\w+:)/.test(inside)) return token;
    if (quote === "`") {
      const isTable = BEFORE_A_TABLE.test(third) || (third === "," && /[./]/.test(inside));
      const isFile = first === "." && FORMATS.test(second) && isTable;
      return isFile ? `\`${root.replaceAll("`", "``")}/${inside}\`` : token;
    }
    const isOption = isInOptions && /^['"`]?path['"`]?$/.test(first === "=" ? second : first);
    const isPath = /['"]/.test(quote) && (isOption || BEFORE_A_PATH.test(first));
    return isPath ? `${quote}${root.replace(/['"\\]/g, "\\$&")}/${inside}${quote}` : token;
  });
}
