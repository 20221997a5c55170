import { type Document, isMap, isNode, isSeq, type Pair, type YAMLMap } from "yaml";
import { type Diagnostic, InputError, type Source } from "../../../engine/simulation/diagnostic.ts";
import { blameModule } from "../../twin-files/module-errors.ts";
import { parseYaml } from "../../yaml/parse.ts";
import type { Mistake } from "../sketch.ts";

/** How messages name a key that is not in the file, or that a merge brings in. */
const NAMED_KEY = /^[^\s.:]+\.(\w+)[.: ]|^\S+ needs "(\w+)"|^\S+ needs a (position)\b/;

export function diagnosticsOf(caught: unknown): Diagnostic[] {
  const error = blameModule(caught);
  if (error instanceof InputError) return error.diagnostics;
  throw error;
}

const startOf = ({ key }: Pair): number => (isNode(key) ? key.range?.[0] : undefined) ?? Infinity;
const endOf = ({ key, value }: Pair): number =>
  Math.max(...[key, value].map((node) => (isNode(node) ? node.range?.[1] : undefined) ?? 0));

/** A twin file's text, which tells what stands at a place in it. It is parsed only when that is asked. */
export class TwinText {
  private parsed: Document | undefined;

  constructor(
    readonly text: string,
    readonly file: string,
  ) {}

  get document(): Document {
    this.parsed ??= parseYaml(this.text);
    return this.parsed;
  }

  /** The keys that lead to a place. A list ends them, unless it is in a component. */
  pathOf(source: Source): string[] {
    if (source.file !== this.file || source.line === undefined || this.document.errors.length > 0) return [];
    const offset = this.offsetOf(source);
    const path: string[] = [];
    for (let node: unknown = this.document.contents; isMap(node); ) {
      const pair: Pair | undefined = node.items.findLast((each) => startOf(each) <= offset);
      if (!pair) break;
      path.push(String(pair.key));
      node = pair.value;
      while (isSeq(node) && path[0] === "components" && path.length > 2) {
        const at = node.items.findLastIndex((each) => isNode(each) && (each.range?.[0] ?? Infinity) <= offset);
        if (at >= 0) path.push(String(at));
        node = node.items[at];
      }
    }
    return path;
  }

  mistakeOf(diagnostic: Diagnostic): Mistake {
    const [, missing] = (diagnostic.file === this.file && /^The file needs "(\w+)"/.exec(diagnostic.message)) || [];
    const path = missing ? [missing] : this.pathOf(diagnostic);
    const [, ...keys] = (path[0] === "components" && path.length === 2 && NAMED_KEY.exec(diagnostic.message)) || [];
    return { ...diagnostic, path: [...path, ...keys.filter(Boolean)] };
  }

  /** With spaces in the place of entries, so that all else keeps its line and its column. */
  without(paths: readonly string[][]): TwinText {
    return this.blanked(
      paths.flatMap((path) => {
        const parent = path.length === 1 ? this.document.contents : this.document.getIn(path.slice(0, -1), true);
        const pair = isMap(parent) && parent.items.findLast(({ key }) => String(key) === path.at(-1));
        if (!pair) return [];
        const comma = (parent as YAMLMap).flow ? /^\s*,/.exec(this.text.slice(endOf(pair)))?.[0] : undefined;
        return [[startOf(pair), endOf(pair) + (comma?.length ?? 0)]];
      }),
    );
  }

  /**
   * Without the line of a mistake in the YAML. A bracket or a quote that is left open shows only on a later line, so an
   * earlier line that leaves one open goes first.
   */
  withoutLine({ line = 1 }: Source): TwinText {
    const lines = this.text.split("\n");
    const isOpen = (text: string): boolean => /^\s*[^\s#][^#]*: +\S/.test(text) && parseYaml(text).errors.length > 0;
    const before = lines.slice(0, line);
    const last = before.findLastIndex((text) => text.trim() !== "");
    const open = before.findLastIndex(isOpen);
    const start = this.offsetOf({ line: 1 + (open >= 0 ? open : Math.max(0, last)) });
    return this.blanked([[start, start + this.text.slice(start).search(/\n|$/)]]);
  }

  followedBy(line: string): TwinText {
    return new TwinText(`${this.text}\n${line}\n`, this.file);
  }

  private blanked(ranges: number[][]): TwinText {
    let { text } = this;
    for (const [from, to] of ranges)
      text = text.slice(0, from) + text.slice(from, to).replace(/[^\n]/g, " ") + text.slice(to);
    return new TwinText(text, this.file);
  }

  private offsetOf({ line = 1, column = 1 }: Source): number {
    let offset = 0;
    for (let at = 1; at < line; at++) offset = this.text.indexOf("\n", offset) + 1 || this.text.length;
    return offset + column - 1;
  }
}
