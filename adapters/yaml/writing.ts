// How new values are spelt and laid out.

/** A single value is given as the text that a reader is to get. It is put in quotes where YAML needs that. */
export type Value = string | Value[] | { [key: string]: Value };

/** A single value as it stands in a file, with its quotes. */
export class Spelt {
  constructor(readonly source: string) {}
}

/** What is laid out. A `Map` keeps the order of its keys, also of those that look like numbers. */
export type Tree = string | Spelt | Tree[] | Map<string | Spelt, Tree>;

/** The habits of a file: how far it indents a map, and a list. */
export interface Indents {
  map: number;
  list: number;
}

export const WIDTH = 120;

const NUMBER_OR_TRUTH = /^(?:0|-?(?:[1-9]\d{0,14}(?:\.\d+)?|0\.\d+)|true|false)$/;
const NOT_TEXT = /^(?:~|null|true|false|<<|[-+]?(?:\.inf|\.nan|0x[\da-f]+|0o\d+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))$/i;
const SYNTAX = /^$|^[\s?:,[\]{}#&*!|>'"%@`]|^-(?![\p{L}\d.])|^\.\.\.|:\s|\s#|[:\s]$/u;
/** Outside quotes, the reader makes these plain. */
const MADE_PLAIN = /[\uff01-\uff5e]|^[XYMSTCDRK] -?\d+$|^H [\dA-F]+$/i;
const UNPRINTABLE = /[^\S ]|[\p{Cc}\p{Cs}\ufffe\uffff]/u;

function inDoubleQuotes(text: string): string {
  const code = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const escaped = text
    .replace(/[\\"]/g, "\\$&")
    // Before a letter, the reader takes \n for a slip in a Windows path.
    .replace(/\n(?![a-z])/g, "\\n")
    .replace(new RegExp(UNPRINTABLE, "gu"), code);
  return `"${escaped}"`;
}

/** `quote` is the quotation mark that the value is to keep, if it has one. */
export function spell(text: string, inFlow: boolean, quote?: string): string {
  if (NUMBER_OR_TRUTH.test(text)) return text;
  if (UNPRINTABLE.test(text) || quote === '"') return inDoubleQuotes(text);
  const isMisread = [NOT_TEXT, SYNTAX, MADE_PLAIN].some((each) => each.test(text));
  if (!quote && !isMisread && !(inFlow && /[,[\]{}]/.test(text))) return text;
  return text.includes("'") && !/["\\]/.test(text) ? `"${text}"` : `'${text.replaceAll("'", "''")}'`;
}

export function spellKey(key: string | Spelt): string {
  return key instanceof Spelt ? key.source : spell(key, true, key.includes(":") ? '"' : undefined);
}

export function treeOf(value: Value): Tree {
  if (typeof value === "string") return value;
  if (Array.isArray(value)) return value.map(treeOf);
  return new Map(Object.entries(value).map(([key, each]) => [key, treeOf(each)]));
}

export function inline(tree: Tree, inFlow: boolean): string {
  if (typeof tree === "string") return spell(tree, inFlow);
  if (tree instanceof Spelt) return tree.source;
  if (Array.isArray(tree)) return `[${tree.map((each) => inline(each, true)).join(", ")}]`;
  const pairs = [...tree].map(([key, each]) => `${spellKey(key)}: ${inline(each, true)}`);
  return pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "{}";
}

/** Where a value goes in a block: after a key or a dash that stands at `column`, and ends at `used`. */
export interface Slot {
  column: number;
  used: number;
  afterDash: boolean;
  /** A map or a list is a block here, however short it is. */
  spread?: boolean;
}

/** All that follows the colon or the dash. It is one line if that fits, and otherwise a block. */
export function layOut(tree: Tree, { column, used, afterDash, spread }: Slot, indents: Indents): string {
  const line = ` ${inline(tree, false)}`;
  const size = Array.isArray(tree) ? tree.length : tree instanceof Map ? tree.size : 0;
  if (size === 0 || (!spread && used + line.length <= WIDTH)) return line;
  const isList = Array.isArray(tree);
  const inner = column + (afterDash ? 2 : isList ? indents.list : indents.map);
  const entries: [string, Tree][] = isList
    ? tree.map((each) => ["-", each])
    : [...(tree as Map<string | Spelt, Tree>)].map(([key, each]) => [`${spellKey(key)}:`, each]);
  const lines = entries.map(
    ([head, each]) => head + layOut(each, { column: inner, used: inner + head.length, afterDash: isList }, indents),
  );
  const newLine = `\n${" ".repeat(inner)}`;
  return (afterDash ? " " : newLine) + lines.join(newLine);
}

export function indentsOf(text: string): Indents {
  const map = /^[^\s#].*:[ \t]*(?:#.*)?\r?\n(?:[ \t]*(?:#.*)?\r?\n)*( +)[^\s#-]/m.exec(text)?.[1].length ?? 2;
  const [, key, dash] = /^( *)[^\s#-].*:[ \t]*\r?\n( *)- /m.exec(text) ?? [];
  return { map, list: dash === undefined ? map : Math.max(0, dash.length - key.length) };
}
