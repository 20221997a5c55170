import { refuse } from "../../engine/simulation/diagnostic.ts";
import { fromSeconds, LONGEST_RUN, type Nanoseconds } from "../../engine/simulation/time.ts";
import { listOf, plainText, quote } from "../../engine/simulation/wording.ts";

/** Powers of length, time, mass and rotation. */
export type Dimension = readonly [number, number, number, number];

export const PLAIN: Dimension = [0, 0, 0, 0];

export interface Unit {
  dimension: Dimension;
  /** Its size in millimetres, seconds, kilograms and revolutions. */
  factor: number;
}

// biome-ignore format: a table
export const QUANTITIES: readonly [noun: string, Dimension, factors: Record<string, number>][] = [
  ["a length",           [1, 0, 0, 0],  { mm: 1, um: 1e-3, cm: 10, m: 1000, in: 25.4 }],
  ["a time",             [0, 1, 0, 0],  { s: 1, ms: 1e-3, us: 1e-6, min: 60, h: 3600 }],
  ["a mass",             [0, 0, 1, 0],  { kg: 1, g: 1e-3 }],
  ["an angle",           [0, 0, 0, 1],  { rev: 1, deg: 1 / 360 }],
  ["a speed",            [1, -1, 0, 0], { "mm/s": 1, "m/s": 1000, "mm/min": 1 / 60, "m/min": 1000 / 60 }],
  ["a rate",             [0, -1, 0, 0], { "1/s": 1, "rad/s": 1, Hz: 1, kHz: 1000 }],
  ["a rotational speed", [0, -1, 0, 1], { rpm: 1 / 60, "r/min": 1 / 60, "rev/s": 1 }],
  ["a torque",           [2, -2, 1, 0], { Nm: 1e6 }],
  ["an inertia",         [2, 0, 1, 0],  { kgcm2: 100, kgm2: 1e6 }],
];

const LONGEST_QUANTITY = 100;

const UNITS = new Map(
  QUANTITIES.flatMap(([, dimension, factors]) =>
    Object.entries(factors).map(([name, factor]): [string, Unit] => [name, { dimension, factor }]),
  ),
);

/** Also takes the spellings of data sheets: µm, N·m, kg·cm², 90°. */
export function findUnit(name: string): Unit | undefined {
  return UNITS.get(name.normalize("NFKC").replace(/^μ/, "u").replace(/[·.^]/g, "").replace("°", "deg"));
}

export function unitNamed(name: string): Unit {
  const unit = findUnit(name);
  if (!unit) throw new TypeError(`There is no unit ${name}`);
  return unit;
}

export function sameDimension(a: Dimension, b: Dimension): boolean {
  return a.every((power, at) => power === b[at]);
}

/** Such as "a length", with the units that it may be given in. */
export function describeDimension(dimension: Dimension): { noun: string; units: string[] } {
  const quantity = QUANTITIES.find(([, each]) => sameDimension(each, dimension));
  if (quantity) return { noun: quantity[0], units: Object.keys(quantity[2]) };
  return { noun: sameDimension(dimension, PLAIN) ? "a plain number" : "a mix of units", units: [] };
}

/** Reads "0.6 m" as a number of `wanted` units. */
export function parseQuantity(written: string, wanted: string): number {
  const target = unitNamed(wanted);
  const { noun, units } = describeDimension(target.dimension);
  const text = plainText(written).trim();
  const match = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(.*)$/is.exec(text.length > LONGEST_QUANTITY ? "" : text);
  if (!match) refuse(`${quote(written)} is not ${noun}. Write a number and a unit, such as 10 ${wanted}.`);
  const [, digits, name] = match;
  if (name === "") refuse(`${digits} has no unit. Write ${digits} ${wanted}, if that is what you mean.`);
  if (/^,\d/.test(name))
    refuse(`${quote(written)} has a comma in its number. Write decimals with a point, and no thousands mark.`);
  const unit = findUnit(name);
  if (!unit) refuse(`${quote(name)} is not a known unit. For ${noun}, use ${listOf(units)}.`);
  if (!sameDimension(unit.dimension, target.dimension)) {
    refuse(
      `${quote(written)} is ${describeDimension(unit.dimension).noun}, where ${noun} is needed. Use ${listOf(units)}.`,
    );
  }
  const value = unit === target ? Number(digits) : (Number(digits) * unit.factor) / target.factor;
  if (!Number.isFinite(value)) refuse(`${quote(written)} is too large. Use a smaller number.`);
  return value;
}

export function parseDuration(written: string): Nanoseconds {
  const duration = fromSeconds(parseQuantity(written, "s"));
  if (duration < 0 || duration > LONGEST_RUN)
    refuse(`${quote(written)} is out of range. Use a time from 0 s to 2400 h.`);
  return duration;
}
