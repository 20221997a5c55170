import { listOf, someOf } from "../../../engine/simulation/wording.ts";
import { shortOf } from "../io/names.ts";
import type { Sketch, SketchComponent } from "../sketch.ts";

// What an edit has done beside what was asked, as the sketches before it and after it show.

const MOST_NAMED = 8;

export const few = (names: readonly string[]): string => listOf(someOf(names, MOST_NAMED), "and");

function standsOnMistake(sketch: Sketch, { host }: SketchComponent, depth = 0): string | undefined {
  const { components, mistakes } = sketch;
  const under = depth < components.length ? components.find(({ name }) => name === host) : undefined;
  const isFaulty = mistakes.some(
    ({ path, severity }) => severity === "error" && path[0] === "components" && path[1] === host,
  );
  return isFaulty ? host : under && standsOnMistake(sketch, under, depth + 1);
}

/** Sentences for the notice of an edit. What `said` names already is left out. */
export function consequencesOf(before: Sketch, after: Sketch, said = ""): string[] {
  const named = said.split(/[^\p{L}\p{N}_.]+|\.(?:\s|$)/u);
  const wired = new Set(before.points.flatMap(({ name, wires }) => (wires.length > 0 ? name : [])));
  const unwired = after.points
    .flatMap(({ name, wires }) => (wires.length === 0 && wired.has(name) ? shortOf(name) : []))
    .filter((name) => !named.includes(name));
  const drivenIn = ({ components }: Sketch): unknown[] => components.map(({ written }) => written.drives);
  const [was, is] = [drivenIn(before), drivenIn(after)];
  const undriven = after.components.flatMap(({ name }) => (was.includes(name) && !is.includes(name) ? name : []));
  const freed = new Set(after.components.flatMap(({ name, host, written }) => (!host && written.at ? name : [])));
  const doubts = before.components.flatMap((component) => {
    const faulty = component.host && freed.has(component.name) && standsOnMistake(before, component);
    return faulty ? `${component.name} stays where it was drawn, but ${faulty} had a mistake. Check that place.` : [];
  });
  return [
    ...(unwired.length > 0 ? [`No longer wired: ${few(unwired)}.`] : []),
    ...(undriven.length > 0 ? [`No motor drives ${few(undriven)} now.`] : []),
    ...doubts,
  ];
}
