import { looksLikeAddress } from "../../../engine/devices/address.ts";
import { InputError, locate, refuse } from "../../../engine/simulation/diagnostic.ts";
import { didYouMean, quote } from "../../../engine/simulation/wording.ts";
import { readQuantity } from "../../expression/units.ts";
import { MAIN_PLC, type TwinSpec } from "../../twin/spec.ts";
import { componentHandle, tidy, withUnit } from "./component-settings.ts";
import { type Handle, programHandle } from "./program-settings.ts";
import type { Variation } from "./tuning-spec.ts";

const MOST_VALUES = 10_000;
/** A range without `by` gets a round increment that gives it at least so many values. */
const FEWEST_INCREMENTS = 100;

/** Something of a twin that can take several values. */
export interface Setting extends Handle {
  name: string;
  unit: string;
  /** Rising. */
  values: number[];
}

export { withUnit };

function numberIn(text: string, unit: string): number {
  if (unit) return text.trim() === "0" ? 0 : readQuantity(text, [unit]).value;
  const value = Number(text.trim().replace(/^k/i, "") || Number.NaN);
  return Number.isFinite(value) ? value : refuse(`${quote(text)} is not a plain number. Write a number such as 250.`);
}

function roundIncrement(span: number): number {
  let increment = 1e9;
  while (increment * FEWEST_INCREMENTS > span) increment /= 10;
  return tidy(increment);
}

function valuesOf({ range }: Variation, unit: string, takes: (value: number) => boolean): number[] {
  if ("values" in range) return [...new Set(range.values.map((text) => numberIn(text, unit)))].sort((a, b) => a - b);
  const [from, to] = [numberIn(range.from, unit), numberIn(range.to, unit)];
  if (to <= from) refuse(`The range from ${range.from} to ${range.to} is empty. Set to higher than from.`);
  const round = roundIncrement(to - from);
  const by =
    range.by === undefined ? (takes(tidy(from + round)) ? round : Math.max(1, round)) : numberIn(range.by, unit);
  const count = Math.ceil(tidy((to - from) / by));
  if (!(by > 0 && count < MOST_VALUES))
    refuse(`by: ${range.by} must be above 0, and give at most ${MOST_VALUES} values. Make it larger.`);
  return [...Array.from({ length: count }, (_, at) => tidy(from + at * by)), to];
}

function handleFor(spec: TwinSpec, variation: Variation, written: string[]): Handle & { unit: string } {
  const { name, instruction, plc = MAIN_PLC } = variation;
  const [owner, member] = instruction !== undefined || !name.includes(".") ? [plc, name] : name.split(/\.(.*)/);
  const component = spec.components.find((each) => each.name === owner);
  if (component) {
    const last = written.findLast((text) => text.trim() !== "0") ?? "0";
    const { value, unit } = Number.isNaN(Number(last)) ? readQuantity(last, []) : { value: Number(last), unit: "" };
    return { ...componentHandle(spec, component, member, unit, value), unit };
  }
  const at = spec.plcs.findIndex((each) => each.name === owner);
  const owners = [...spec.plcs, ...spec.components].map((each) => each.name);
  if (at < 0 && !looksLikeAddress(name))
    refuse(`There is no component or PLC ${quote(owner)}. ${didYouMean(owner, owners)}Use a name from the twin file.`);
  return { ...programHandle(spec, Math.max(0, at), at < 0 ? name : member, variation), unit: "" };
}

/** Finds what a variation names, and makes sure that it can take each of its values. */
export function settingOf(spec: TwinSpec, variation: Variation): Setting {
  return locate(variation.source, () => {
    const { name, range } = variation;
    const handle = handleFor(spec, variation, "values" in range ? range.values : [range.from, range.to]);
    const takes = (value: number): boolean => {
      try {
        return Boolean(handle.apply(spec, value));
      } catch (error) {
        if (error instanceof InputError) return false;
        throw error;
      }
    };
    const values = valuesOf(variation, handle.unit, takes);
    for (const value of "values" in range ? values : [values[0], values[1], values[values.length - 1]])
      handle.apply(spec, value);
    return { ...handle, name, values };
  });
}

export function withSettings(spec: TwinSpec, settings: readonly Setting[], values: readonly number[]): TwinSpec {
  return values.reduce((changed, value, at) => settings[at].apply(changed, value), spec);
}

/** One from each list, in every way. */
export function combinations<T>(lists: readonly (readonly T[])[]): T[][] {
  return lists.reduce<T[][]>((all, list) => all.flatMap((head) => list.map((item) => [...head, item])), [[]]);
}

export function describeValues(settings: readonly Pick<Setting, "name" | "unit">[], values: readonly number[]): string {
  return values.map((value, at) => `${settings[at].name} = ${withUnit(value, settings[at].unit)}`).join(", ");
}
