import { type Diagnostic, formatSource, inFileOrder, warningAt } from "../../engine/simulation/diagnostic.ts";
import { listOf, someOf } from "../../engine/simulation/wording.ts";
import type { Frame } from "../../plants/physics/mechanisms/frame.ts";
import { carries } from "../../plants/physics/mechanisms/joint.ts";
import { isPerson } from "../../plants/studies/tests/blind-spots.ts";
import type { Component } from "../../plants/twin/component.ts";
import type { Twin } from "../../plants/twin/twin.ts";

// What may be different in a twin that was written for version 1, now that it has version 2.

const MOST_NAMES = 6;
/** The parameters in which a twin of version 1 had to count what a mechanism carries, with their units. */
const OWN_MASS = { load: "kg", compliantLoad: "kg", inertia: "kgm2" };

const amount = (value: number, unit: string): string => `${Number(value.toPrecision(6))} ${unit}`;

function framesBelow(frame: Frame | undefined): Frame[] {
  return frame ? [frame, ...framesBelow(frame.parent)] : [];
}

/** For each component, the mechanisms that move it, from the nearest down. */
function carriersOf(components: readonly Component[]): Map<Component, Component[]> {
  const owners = new Map(components.map((each) => [each.frame, each]));
  const moverOf = ({ parent, joint }: Frame): Component | [] =>
    (parent && joint && carries(joint) && owners.get(parent)) || [];
  return new Map(components.map((each) => [each, framesBelow(each.frame).flatMap(moverOf)]));
}

function kilogramsOf({ spec, behaviour: { masses = [] } }: Component): number {
  return masses.reduce((sum, { kilograms }) => sum + kilograms, spec.kilograms ?? 0);
}

/** A component as a burden, unless it adds nothing. A rotary table has an inertia and no mass. */
function burdenText(component: Component): string | [] {
  const { spec, behaviour } = component;
  const kilograms = kilogramsOf(component);
  if (kilograms > 0) return `${spec.name} (${amount(kilograms, "kg")})`;
  return behaviour.masses?.some(({ inertia }) => inertia?.some(Boolean)) ? `the inertia of ${spec.name}` : [];
}

/** Whether something drives it, and so feels what it carries. A conveyor's built-in drive feels nothing. */
function feelsLoads({ behaviour: { joints = {}, ports } }: Component): boolean {
  const moves = Object.values(joints).some((joint) => carries(joint) || joint.kind === "surface");
  return moves && (ports?.shaft?.train.driven ?? true);
}

function doubleCounts(mechanism: Component, carried: readonly Component[], heaviestPart: number): Diagnostic[] {
  const { name, parameters, source } = mechanism.spec;
  const own = Object.entries(OWN_MASS).filter(([key]) => Number(parameters[key]) > 0);
  if (own.length === 0 || !feelsLoads(mechanism)) return [];
  const place = source(own[0][0]);
  const isDefault = formatSource(place) === formatSource(source());
  // Where a part will lie is known only in a run. A bare cylinder whose load nobody has entered cannot have a part in that load.
  const meetsParts = heaviestPart > 0 && (carried.length > 0 || !isDefault || mechanism.behaviour.ports?.shaft);
  const holders = carried.filter(({ spec }) => spec.definition.probes?.holding).map(({ spec }) => spec.name);
  const held = holders.length > 0 ? `, such as those that ${listOf(someOf(holders, MOST_NAMES))} holds` : "";
  const parts = `the parts of up to ${amount(heaviestPart, "kg")} that it carries or pushes${held}`;
  const added = [...someOf(carried.flatMap(burdenText), MOST_NAMES), ...(meetsParts ? [parts] : [])];
  if (added.length === 0) return [];
  const values = own.map(([key, unit]) => `${key} of ${amount(Number(parameters[key]), unit)}`);
  const message = `${name}: Its ${isDefault ? "default " : ""}${listOf(values, "and")} may now count something twice. The twin adds ${listOf(added, "and")}. Reduce ${listOf(own.map(([key]) => key))} by what it already includes of this.`;
  return [warningAt(place, message)];
}

function unknownMass(component: Component, [carrier]: readonly Component[]): Diagnostic[] {
  const { name, definition, parameters, kilograms, source } = component.spec;
  if (!carrier || definition.drawnOnly || kilograms !== undefined || parameters.mass) return [];
  const what = kilogramsOf(component) > 0 ? "The mass of its body, without the moving load," : "Its mass";
  const { name: host, parameters: ofHost } = carrier.spec;
  const share = `the ${"inertia" in ofHost && !("load" in ofHost) ? "inertia" : "load"} of ${host}`;
  return [
    warningAt(
      source(),
      `${name}: ${what} is not given, so it counts as 0 kg. Unless ${share} includes it, give ${name} a mass.`,
    ),
  ];
}

function seenPeople(components: readonly Component[]): Diagnostic[] {
  const namesOf = (some: Component[]): string[] =>
    someOf(
      some.map(({ spec }) => spec.name),
      MOST_NAMES,
    );
  const sensors = namesOf(components.filter(({ spec }) => "sees" in spec.definition.parameters));
  return (sensors.length > 0 ? components.filter(isPerson) : []).map(({ spec }) =>
    warningAt(
      spec.source(),
      `${spec.name}: This person can now be seen by ${listOf(sensors, "and")}. Check whether the person's way crosses a beam.`,
    ),
  );
}

/** `twin` is built as version 2. */
export function upgradeNotes({ plant: { components, world, overlaps } }: Twin): Diagnostic[] {
  const carriers = carriersOf(components);
  const heaviestPart = (world?.samples ?? []).reduce((most, { kilograms }) => Math.max(most, kilograms), 0);
  const ofMasses = [...carriers].flatMap(([component, below]) => {
    const carried = components.filter((each) => carriers.get(each)?.includes(component));
    return [...doubleCounts(component, carried, heaviestPart), ...unknownMass(component, below)];
  });
  return inFileOrder([...ofMasses, ...seenPeople(components), ...overlaps]);
}
