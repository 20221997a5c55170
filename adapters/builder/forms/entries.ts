import { freeName } from "../edit.ts";
import type { Field, FormValue } from "../types/fields.ts";
import { inUnit } from "./typing.ts";
import { listIn, mapIn, valueAt } from "./values.ts";

// What a new entry of a list or a map starts as. It is sound as it comes.

const PART_SIZE = ["200 mm", "150 mm", "100 mm"];
/** Unlike each other, so that a new kind of part can be told from the rest. */
const PART_COLOURS = ["blue", "red", "green", "yellow", "white", "black"];
const SPEED_STEP = 100;

const textsIn = (value: FormValue): string[] =>
  typeof value === "string" ? [value] : Object.values(value).flatMap(textsIn);

/** The first from `example` on that is not in use, even as the upper half of a 32-bit value. */
function freeDevice(example: string, used: readonly string[]): string {
  const [letter, taken] = [example[0], used.map((each) => each.toUpperCase())];
  const isUsed = (number: number): boolean =>
    taken.some(
      (each) =>
        each.split(":")[0] === `${letter}${number}` ||
        (each.startsWith(`${letter}${number - 1}:`) && each.endsWith("32")),
    );
  let number = Number(example.slice(1));
  while (isUsed(number)) number++;
  return `${letter}${number}`;
}

/** `used` are the texts that its form has so far. */
export function firstValue({ control, usual, label }: Field, used: readonly string[]): FormValue {
  if (usual !== undefined) return usual;
  switch (control.kind) {
    case "number": {
      const [unit = ""] = control.units;
      const [least, most] = control.limits[unit] ?? [0, 1];
      return `${Math.max(least, Math.min(most, 1))} ${unit}`.trim();
    }
    case "text":
      if (control.holds === "device") return freeDevice(control.example ?? "D0", used);
      return freeName(label.toLowerCase().replace(/\W+/g, "_"), used);
    case "choice":
      return control.options.find(({ value }) => !used.includes(value))?.value ?? control.options[0]?.value ?? "";
    case "row":
      return control.fields.map((field) => firstValue(field, used));
    case "list": {
      const items: FormValue[] = [];
      while (items.length < control.least) items.push(firstValue(control.item, [...used, ...textsIn(items)]));
      return items;
    }
    case "group": {
      const entries = control.fields
        .filter(({ required }) => required)
        .map((field) => [field.name, firstValue(field, used)]);
      return control.short ? entries[0][1] : Object.fromEntries(entries);
    }
    default:
      return control.kind === "map" ? {} : "";
  }
}

/** The rows of a curve rise by their first number. The new one comes last if there is room. */
function withRow(name: string, rows: FormValue[], unit: string): FormValue[] | undefined {
  const firsts = rows.map((row) => inUnit(valueAt(row, "0"), unit));
  if (rows.length === 0 || firsts.some(Number.isNaN)) return undefined;
  const ends = [...firsts.slice(1), name === "profile" ? 360 : (firsts.at(-1) ?? 0) + 2 * SPEED_STEP];
  const gaps = firsts.map((first, at) => ends[at] - first);
  const at = (gaps.at(-1) ?? 0) >= 2 ? rows.length - 1 : gaps.indexOf(Math.max(...gaps));
  const middle = Number((firsts[at] + gaps[at] / 2).toFixed(1));
  return rows.toSpliced(at + 1, 0, [`${middle} ${unit}`, listIn(rows[at])[1] ?? ""]);
}

/** A list or a map with one more entry. `root` is all that its form has. */
export function withEntry(field: Field, whole: FormValue | undefined, root: FormValue): FormValue {
  const { control, name } = field;
  const used = textsIn([root, whole ?? []]);
  if (control.kind === "map") {
    const keys = [whole, ...Object.values(root)].flatMap((each) => Object.keys(mapIn(each)));
    if (control.keys === "devices") return { ...mapIn(whole), [freeDevice("D0", keys)]: "0" };
    return {
      ...mapIn(whole),
      [freeName(control.item.label.toLowerCase().replace(/\W+/g, "_"), keys)]: firstValue(control.item, used),
    };
  }
  if (control.kind !== "list") return whole ?? "";
  const items = listIn(whole);
  const inner = control.item.control;
  if (name === "parts" && inner.kind === "group" && inner.fields.some((each) => each.name === "material")) {
    const colour = PART_COLOURS.find((each) => !used.includes(each));
    return [...items, { name: freeName("part", used), size: PART_SIZE, ...(colour && { colour }) }];
  }
  const column = inner.kind === "row" && ["profile", "pullOut"].includes(name) ? inner.fields[0].control : undefined;
  const rows = column?.kind === "number" ? withRow(name, items, column.units[0]) : undefined;
  return rows ?? [...items, firstValue(control.item, used)];
}
