import type { Body } from "../../../plants/twin/scene/scene.ts";
import { applyChanges } from "../../yaml/changes.ts";
import { lengths } from "../measures.ts";
import type { Sketch } from "../sketch.ts";

// A large twin takes a while to sketch. Meanwhile the picture gets the few components that an edit has changed, sketched alone.

/** A twin with fewer components is sketched as quickly as a part of it. */
const FEWEST = 25;

export interface Part {
  /** A twin file with only what is needed to draw `names`. */
  text: string;
  /** The components that look different now, or are gone. */
  names: string[];
}

/** A twin file cut up by its lines. Undefined for one with anchors, or whose components do not begin lines of their own. */
function piecesOf(text: string): { head: string; entries: Map<string, string> } | undefined {
  const sections = text.split(/^(?=[^\s#-])/m);
  const body = sections.find((section) => /^components:\s/.test(section))?.replace(/^.*\n/, "") ?? "";
  const [, indent] = /^( +)[^\s#]/m.exec(body) ?? [];
  if (indent === undefined || /[\s[{,][&*]\w/.test(text)) return undefined;
  const lines = body.split(new RegExp(`^(?=${indent}[^\\s#])`, "m"));
  return {
    head: sections.filter((section) => /^(version|plcs?|modules):/.test(section)).join("\n"),
    entries: new Map(lines.map((entry) => [/^ *([^\s:#]*)/.exec(entry)?.[1] ?? "", `${entry}\n`])),
  };
}

/** What to sketch for the change from the text of a sketch to another. `moved` are mechanisms that were jogged since. */
export function partOf(sketch: Sketch, before: string, after: string, moved: readonly string[]): Part | undefined {
  const [was, is] = sketch.components.length < FEWEST ? [] : [before, after].map(piecesOf);
  if (!was || !is || was.head !== is.head) return undefined;
  const differs = (name: string): boolean => was.entries.get(name)?.trim() !== is.entries.get(name)?.trim();
  const names = new Set([...[...was.entries.keys(), ...is.entries.keys()].filter(differs), ...moved]);
  for (const name of names)
    for (const each of sketch.components) if (each.host === name || each.links.drives === name) names.add(each.name);
  const needed = new Set([...names].filter((name) => is.entries.has(name)));
  for (const name of needed)
    for (const word of is.entries.get(name)?.match(/[\p{L}\p{N}_]+/gu) ?? [])
      if (is.entries.has(word)) needed.add(word);
  if (names.size === 0 || needed.size > sketch.components.length / 2) return undefined;
  // What stands in a row would be in another one without the components before it.
  const rows = sketch.components.filter(
    ({ name, place, host, written }) =>
      needed.has(name) &&
      place === "floor" &&
      !host &&
      !written.at &&
      !/\b(at|on|after|through|mount):/.test(is.entries.get(name) ?? ""),
  );
  const text = applyChanges(
    `${is.head}\ncomponents:\n${[...needed].map((name) => is.entries.get(name)).join("")}`,
    rows.map(({ name, frame }) => ({ path: ["components", name, "at"], value: lengths(frame.at) })),
  );
  return { text, names: [...names] };
}

/** A sketch with the sketch of a part in its picture. Its mistakes, overlaps, panel and cabinet are still the old ones. */
export function withPart(whole: Sketch, part: Sketch, { names }: Part): Sketch {
  const inMachine = ({ components }: Sketch): ((body: Body) => boolean) => {
    const standing = components.filter(({ name, place }) => place === "floor" && names.includes(name));
    return ({ name, solids }) =>
      names.includes(name) && (standing.some((each) => each.name === name) || solids.some(({ atShaft }) => atShaft));
  };
  const [old, added] = [whole.posture.moment, part.posture.moment];
  const shifted = (body: Body): Body => ({
    ...body,
    poseSlot: body.poseSlot === undefined ? undefined : body.poseSlot + old.poses.length,
    joints: Object.fromEntries(
      Object.entries(body.joints).map(([name, joint]) => [name, { ...joint, slot: joint.slot + old.values.length }]),
    ),
    members: Object.fromEntries(Object.entries(body.members).map(([name, slot]) => [name, slot + old.values.length])),
  });
  const isReplaced = inMachine(whole);
  const bodies = [
    ...whole.scene.bodies.filter((body) => !isReplaced(body)),
    ...part.scene.bodies.filter(inMachine(part)).map(shifted),
  ];
  const moment = { parts: [], values: [...old.values, ...added.values], poses: [...old.poses, ...added.poses] };
  return {
    ...whole,
    components: [
      ...whole.components.filter(({ name }) => !names.includes(name)),
      ...part.components.filter(({ name }) => names.includes(name)),
    ],
    scene: { ...whole.scene, bodies },
    posture: { ...whole.posture, moment },
    looks: { ...whole.looks, ...part.looks },
  };
}
