import type { Line } from "../../engine/signals/signal.ts";
import { refuse } from "../../engine/simulation/diagnostic.ts";
import { didYouMean, listOf, quote } from "../../engine/simulation/wording.ts";
import type { Reading } from "../expression/evaluation.ts";
import type { Component, Plant } from "./plant.ts";

export type MemberKind = "inputs" | "outputs" | "probes" | "controls" | "faults";

export const EVERY_KIND: readonly MemberKind[] = ["outputs", "probes", "inputs", "controls", "faults"];

/** What `component.name` stands for. */
export interface Member {
  component: Component;
  kind: MemberKind;
  name: string;
}

export function namesOf(component: Component, kinds: readonly MemberKind[]): string[] {
  return kinds.flatMap((kind) => Object.keys(component.spec.definition[kind] ?? {}));
}

/** Finds `component.name` among some kinds of member. `noun` is what a message calls those kinds. */
export function findMember(plant: Plant, text: string, kinds: readonly MemberKind[], noun: string): Member {
  const dot = text.includes(".") ? text.indexOf(".") : text.length;
  const component = plant.component(text.slice(0, dot));
  const name = text.slice(dot + 1);
  const kindOf = (among: readonly MemberKind[]) => among.find((each) => namesOf(component, [each]).includes(name));
  const kind = kindOf(kinds);
  if (kind) return { component, kind, name };

  const { spec } = component;
  const names = namesOf(component, kinds).map((each) => `${spec.name}.${each}`);
  const remedy = names.length > 0 ? `Use ${listOf(names)}.` : `A ${spec.definition.type} has none.`;
  const other = kindOf(EVERY_KIND);
  if (other) refuse(`${text} is one of the ${other} of ${spec.name}, where ${noun} is needed. ${remedy}`);
  const cause = name
    ? `${quote(name)} is not ${noun} of ${spec.name}.`
    : `${spec.name} is a whole component, where ${noun} is needed.`;
  return refuse(`${cause} ${didYouMean(name, namesOf(component, kinds))}${remedy}`);
}

/** The line behind a member, unless it is a probe. */
export function lineOf({ component, kind, name }: Member): Line | undefined {
  if (kind === "probes") return undefined;
  return (kind === "inputs" ? component.inputs : kind === "outputs" ? component.outputs : component.switches)[name];
}

export function readingOfLine(line: Line): Reading {
  return { read: () => (line.on ? 1 : 0), bit: true };
}

export function readingOf(member: Member): Reading {
  const line = lineOf(member);
  if (line) return readingOfLine(line);
  const { component, name } = member;
  const probe = component.behaviour.probes?.[name];
  if (!probe) throw new TypeError(`${component.spec.definition.type} declares the probe ${name}, and does not give it`);
  const unit = component.spec.definition.probes?.[name].unit;
  return { read: () => Number(probe()), bit: unit === "bit", unit: unit === "bit" ? undefined : unit };
}
