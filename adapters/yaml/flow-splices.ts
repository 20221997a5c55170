import { isCollection, isMap, isPair, isSeq, type Node } from "yaml";
import { Spelt, type Tree, WIDTH } from "./writing.ts";
import { type Collection, type Entry, isEmpty, type Splice, startOf, type YamlText } from "./yaml-text.ts";

// Entries between { and }, or [ and ], on one line or several.

const ENDS_LINE = /^\s*,?\s*(?:#.*)?$/;

/** Takes away the comma after an entry, if it is on the entry's line. */
function commaAfter(yaml: YamlText, { end }: Entry): Splice[] {
  const comma = /^\s*,/.exec(yaml.restOfLine(end))?.[0];
  return comma ? [{ from: end, to: end + comma.length, text: "" }] : [];
}

export function addToFlow(yaml: YamlText, collection: Collection, before: Entry, text: string): Splice[] {
  const { start, end } = before;
  const entries = yaml.entriesOf(collection);
  const [rest, lineEnd] = [yaml.restOfLine(end), yaml.lineEnd(end)];
  if (yaml.beginsLine(start) && ENDS_LINE.test(rest)) {
    const line = `\n${" ".repeat(yaml.column(start))}${text}`;
    if (commaAfter(yaml, before).length > 0) return [{ from: lineEnd, to: lineEnd, text: `${line},` }];
    return [{ from: end, to: lineEnd, text: `,${rest}${line}` }];
  }
  const firstOfLine = entries.findLast((each) => yaml.beginsLine(each.start));
  const isFull = yaml.column(lineEnd) + text.length + 2 > WIDTH;
  const gap = firstOfLine && isFull ? `\n${" ".repeat(yaml.column(firstOfLine.start))}` : " ";
  return [{ from: end, to: end, text: `,${gap}${text}` }];
}

/** The collection has other entries too. */
export function removeFromFlow(yaml: YamlText, entries: Entry[], at: number): Splice[] {
  const [before, entry, next] = [entries[at - 1], entries[at], entries[at + 1]];
  const cut = (from: number, to: number): Splice => ({ from, to, text: "" });
  const between = (left: Entry, right: Entry): string => yaml.plain.slice(left.end, right.start);
  const comma = commaAfter(yaml, entry);
  // Where the last entry had no comma, the new last one has none.
  const lastComma = !next && comma.length === 0 ? commaAfter(yaml, before) : [];
  const endsLine = ENDS_LINE.test(yaml.restOfLine(entry.end));
  if (yaml.beginsLine(entry.start) && endsLine && (!next || comma.length > 0))
    return [...lastComma, cut(yaml.lineStart(entry.start) - 1, yaml.lineEnd(entry.end))];
  if (next && !endsLine) return [cut(entry.start, next.start)];
  if (before && !between(before, entry).includes("#")) return [cut(before.end, entry.end)];
  return next ? [cut(entry.start, next.start)] : [...lastComma, cut(entry.start, comma[0]?.to ?? entry.end)];
}

/** A value of one line as it is spelt, to be laid out anew. One with an anchor or a tag inside gives none. */
export function speltTree(yaml: YamlText, node: Node | undefined): Tree | undefined {
  if (!node || isEmpty(node) || node.anchor || node.tag) return undefined;
  if (!isCollection(node)) return new Spelt(yaml.plain.slice(startOf(node), yaml.endOf(node)));
  if (isSeq(node) && node.items.some(isPair)) return undefined;
  const entries = yaml.entriesOf(node);
  const trees = entries.flatMap((each) => [speltTree(yaml, each.node)]).filter((each) => each !== undefined);
  if (trees.length < entries.length) return undefined;
  if (!isMap(node)) return trees;
  return new Map(
    entries.map(({ start, head }, at) => [new Spelt(yaml.plain.slice(start, head - 1).trim()), trees[at]]),
  );
}
