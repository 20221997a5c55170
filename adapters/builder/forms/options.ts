import type { Sketch, SketchComponent } from "../sketch.ts";
import type { Control, Field } from "../types/fields.ts";
import { listIn, textIn, valueAt } from "./values.ts";

// What the lists of a component's form offer.

type LinkControl = Extract<Control, { kind: "link" }>;

const hasEnds = ({ track }: SketchComponent): boolean => track !== undefined && track.max < Infinity;
const isStraight = ({ lane }: SketchComponent): boolean => !lane?.bend;
const isDriven = (host: SketchComponent): boolean => hasEnds(host) && !host.ports.includes("vessel");

/** Whether it turns a shaft to move a ram, whose place is in mm. */
export const hasRam = ({ type }: SketchComponent): boolean => type === "crank" || type === "cam";

/** What a type asks of the component that it is `on`, beside the port. */
const HOSTS: Record<string, (host: SketchComponent) => boolean> = {
  "proximity-sensor": hasEnds,
  "limit-switch": hasEnds,
  "cam-switch": ({ track }) => track?.unit === "deg",
  counterweight: isDriven,
  "process-force": (host) => isDriven(host) || hasRam(host),
  guide: isStraight,
  diverter: isStraight,
};

export const componentNamed = ({ components }: Sketch, name: string | undefined): SketchComponent | undefined =>
  components.find((each) => each.name === name);

/** As they are written: a link with a mistake counts too, since it holds once that is fixed. */
function linksOf({ type, written }: SketchComponent, { forms }: Sketch): { other: string; takes?: string }[] {
  return (forms[type]?.fields ?? []).flatMap(({ name, control, usual }) => {
    const other = textIn(written[name] ?? usual);
    return control.kind === "link" && other ? [{ other, takes: control.takes }] : [];
  });
}

/** It, and all that need it. A link to one of them would make a circle. */
function dependantsOf(name: string, sketch: Sketch): Set<string> {
  const links = sketch.components.map((each) => [each.name, linksOf(each, sketch)] as const);
  const found = new Set([name]);
  for (const needed of found)
    for (const [each, own] of links) if (own.some(({ other }) => other === needed)) found.add(each);
  return found;
}

export function linkTargets(
  component: SketchComponent,
  field: Field,
  { port, takes }: LinkControl,
  sketch: Sketch,
): string[] {
  const others = sketch.components.filter(({ name }) => name !== component.name);
  const taken = others.flatMap((each) => linksOf(each, sketch)).filter((link) => takes && link.takes === takes);
  const isFree = (name: string): boolean => !taken.some(({ other }) => other === name);
  if (port === "plc") return sketch.plcs.map(({ name }) => name).filter(isFree);
  const circle = dependantsOf(component.name, sketch);
  const suits = (other: SketchComponent): boolean => {
    if (field.name === "mount") return other.place === "floor" && Object.hasOwn(sketch.forms, other.type);
    if (field.name === "after" && others.some(({ written }) => written.after === other.name)) return false;
    return other.ports.includes(port) && (field.name !== "on" || (HOSTS[component.type]?.(other) ?? true));
  };
  return others
    .filter((other) => suits(other) && isFree(other.name) && !circle.has(other.name))
    .map(({ name }) => name);
}

export function visibleTo({ name }: SketchComponent, { components, forms }: Sketch): string[] {
  const solid = components.filter(({ type, place }) => place === "floor" && forms[type]?.isSolid);
  return solid.map((each) => each.name).filter((other) => other !== name);
}

/** The names of the kinds of part that a source feeds. */
export function kindsIn(written: SketchComponent["written"], { forms }: Sketch): string[] {
  const usual = forms["part-source"]?.fields.find(({ name }) => name === "parts")?.usual;
  return listIn(written.parts ?? usual).flatMap((part) => textIn(valueAt(part, "name")) ?? []);
}

export function kindsFedBy(components: readonly SketchComponent[], sketch: Sketch): string[] {
  const sources = components.filter(({ type }) => type === "part-source");
  return [...new Set(sources.flatMap(({ written }) => kindsIn(written, sketch)))];
}
