import { type Alias, isAlias, isCollection, isScalar, type Node, visit } from "yaml";
import { valueAt } from "./retyping.ts";
import { type Path, type Surroundings, withEntry, withoutEntry } from "./splices.ts";
import { treeOf, type Value } from "./writing.ts";
import { isRecord, MERGE, startOf, YamlText } from "./yaml-text.ts";

// Aliases and merges share a value between entries. These steps end that, and leave the data as it is.

export interface Share {
  /** Of the value that the alias stands for, or of the map that it is merged into. */
  path: Path;
  isMerge: boolean;
  anchored: Node | undefined;
}

export const dataAt = ({ data }: YamlText, path: Path): Value | undefined => valueAt(data, path) as Value | undefined;

export function sharesIn(yaml: YamlText): Share[] {
  const within = (node: unknown, path: Path): Share[] => {
    if (isCollection(node)) return yaml.entriesOf(node).flatMap((each) => within(each.node, [...path, each.name]));
    if (!isAlias(node)) return [];
    const merge = path.indexOf(MERGE);
    const anchored = (node as Alias).resolve(yaml.document);
    return [{ path: merge < 0 ? path : path.slice(0, merge), isMerge: merge >= 0, anchored }];
  };
  return within(yaml.document.contents, []);
}

/** Writes the value at `path` there, in place of an alias or of what a merge gives. */
export function withOwnValue(yaml: YamlText, path: Path, around: Surroundings, after?: string): YamlText {
  return withEntry(yaml, path, treeOf(dataAt(yaml, path) ?? ""), after, around);
}

export function writtenOut(yaml: YamlText, { path, isMerge }: Omit<Share, "anchored">, around: Surroundings): YamlText {
  const data = dataAt(yaml, path);
  if (!isMerge || !isRecord(data)) return withOwnValue(yaml, path, around);
  const merged = Object.keys(data).filter((key) => yaml.trail([...path, key]).length === path.length);
  const whole = merged.reduceRight((text, key) => withOwnValue(text, [...path, key], around, MERGE), yaml);
  return withoutEntry(whole, [...path, MERGE], around);
}

/** The reader warns of an anchor on a single value that no alias uses. */
export function withoutIdleAnchors(before: YamlText, yaml: YamlText): YamlText {
  const usedIn = (text: YamlText) => new Set(sharesIn(text).map(({ anchored }) => anchored?.anchor));
  const [was, is] = [usedIn(before), usedIn(yaml)];
  const idle: Node[] = [];
  visit(yaml.document, (_, node) => {
    if (isScalar(node) && node.anchor && was.has(node.anchor) && !is.has(node.anchor)) idle.push(node);
  });
  const splices = idle.map((node) => {
    const from = yaml.plain.lastIndexOf(`&${node.anchor}`, startOf(node));
    return { from, to: from + (/^\S+ */.exec(yaml.restOfLine(from))?.[0].length ?? 0), text: "" };
  });
  return splices.length > 0 ? new YamlText(yaml.spliced(splices)) : yaml;
}
