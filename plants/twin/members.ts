import type { Line } from "../../engine/signals/signal.ts";
import { refuse } from "../../engine/simulation/diagnostic.ts";
import { didYouMean, listOf, quote } from "../../engine/simulation/wording.ts";
import { EVERY_KIND, type MemberKind, namesOf } from "../components/definition/component.ts";
import { TRAVEL } from "../components/moves/move.ts";
import type { Reading } from "../expression/evaluation.ts";
import type { Component } from "./component.ts";
import type { Plant } from "./plant.ts";

export const SETTABLE_KINDS: readonly MemberKind[] = ["controls", "dials", "faults", "inputs", "analogInputs"];

/** What `component.name` stands for. */
export interface Member {
  component: Component;
  kind: MemberKind;
  name: string;
}

/** Finds `component.name` among some kinds of member. `noun` is what a message calls those kinds. */
export function findMember(plant: Plant, text: string, kinds: readonly MemberKind[], noun: string): Member {
  const dot = text.includes(".") ? text.indexOf(".") : text.length;
  const component = plant.component(text.slice(0, dot));
  const name = text.slice(dot + 1);
  const kindOf = (among: readonly MemberKind[]) =>
    among.find((each) => namesOf(component.spec.definition, [each]).includes(name));
  const kind = kindOf(kinds);
  if (kind) return { component, kind, name };

  const { spec } = component;
  const names = namesOf(component.spec.definition, kinds).map((each) => `${spec.name}.${each}`);
  const remedy = names.length > 0 ? `Use ${listOf(names)}.` : `A ${spec.definition.type} has none.`;
  const other = kindOf(EVERY_KIND);
  if (other)
    refuse(
      `${text} is one of the ${other === "analogInputs" ? "analog inputs" : other} of ${spec.name}, where ${noun} is needed. ${remedy}`,
    );
  const cause = name
    ? `${quote(name)} is not ${noun} of ${spec.name}.`
    : `${spec.name} is a whole component, where ${noun} is needed.`;
  return refuse(`${cause} ${didYouMean(name, namesOf(component.spec.definition, kinds))}${remedy}`);
}

/** The line behind a member that is on or off. */
export function lineOf({ component: { inputs, outputs, switches }, kind, name }: Member): Line | undefined {
  if (kind === "controls" || kind === "faults") return switches[name];
  return kind === "inputs" ? inputs[name] : kind === "outputs" ? outputs[name] : undefined;
}

export function readingOfLine(line: Line): Reading {
  return { read: () => (line.on ? 1 : 0), bit: true };
}

export function readingOf(member: Member): Reading {
  const line = lineOf(member);
  if (line) return readingOfLine(line);
  const { component, kind, name } = member;
  const { probes, dials, analogInputs } = component.spec.definition;
  const level = component.levels[name];
  if (kind === "analogInputs") {
    const unit = level.shownIn ?? analogInputs?.[name].units[0];
    // Milliamperes must never pass for volts.
    return { read: () => ((level.unit ?? unit) === unit ? level.value : Number.NaN), bit: false, unit };
  }
  const probe = component.behaviour.probes?.[name] ?? (() => level.value);
  const declared = (kind === "dials" ? dials : probes)?.[name].unit;
  const unit = declared === TRAVEL ? component.behaviour.ports?.meter?.drive.train.unit : declared;
  return { read: () => Number(probe()), bit: unit === "bit", unit: unit === "bit" ? undefined : unit };
}
