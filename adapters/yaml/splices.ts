import { isCollection, isMap, isScalar } from "yaml";
import { addToBlock, endsUnderHeading, lastLineEnd, removeFromBlock, replaceInBlock, slotOf } from "./block-splices.ts";
import { addToFlow, removeFromFlow, speltTree } from "./flow-splices.ts";
import { isBlockText } from "./typing.ts";
import { type Indents, inline, layOut, spell, spellKey, type Tree, WIDTH } from "./writing.ts";
import { type Collection, type Entry, isEmpty, type Splice, startOf, YamlText } from "./yaml-text.ts";

// One entry is set or removed where it is written. What that means for aliases and merges is not looked at here.

export type Path = readonly (string | number)[];

/** What is known of the whole file, where only an excerpt is changed. */
export interface Surroundings {
  indents: Indents;
  /** The lines that are left out after the excerpt's first. */
  skipped: string;
}

const TOP_KEYS = "version name plc plcs serial modules physicsStep components contacts wiring outside".split(" ");
/** The schema takes these without a value. Others keep their brackets when they are empty. */
const MAY_BE_BARE = ["components", "contacts", "wiring"];

function parentOf(yaml: YamlText, trail: Entry[]): Collection {
  return (trail.length > 1 ? trail[trail.length - 2].node : yaml.document.contents) as Collection;
}

function replace(yaml: YamlText, trail: Entry[], tree: Tree, indents: Indents): Splice[] {
  const entry = trail[trail.length - 1];
  const { node, head, end } = entry;
  const inFlow = Boolean(parentOf(yaml, trail).flow);
  const isInPlace = node && !isEmpty(node) && !node.tag;
  if (isInPlace && typeof tree === "string" && isScalar(node) && !isBlockText(node)) {
    // Quotes that only a decimal comma needed go with it.
    const quote = /^(?:"|'(?![-+]?[\d.]*,\d))/.exec(yaml.plain.slice(startOf(node), end))?.[0];
    return [{ from: startOf(node), to: end, text: spell(tree, inFlow, quote) }];
  }
  const line = inline(tree, inFlow);
  if (inFlow) {
    const gap = !entry.key ? "" : yaml.plain[head - 1] === ":" ? " " : ": ";
    return [isInPlace ? { from: startOf(node), to: end, text: line } : { from: head, to: end, text: gap + line }];
  }
  const spread = trail.length === 1;
  const isOnKeyLine = isInPlace && yaml.lineEnd(head) >= end && !(isCollection(node) && !node.flow);
  if (isOnKeyLine && !spread && yaml.column(startOf(node)) + line.length <= WIDTH)
    return [{ from: startOf(node), to: end, text: line }];
  return replaceInBlock(yaml, entry, tree, slotOf(yaml, entry, spread), indents);
}

function add(
  yaml: YamlText,
  trail: Entry[],
  name: Path[0],
  tree: Tree,
  after: string | undefined,
  around: Surroundings,
): Splice[] {
  const isTop = trail.length === 0;
  const collection = (isTop ? yaml.document.contents : trail[trail.length - 1].node) as Collection;
  const entries = yaml.entriesOf(collection);
  const earlier = isTop ? TOP_KEYS.slice(0, Math.max(0, TOP_KEYS.indexOf(String(name)))) : [];
  const named = [after, ...earlier.reverse()].flatMap((key) => entries.filter((each) => each.name === key))[0];
  const before = named ?? entries[entries.length - 1];
  const head = isMap(collection) ? `${spellKey(String(name))}:` : "-";
  if (collection.flow)
    return addToFlow(yaml, collection, before, (head === "-" ? "" : `${head} `) + inline(tree, true));
  // A blank line keeps a new entry from under a heading that is about others.
  const above = yaml.plain.slice(0, lastLineEnd(yaml, before)).replace("\n", () => `\n${around.skipped}`);
  const isUnderHeading =
    trail.length === 1 && !named && head !== "-" && endsUnderHeading(above, yaml.column(before.start));
  const isSpaced = isTop && entries.slice(-1).some(({ start }) => yaml.plain.endsWith("\n\n", start));
  const added = { head, tree, spread: isTop, afterBlankLine: isUnderHeading || isSpaced };
  return addToBlock(yaml, entries, before, added, around.indents);
}

/** The entry on the way whose value is the outermost in brackets, if it is of one line, and the width of that line. */
function bracketed(yaml: YamlText, path: Path): { entry: Entry; width: number } | undefined {
  if ((yaml.document.contents as Collection | null)?.flow) return undefined;
  const entry = yaml.trail(path).find(({ node }) => isCollection(node) && node.flow);
  return entry?.node && yaml.lineEnd(startOf(entry.node)) >= entry.end
    ? { entry, width: yaml.column(entry.end) }
    : undefined;
}

/** A line that has grown too long becomes a block. One that the user made longer stays a line. */
function fitted(before: YamlText, after: YamlText, path: Path, indents: Indents): YamlText {
  const now = bracketed(after, path);
  if (!now || now.width <= WIDTH || (bracketed(before, path)?.width ?? WIDTH) > WIDTH) return after;
  const tree = speltTree(after, now.entry.node);
  if (!tree) return after;
  return new YamlText(after.spliced(replaceInBlock(after, now.entry, tree, slotOf(after, now.entry, true), indents)));
}

function nested(path: Path, tree: Tree): Tree {
  return path.reduceRight<Tree>((inner, name) => (typeof name === "number" ? [inner] : new Map([[name, inner]])), tree);
}

export function withEntry(
  yaml: YamlText,
  path: Path,
  tree: Tree,
  after: string | undefined,
  around: Surroundings,
): YamlText {
  const trail = yaml.trail(path);
  const rest = path.slice(trail.length);
  const last = trail.length > 0 ? trail[trail.length - 1].node : yaml.document.contents;
  let splices: Splice[];
  if (rest.length > 0 && isCollection(last) && last.items.length > 0)
    splices = add(yaml, trail, rest[0], nested(rest.slice(1), tree), rest.length === 1 ? after : undefined, around);
  else if (trail.length > 0) splices = replace(yaml, trail, nested(rest, tree), around.indents);
  else {
    const { map } = around.indents;
    const lines = layOut(
      nested(rest.slice(1), tree),
      { column: 0, used: 0, afterDash: false, spread: true },
      { map, list: map },
    );
    const [end, gap] = [yaml.plain.length, /[^\n]$/.test(yaml.plain) ? "\n" : ""];
    splices = [{ from: end, to: end, text: `${gap}${spellKey(String(rest[0]))}:${lines}\n` }];
  }
  const changed = new YamlText(yaml.spliced(splices));
  return changed.data === undefined ? changed : fitted(yaml, changed, path, around.indents);
}

export function withoutEntry(yaml: YamlText, path: Path, { indents }: Surroundings): YamlText {
  const trail = yaml.trail(path);
  if (trail.length < path.length) return yaml;
  const collection = parentOf(yaml, trail);
  const entries = yaml.entriesOf(collection);
  const at = entries.findIndex(({ start }) => start === trail[trail.length - 1].start);
  const isBare = path.length === 1 || (path.length === 2 && MAY_BE_BARE.includes(String(path[0])));
  const empty = isMap(collection) ? new Map() : [];
  let splices: Splice[];
  if (collection.flow && entries.length > 1) splices = removeFromFlow(yaml, entries, at);
  else if (collection.flow)
    splices = [{ from: startOf(collection), to: yaml.endOf(collection), text: inline(empty, true) }];
  else if (entries.length > 1 || isBare) splices = removeFromBlock(yaml, entries, at);
  else splices = replace(yaml, trail.slice(0, -1), empty, indents);
  return new YamlText(yaml.spliced(splices));
}
