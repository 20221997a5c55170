import { refuse } from "../../../engine/simulation/diagnostic.ts";
import { readQuantity } from "../../expression/units.ts";
import type { Surroundings } from "../definition/component.ts";
import { type Limits, written } from "../definition/parameters.ts";

// Parameters whose unit depends on whether a mechanism slides or turns.

/** A plain 0 has no unit, and fits either. */
export interface TravelMeasure {
  value: number;
  unit?: string;
}

const POSITIONS: Record<string, Limits> = { mm: [0, 50_000], deg: [-3600, 3600] };

/** A number of any of the kinds in `limits`, which has the range of each by its unit. */
export function travelMeasure(limits = POSITIONS) {
  const units = Object.keys(limits);
  return written(
    (text): TravelMeasure => {
      if (text === "0") return { value: 0 };
      const { value, unit } = readQuantity(text, units);
      const [least, most] = limits[unit];
      if (value < least || value > most) refuse(`${text} is out of range. Use ${least} ${unit} to ${most} ${unit}.`);
      return { value, unit };
    },
    `10 ${units[0]}`,
    limits,
  );
}

type Numbers<From, Name extends keyof From> = {
  [Each in Name]: undefined extends From[Each] ? number | undefined : number;
};

/** The values of some parameters, which must all be in `unit`. */
export function measuredIn<Name extends string, From extends { [Each in Name]?: TravelMeasure }>(
  unit: string,
  parameters: From,
  names: readonly Name[],
  reject: Surroundings["reject"],
): Numbers<From, Name> {
  const motion = unit === "deg" || unit === "Nm" ? "turns" : "moves in a straight line";
  const wrong = names.find((name) => (parameters[name]?.unit ?? unit) !== unit);
  if (wrong) reject(wrong, `This mechanism ${motion}. Write the value in ${unit}.`);
  return Object.fromEntries(names.map((name) => [name, parameters[name]?.value])) as Numbers<From, Name>;
}
