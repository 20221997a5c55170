import { isAlias, isCollection, isMap, type Node } from "yaml";
import { refuse } from "../../engine/simulation/diagnostic.ts";
import { excerptFor } from "./excerpt.ts";
import { valueAt } from "./retyping.ts";
import { dataAt, sharesIn, withOwnValue, withoutIdleAnchors, writtenOut } from "./sharing.ts";
import { type Path, type Surroundings, withEntry, withoutEntry } from "./splices.ts";
import { indentsOf, Spelt, type Tree, treeOf, type Value } from "./writing.ts";
import { isBranch, isRecord, isSame, MERGE, startOf, YamlText } from "./yaml-text.ts";

export type { Value };

export interface Change {
  /** Keys, and the numbers of items in lists. What is missing on the way is made. */
  path: readonly (string | number)[];
  /** Without one, the entry is removed. */
  value?: Value;
  /** For a new key: the key beside it that it is to follow. Otherwise it comes last. */
  after?: string;
}

export const BROKEN_YAML = "The file has a mistake in its YAML. Fix it in the Text tab.";
/** The reader refuses a file that has one of these. */
const UNREADABLE = /"__proto__"|\ufffd/;

function refuseChange(path: Path): never {
  return refuse(`${path.join(".")} cannot be changed here without damage to the file. Change it in the Text tab.`);
}

/** What the data is to be after a change. */
function meant(data: Value | undefined, [name, ...rest]: Path, value: Value | undefined): Value | undefined {
  if (name === undefined) return value;
  if (Array.isArray(data) ? data.length > 0 || typeof name === "number" : typeof name === "number" && !isRecord(data)) {
    const items = Array.isArray(data) ? data : [];
    const item = meant(items[Number(name)], rest, value);
    return items.toSpliced(Number(name), 1, ...(item === undefined ? [] : [item]));
  }
  const { [name]: old, ...others } = isRecord(data) ? data : {};
  const entry = meant(isRecord(data) && Object.hasOwn(data, name) ? old : undefined, rest, value);
  return entry === undefined ? others : { ...others, [name]: entry };
}

/** A new value for a whole map or list, as changes of its entries, so that the others keep their comments and quotes. */
function piecemeal(old: Value | undefined, { path, value }: Change): Change[] | undefined {
  if (isRecord(old) && isRecord(value)) {
    const keys = Object.keys(value);
    const gone = Object.keys(old).filter((key) => !keys.includes(key));
    if (gone.length === Object.keys(old).length) return undefined;
    const set = keys.map((key, at) => ({ path: [...path, key], value: value[key], after: keys[at - 1] }));
    return [...gone.map((key) => ({ path: [...path, key] })), ...set];
  }
  if (!Array.isArray(old) || !Array.isArray(value) || old.length === 0 || value.length === 0) return undefined;
  if (value.length >= old.length) return value.map((item, at) => ({ path: [...path, at], value: item }));
  const removals: Change[] = [];
  let kept = 0;
  for (const item of old) {
    if (isSame(item, value[kept])) kept++;
    else removals.push({ path: [...path, kept] });
  }
  return kept === value.length ? removals : undefined;
}

/** One step towards the entry being written at its own path, and not behind an alias or a merge. None, if it is. */
function nearer(yaml: YamlText, { path, value }: Change, around: Surroundings): YamlText | undefined {
  const trail = yaml.trail(path);
  const [reached, node] = [path.slice(0, trail.length), trail.at(-1)?.node];
  const next = path.slice(0, trail.length + 1);
  if (trail.length < path.length && isAlias(node)) {
    if (!isRecord(dataAt(yaml, reached))) return withOwnValue(yaml, reached, around);
    const merge: Tree = new Map([[new Spelt(MERGE), new Spelt(`*${node.source}`)]]);
    return withEntry(yaml, reached, merge, undefined, around);
  }
  if (next.length < path.length && isBranch(dataAt(yaml, next))) return withOwnValue(yaml, next, around);
  const owner = path.slice(0, -1);
  if (value !== undefined || yaml.trail([...owner, MERGE]).length < path.length) return undefined;
  const isMerged = dataAt(withoutEntry(yaml, path, around), path) !== undefined;
  return isMerged ? writtenOut(yaml, { path: owner, isMerge: true }, around) : undefined;
}

/** One step towards no other entry sharing what is changed. `tried` is what the change gave as things are. */
function apart(yaml: YamlText, tried: YamlText, path: Path, around: Surroundings): YamlText | undefined {
  const trail = yaml.trail(path);
  const target = trail.length === path.length ? trail.at(-1) : undefined;
  const isInside = (node?: Node): boolean =>
    Boolean(node && target && startOf(node) >= target.start && startOf(node) < target.end);
  const depthOf = (node?: Node): number => trail.findIndex((each) => each.node === node) + 1;
  const shares = sharesIn(yaml).filter(({ anchored }) => isInside(anchored) || depthOf(anchored) > 0);
  const isHarmed = (at: Path): boolean => !isSame(dataAt(yaml, at), dataAt(tried, at));
  const share = shares.find((each) => isHarmed(each.path)) ?? shares[0];
  if (!share) return undefined;
  // A map that merges the changed one needs only the old value of that one key.
  const key = [...share.path, path[depthOf(share.anchored)]];
  const needsKey = share.isMerge && !isInside(share.anchored) && dataAt(yaml, key) !== undefined;
  if (needsKey && yaml.trail(key).length < key.length) return withOwnValue(yaml, key, around);
  return writtenOut(yaml, share, around);
}

function changed(start: YamlText, change: Change, around: Surroundings): YamlText {
  const { path, value, after } = change;
  const old = dataAt(start, path);
  if (isSame(old, value) && (typeof old === typeof value || path.length === 1)) return start;
  const node = start.trail(path)[path.length - 1]?.node;
  const isOneLine = isCollection(node) && start.lineEnd(startOf(node)) >= start.endOf(node);
  const parts = isCollection(node) && (isMap(node) || !isOneLine) ? piecemeal(old, change) : undefined;
  if (parts) return parts.reduce((yaml, part) => changed(yaml, part, around), start);
  const wanted = meant(start.data, path, value);
  // A list cannot have a gap.
  if (value !== undefined && valueAt(wanted, path) === undefined) refuseChange(path);
  for (let yaml: YamlText | undefined = start, last: string | undefined; yaml && yaml.plain !== last; ) {
    if (yaml !== start && !isSame(yaml.data, start.data)) break;
    last = yaml.plain;
    const closer: YamlText | undefined = nearer(yaml, change, around);
    if (closer) {
      yaml = closer;
      continue;
    }
    const tried: YamlText =
      value === undefined ? withoutEntry(yaml, path, around) : withEntry(yaml, path, treeOf(value), after, around);
    if (isSame(tried.data, wanted)) {
      const tidy = start.plain.includes("&") ? withoutIdleAnchors(start, tried) : tried;
      return isSame(tidy.data, wanted) ? tidy : tried;
    }
    yaml = apart(yaml, tried, path, around);
  }
  return refuseChange(path);
}

/**
 * Makes changes to a YAML text, one after the other. All else stays as it is, byte for byte. Each result is read back, and
 * refused unless it says what was meant. Where the lines of one entry are enough, a mistake in other lines is not noticed.
 */
export function applyChanges(text: string, changes: readonly Change[]): string {
  const indents = indentsOf(text);
  let latest: YamlText | undefined;
  const parsed = (each: string): YamlText => (latest?.original === each ? latest : new YamlText(each));
  return changes.reduce((current, change) => {
    if (change.path.length === 0 || UNREADABLE.test(JSON.stringify(change))) refuseChange(change.path);
    const excerpt = excerptFor(current, change.path, change.after, change.value === undefined);
    const part = excerpt && parsed(excerpt.text);
    if (excerpt && part?.data !== undefined) {
      latest = changed(part, change, { indents, skipped: excerpt.skipped });
      const whole = excerpt.putBack(latest.original);
      if (whole !== undefined) return whole;
    }
    const yaml = parsed(current);
    if (yaml.data === undefined) refuse(BROKEN_YAML);
    latest = changed(yaml, change, { indents, skipped: "" });
    return latest.original;
  }, text);
}
