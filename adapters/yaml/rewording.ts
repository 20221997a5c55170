import { isCollection, isScalar, type Node } from "yaml";
import { refuse } from "../../engine/simulation/diagnostic.ts";
import { dataAt, sharesIn, withoutIdleAnchors, writtenOut } from "./sharing.ts";
import type { Path } from "./splices.ts";
import { isBlockText } from "./typing.ts";
import { indentsOf, spell, type Value } from "./writing.ts";
import { isBranch, isSame, MERGE, type Splice, startOf, YamlText } from "./yaml-text.ts";

/** The new text for the key or the single value at a path. The path has the old keys. */
export type Rewording = (text: string, path: Path, isKey: boolean) => string;

export function rewordedData(data: Value, reword: Rewording, path: Path = []): Value {
  if (!isBranch(data)) return reword(data, path, false);
  if (Array.isArray(data)) return data.map((item, at) => rewordedData(item, reword, [...path, at]));
  return Object.fromEntries(
    Object.entries(data).map(([key, each]) => [
      reword(key, [...path, key], true),
      rewordedData(each, reword, [...path, key]),
    ]),
  );
}

function splicesFor(yaml: YamlText, reword: Rewording, keepsLines: boolean): Splice[] {
  const respelt = (node: Node | undefined, path: Path, isKey: boolean, inFlow: boolean): Splice[] => {
    if (!isScalar(node) || typeof node.value === "symbol") return [];
    const old = typeof node.value === "string" ? node.value : (node.source ?? "");
    const text = reword(old, path, isKey);
    if (text === old) return [];
    const [from, to] = [startOf(node), yaml.endOf(node)];
    const source = yaml.plain.slice(from, to);
    if (keepsLines && source.includes("\n")) return [{ from, to, text: reword(source, path, isKey) }];
    const spelt = spell(text, inFlow, isBlockText(node) ? undefined : /^["']/.exec(source)?.[0]);
    // A value that stands in a column stays there.
    const gap = isKey ? /^: {2,}(?=\S)/.exec(yaml.restOfLine(to))?.[0] : undefined;
    if (!gap) return [{ from, to, text: spelt }];
    return [{ from, to: to + gap.length, text: `${spelt}: `.padEnd(source.length + gap.length) }];
  };
  const within = (node: Node | undefined, path: Path, inFlow: boolean, isMerged = false): Splice[] => {
    if (!isCollection(node)) return respelt(node, path, false, inFlow);
    return yaml.entriesOf(node).flatMap(({ name, key, node: value }) => {
      const flow = Boolean(node.flow);
      if (name === MERGE || (isMerged && !key)) return within(value, path, flow, true);
      return [...respelt(key, [...path, name], true, flow), ...within(value, [...path, name], flow)];
    });
  };
  return within(yaml.document.contents ?? undefined, [], false);
}

/** Changes keys and single values where they stand, all at once. An anchor and its aliases change together if they can. */
export function reworded(start: YamlText, reword: Rewording, file: string): string {
  const wanted = rewordedData(start.data ?? "", reword);
  const around = { indents: indentsOf(start.original), skipped: "" };
  for (let yaml = start; isSame(yaml.data, start.data); ) {
    let tried = yaml;
    for (const keepsLines of [true, false]) {
      tried = new YamlText(yaml.spliced(splicesFor(yaml, reword, keepsLines)));
      if (isSame(tried.data, wanted)) return (yaml === start ? tried : withoutIdleAnchors(start, tried)).original;
    }
    const renamed = (path: Path): Path =>
      path.map((name, at) => (typeof name === "string" ? reword(name, path.slice(0, at + 1), true) : name));
    const isWrong = (path: Path): boolean =>
      !isSame(dataAt(tried, renamed(path)), rewordedData(dataAt(yaml, path) ?? "", reword, path));
    const share = sharesIn(yaml).find(({ path }) => isWrong(path));
    const next = share && writtenOut(yaml, share, around);
    if (!next || next.plain === yaml.plain) break;
    yaml = next;
  }
  return refuse(`${file} cannot be changed without damage to it. Change it as text.`);
}
