import {
  type Document,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  type Node,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { parseYaml } from "./parse.ts";
import { formsOf, MOST_ALIASES } from "./retyping.ts";
import { isBlockText, makeScalarsPlain, withPlainPunctuation } from "./typing.ts";
import type { Value } from "./writing.ts";

export type Collection = YAMLMap | YAMLSeq;

/** Puts `text` in place of what stands between two offsets. */
export interface Splice {
  from: number;
  to: number;
  text: string;
}

/** A key with its value, or an item of a list. */
export interface Entry {
  /** The key, or the number of the item. */
  name: string | number;
  key?: Node;
  node?: Node;
  start: number;
  /** Just after the colon or the dash. */
  head: number;
  /** Just after the value, before any comment. */
  end: number;
}

export const MERGE = "<<";
const GAP = /(?:[\s,]|#.*)*/y;
const COLON = /\s*:/y;

export const isBranch = (value: Value | undefined): value is Exclude<Value, string> => typeof value === "object";
export const isRecord = (value: Value | undefined): value is Record<string, Value> =>
  isBranch(value) && !Array.isArray(value);

/** A copy in which no two places share an object, and a missing value is an empty text. */
export function unshared(value: unknown): Value {
  if (Array.isArray(value)) return value.map(unshared);
  if (typeof value !== "object" || value === null) return String(value ?? "");
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, unshared(each)]));
}

/** The order of keys does not count, and `wiring:` is as empty as `wiring: {}`. */
export function isSame(a: Value | undefined, b: Value | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  const [left, right] = [Object.entries(a), Object.entries(b)];
  if (left.length !== right.length) return false;
  if (left.length === 0) return true;
  if (!isBranch(a) || !isBranch(b)) return a === b;
  const others = new Map(right);
  return Array.isArray(a) === Array.isArray(b) && left.every(([key, each]) => isSame(each, others.get(key)));
}

/** A YAML text, with what it says and where each entry stands. Offsets are those of `plain`. */
export class YamlText {
  /** As the reader sees it, and with bare line feeds. */
  readonly plain: string;
  readonly document: Document;
  /** With each single value as it was typed, and aliases and merges worked out. Broken YAML has none. */
  readonly data?: Value;

  constructor(readonly original: string) {
    this.plain = withPlainPunctuation(original.replace(/^\ufeff/, "").replaceAll("\r\n", "\n"));
    this.document = parseYaml(this.plain);
    if (this.document.errors.length > 0) return;
    makeScalarsPlain(this.document);
    try {
      this.data = unshared(formsOf(this.document, MOST_ALIASES).written);
    } catch {
      // An alias has no anchor, stands inside its own, or expands too often.
    }
  }

  /** The original with these splices, which must not overlap. */
  spliced(splices: readonly Splice[]): string {
    const { original, plain } = this;
    const lineEnd = /\r?\n/.exec(original)?.[0] ?? "\n";
    let [at, plainAt] = [original.startsWith("\ufeff") ? 1 : 0, 0];
    const advanceTo = (offset: number): number => {
      for (; plainAt < offset; at++, plainAt++) {
        // The reader adds a space after a full-width colon.
        if (original[at - 1] === "：" && plain[plainAt] === " " && !/[ \u00a0\u3000]/.test(original[at] ?? "")) at--;
        else if (original.startsWith("\r\n", at)) at++;
      }
      return at;
    };
    let [result, kept] = ["", 0];
    for (const { from, to, text } of splices.toSorted((a, b) => a.from - b.from)) {
      result += original.slice(kept, advanceTo(from)) + text.replaceAll("\n", lineEnd);
      kept = advanceTo(to);
    }
    return result + original.slice(kept);
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.plain.lastIndexOf("\n", offset - 1) + 1;
  }

  /** Before the line feed. */
  lineEnd(offset: number): number {
    const found = this.plain.indexOf("\n", offset);
    return found < 0 ? this.plain.length : found;
  }

  column(offset: number): number {
    return offset - this.lineStart(offset);
  }

  beginsLine(offset: number): boolean {
    return this.plain.slice(this.lineStart(offset), offset).trim() === "";
  }

  restOfLine(offset: number): string {
    return this.plain.slice(offset, this.lineEnd(offset));
  }

  entriesOf(collection: Collection): Entry[] {
    let end = startOf(collection) + (collection.flow ? 1 : 0);
    return collection.items.map((item, at) => {
      const start = this.after(GAP, end);
      const key = isMap(collection) && isPair(item) && isNode(item.key) ? item.key : undefined;
      const value = isPair(item) ? item.value : item;
      const node = isNode(value) ? value : undefined;
      const head = key ? this.after(COLON, this.endOf(key)) : start + (collection.flow ? 0 : 1);
      end = node && !isEmpty(node) ? this.endOf(node) : head;
      const name = !key ? at : isScalar(key) && typeof key.value === "symbol" ? MERGE : String(key);
      return { name, key, node, start, head, end };
    });
  }

  /** The entries on the way along a path, as far as they are written there: it stops at an alias, and looks into no merge. */
  trail(path: readonly (string | number)[]): Entry[] {
    const found: Entry[] = [];
    let node: unknown = this.document.contents;
    for (const name of path) {
      const entries = isCollection(node) ? this.entriesOf(node) : [];
      const entry = entries.findLast((each) => String(each.name) === String(name));
      if (!entry) break;
      found.push(entry);
      node = entry.node;
    }
    return found;
  }

  /** The parser's own end of a block takes in the comments after it. */
  endOf(node: Node): number {
    if (isCollection(node) && !node.flow) return this.entriesOf(node).at(-1)?.end ?? startOf(node);
    const end = node.range?.[1] ?? 0;
    return isScalar(node) && isBlockText(node) ? this.plain.slice(0, end).trimEnd().length : end;
  }

  private after(pattern: RegExp, offset: number): number {
    pattern.lastIndex = offset;
    return offset + (pattern.exec(this.plain)?.[0].length ?? 0);
  }
}

export const startOf = (node: Node): number => node.range?.[0] ?? 0;

/** Nothing is written after the colon. */
export const isEmpty = (node: Node): boolean => node.range?.[0] === node.range?.[1];
