import { refuse } from "../../../engine/simulation/diagnostic.ts";
import { CATALOGUE } from "../../../plants/components/catalogue.ts";
import { matching } from "../../../plants/studies/rehearsal/common/fault-list.ts";
import type { Change } from "../../yaml/changes.ts";
import { recordOf, referencesIn, type TwinDocument } from "./references.ts";

// A pattern such as k*.welded names components by their spelling, so a new name can fall out of it, or into it.

/** The faults of a built-in component and of its wires, each with a dot before it. */
function faultsOf({ data }: TwinDocument, name: string): string[] | undefined {
  const definition = CATALOGUE.find(({ type }) => type === recordOf(recordOf(data.components)[name]).type);
  if (!definition) return undefined;
  const inputs = Object.keys(definition.inputs ?? {}).filter((input) => `${name}.${input}` in recordOf(data.wiring));
  const ofWires = inputs.flatMap((input) => [`${input}.broken`, `${input}.shorted`]);
  return [...Object.keys(definition.faults ?? {}), ...ofWires].map((fault) => `.${fault}`);
}

/** What a pattern could fit after a name, for where the real members are not known. */
function endingsOf(pattern: string): string[] {
  const letters = pattern.replaceAll("*", "");
  return Array.from({ length: letters.length + 1 }, (_, at) => `.${letters.slice(at).replace(/^\./, "")}`);
}

/** Names beside each pattern of a rehearsal what it would no longer fit. It refuses where that cannot keep the meaning. */
export function patternChanges(twin: TwinDocument, study: TwinDocument, from: string, to: string): Change[] {
  const patterns = referencesIn(study).filter(({ role, text }) => role === "pattern" && /^[^.]*\*/.test(text));
  const others = Object.keys(recordOf(twin.data.components)).filter((name) => name !== from);
  const [changes, removals]: Change[][] = [[], []];
  const lists = new Map<string, number>();
  for (const { path, text, isKey } of patterns) {
    const isSearch = path[0] === "search";
    const faults = isSearch ? undefined : faultsOf(twin, from);
    const fits = (name: string, member: string): boolean =>
      [text, ...(isSearch ? [`${text}.*`] : [])].some((each) => matching([name + member], each).length > 0);
    const changed = (faults ?? endingsOf(text)).filter((member) => fits(from, member) !== fits(to, member));
    if (changed.length === 0) continue;
    const isGain = changed.some((member) => fits(to, member));
    if (!faults || isGain)
      refuse(
        `${study.path} has the pattern ${text}, which ${isGain ? `would also fit ${to}` : `fits ${from} but not ${to}`}. Choose another name, or write whole names in place of that pattern.`,
      );
    const parent = path.slice(0, -1);
    for (const member of changed) {
      const count = lists.get(String(parent)) ?? Object.keys(study.data[parent[0]]).length;
      lists.set(String(parent), count + 1);
      const reason = recordOf(study.data.exclude)[text];
      changes.push(
        isKey
          ? { path: [...parent, to + member], value: reason, after: text }
          : { path: [...parent, count], value: to + member },
      );
    }
    // A pattern that fits nothing is a mistake.
    const fitsOther = others.some((name) => (faultsOf(twin, name) ?? endingsOf(text)).some((each) => fits(name, each)));
    const terminals = Object.entries(recordOf(twin.data.wiring)).flatMap(([input, expression]) => [
      ...(/(?:^|\.)X\d+$/i.test(input) ? [`${input}.broken`, `${input}.shorted`] : []),
      ...(String(expression).match(/(?:\w+\.)?\bY\d+\b/gi) ?? []).flatMap((y) => [`${y}.stuckOn`, `${y}.stuckOff`]),
    ]);
    const padded = terminals.map((name) =>
      name.replace(/\b([XY])(\d+)(?=\.\w+$)/i, (_, side, number) => side.toUpperCase() + number.padStart(3, "0")),
    );
    if (!fitsOther && matching(padded, text).length === 0) removals.unshift({ path });
  }
  return [...changes, ...removals];
}
