import { isCollection, isScalar } from "yaml";
import { isBlockText } from "./typing.ts";
import { type Indents, layOut, type Slot, type Tree } from "./writing.ts";
import type { Entry, Splice, YamlText } from "./yaml-text.ts";

// Entries that each begin a line, and the comments and blank lines around them.

const COMMENT = /^\s*#/;
/** An entry that was turned off by a #. It says nothing about the entry below it. */
const TURNED_OFF = /^\s*#+\s*(?:- )?[\w.]+:\s*(?:[{[]|\S*$|.*\b(?:Y\d|\w\.\w))/;

export function slotOf(yaml: YamlText, { start, head, key }: Entry, spread = false): Slot {
  return { column: yaml.column(start), used: yaml.column(head), afterDash: !key, spread };
}

/** The end of an entry's last line. Comments right below it that are indented further are part of it. */
export function lastLineEnd(yaml: YamlText, entry: Entry): number {
  let end = yaml.lineEnd(entry.end);
  const column = yaml.column(entry.start);
  while (COMMENT.test(yaml.restOfLine(end + 1)) && yaml.restOfLine(end + 1).indexOf("#") > column)
    end = yaml.lineEnd(end + 1);
  return end;
}

/** Lays out the whole value of an entry anew. The comment on the entry's first line stays there. */
export function replaceInBlock(yaml: YamlText, entry: Entry, tree: Tree, slot: Slot, indents: Indents): Splice[] {
  const { node, head, end } = entry;
  const isBlock = isCollection(node) ? !node.flow : isScalar(node) && isBlockText(node);
  const onKeyLine =
    yaml.lineEnd(head) < end ? /^(?:\s+[&!|>{[]\S*)*(\s+#.*)/.exec(yaml.restOfLine(head))?.[1] : undefined;
  const comment = (onKeyLine ?? "") + (isBlock ? "" : yaml.restOfLine(end).trimEnd());
  const [first, ...others] = layOut(tree, slot, indents).split("\n");
  const lines = [first + comment, ...others];
  if (end > head || others.length === 0) return [{ from: head, to: yaml.lineEnd(end), text: lines.join("\n") }];
  // Comments that stand in an empty block come before its first entry.
  const below = lastLineEnd(yaml, entry);
  return [
    { from: head, to: yaml.lineEnd(head), text: lines[0] },
    { from: below, to: below, text: `\n${others.join("\n")}` },
  ];
}

/** Where values stand in a column, the spaces that bring a new one there. */
function padding(yaml: YamlText, entries: Entry[], before: Entry, used: number): string {
  const gapOf = ({ head }: Entry): number => /^ +(?=[^\s#])/.exec(yaml.restOfLine(head))?.[0].length ?? 0;
  const columnOf = (entry: Entry): number => yaml.column(entry.head) + gapOf(entry);
  const isAligned = gapOf(before) > 0 && entries.some((each) => gapOf(each) > 1 && columnOf(each) === columnOf(before));
  return isAligned ? " ".repeat(Math.max(0, columnOf(before) - used - 1)) : "";
}

export interface NewEntry {
  /** The key with its colon, or a dash. */
  head: string;
  tree: Tree;
  spread: boolean;
  afterBlankLine: boolean;
}

export function addToBlock(
  yaml: YamlText,
  entries: Entry[],
  before: Entry,
  added: NewEntry,
  indents: Indents,
): Splice[] {
  const { head, tree, spread, afterBlankLine } = added;
  const column = yaml.column(before.start);
  const pad = padding(yaml, entries, before, column + head.length);
  const slot = { column, used: column + head.length + pad.length, afterDash: head === "-", spread };
  const value = layOut(tree, slot, indents);
  const line = " ".repeat(column) + head + (value.includes("\n") ? "" : pad) + value;
  const at = lastLineEnd(yaml, before);
  return [{ from: at, to: at, text: `${afterBlankLine ? "\n" : ""}\n${line}` }];
}

/** Whether the lines at the end of a text, back to a blank one, have a comment at this column. */
export function endsUnderHeading(text: string, column: number): boolean {
  for (const line of text.split("\n").reverse()) {
    const indent = line.search(/\S/);
    if (indent === column && COMMENT.test(line) && !TURNED_OFF.test(line)) return true;
    if (indent < column) return false;
  }
  return false;
}

/**
 * A comment right above an entry is about that entry, or about all that follow without a gap. So it goes with the last of
 * those. Two blank lines that would meet become one.
 */
export function removeFromBlock(yaml: YamlText, entries: Entry[], at: number): Splice[] {
  const [before, entry, next] = [entries[at - 1], entries[at], entries[at + 1]];
  if (!yaml.beginsLine(entry.start)) return [{ from: entry.start, to: next.start, text: "" }];
  const column = yaml.column(entry.start);
  let [from, to] = [yaml.lineStart(entry.start), lastLineEnd(yaml, entry) + 1];
  const floor = before ? lastLineEnd(yaml, before) + 1 : 0;
  const above = (): string | undefined => (from > floor ? yaml.restOfLine(yaml.lineStart(from - 1)) : undefined);
  const isAbout = (line = ""): boolean => COMMENT.test(line) && line.indexOf("#") === column && !TURNED_OFF.test(line);
  const headsFile = !before && column === 0;
  const isLastOfGroup = !next || yaml.lineStart(next.start) > to;
  while (isLastOfGroup && !headsFile && isAbout(above())) from = yaml.lineStart(from - 1);
  const isBlankBelow = to < yaml.plain.length && yaml.restOfLine(to).trim() === "";
  if (above()?.trim() === "" && (isBlankBelow || !next)) from = yaml.lineStart(from - 1);
  else if (isBlankBelow && next && !before && !COMMENT.test(above() ?? "")) to = yaml.lineEnd(to) + 1;
  // The line feed before it goes, so that a file without a last one stays so.
  return [
    from > 0 ? { from: from - 1, to: to - 1, text: "" } : { from, to: Math.min(to, yaml.plain.length), text: "" },
  ];
}
