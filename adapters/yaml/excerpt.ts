import type { Path } from "./splices.ts";

// A drag changes the file many times a second. In a block, each line at the block's own indentation begins an entry. So one
// entry can be found without parsing the others, and with the line of its section it is a YAML text of its own.

export interface Excerpt {
  /** The line of the section, and then the lines of some entries. */
  text: string;
  /** The lines between the two. */
  skipped: string;
  /** The whole file with a changed excerpt, unless the line of the section has changed. */
  putBack(changed: string): string | undefined;
}

const BLOCK_MAP = /^\ufeff?(?:(?:[ \t]*(?:#.*)?|---)\r?\n)*\w+:\s/;
const ANCHOR_OR_ALIAS = /(?<![^\s,[{])[&*][^\s&]/;
/** The reader takes these for indentation. */
const ODD_INDENT = /^ *[\t\u00a0\u3000]/m;

function keyOf(line: string): string | undefined {
  const [, bare, double, single] = /^(?:(\p{L}[\p{L}\p{N}_.:]*?)|"([\w.:]+)"|'([\w.:]+)'):(?:\s|$)/u.exec(line) ?? [];
  const key = bare ?? double ?? single;
  return key && !/[\uff01-\uff5e]/.test(key) ? key : undefined;
}

/** The lines that a change of `path` is about, if they can be told safely. A removal needs the entries beside it too. */
export function excerptFor(text: string, path: Path, after: string | undefined, removes: boolean): Excerpt | undefined {
  const [section, name] = path;
  if (typeof name !== "string" || !/^\w+$/.test(String(section)) || !BLOCK_MAP.test(text)) return undefined;
  const header = new RegExp(`^${section}:(?: +#.*| *)\\r?\\n`, "m").exec(text);
  if (!header) return undefined;
  const bodyStart = header.index + header[0].length;
  const length = text.slice(bodyStart).search(/^[^\s#]/m);
  const body = text.slice(bodyStart, length < 0 ? undefined : bodyStart + length);
  const indent = /^ +(?=[^\s#])/m.exec(body)?.[0];
  if (!indent || ODD_INDENT.test(body)) return undefined;
  const lines = [...body.matchAll(new RegExp(`^${indent}([^\\s#}\\]].*)`, "gm"))].filter(
    ([, line]) => !/^-\s/.test(line),
  );
  const keys = lines.map(([, line]) => keyOf(line));
  if (keys.length === 0 || keys.includes(undefined) || keys.indexOf(name) !== keys.lastIndexOf(name)) return undefined;
  const known = [name, path.length === 2 ? after : undefined].find((key) => keys.includes(key));
  const at = known === undefined ? keys.length - 1 : keys.indexOf(known);
  const reach = known !== name || (removes && path.length === 2) ? 1 : 0;
  const [from, to] = [at - reach > 0 ? lines[at - reach].index : 0, lines[at + reach + 1]?.index ?? body.length];
  const entries = body.slice(from, to);
  if (ANCHOR_OR_ALIAS.test(entries)) return undefined;
  return {
    text: header[0] + entries,
    skipped: body.slice(0, from),
    putBack: (changed) =>
      changed.startsWith(header[0])
        ? text.slice(0, bodyStart + from) + changed.slice(header[0].length) + text.slice(bodyStart + to)
        : undefined,
  };
}
