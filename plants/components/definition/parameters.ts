import { z } from "zod";
import { InputError, refuse } from "../../../engine/simulation/diagnostic.ts";
import { listOf } from "../../../engine/simulation/wording.ts";
import { parseQuantity } from "../../expression/units.ts";
import { COLOURS, type ColourName } from "../../physics/geometry/finishes.ts";

const MOST_ENTRIES = 100;
const MEMBER_NAME = "A name has up to 40 letters, digits or _. Write zeroReturn or zero_return.";

export type Limits = readonly [least: number, most: number];

/** What a form needs to know of a single value, and cannot see in its schema. */
export interface ValueHint {
  example: string;
  /** The range, by each unit that it can be in. */
  limits?: Record<string, Limits>;
}

/** Apart from zod's own metadata, which would show in the published JSON Schemas. */
export const VALUE_HINTS = z.registry<ValueHint>();

/** Text or a number that `read` makes sense of. What `read` refuses becomes an issue at that place in the file. */
export function written<T>(read: (text: string) => T, example: string, limits?: ValueHint["limits"]) {
  return z
    .union([z.string(), z.number()], { error: `Write a single value, such as ${example}.` })
    .transform((value, context) => {
      try {
        return read(String(value));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        context.addIssue({ code: "custom", message: error.diagnostics[0].message });
        return z.NEVER;
      }
    })
    .register(VALUE_HINTS, { example, limits });
}

/** A number with any unit of the right kind. The component gets it in `unit`. */
export function measure(unit: string, [least, most]: Limits) {
  const read = (text: string): number => {
    const value = text === "0" ? 0 : parseQuantity(text, unit);
    if (value < least || value > most) refuse(`${text} is out of range. Use ${least} ${unit} to ${most} ${unit}.`);
    return value;
  };
  return written(read, `${Math.max(least, Math.min(most, 10))} ${unit}`, { [unit]: [least, most] });
}

/** A parameter with a unit. Without a default it is required. */
export function quantity(summary: string, unit: string, limits: Limits, fallback?: number): z.ZodType<number, unknown> {
  const schema = measure(unit, limits);
  return (fallback === undefined ? schema : schema.prefault(`${fallback} ${unit}`)).describe(summary);
}

export function vector(limits: Limits) {
  const length = measure("mm", limits);
  return z.tuple([length, length, length], { error: "Write three lengths, such as [100 mm, 0 mm, 800 mm]." });
}

export function plainNumber([least, most]: Limits, kind: "whole number" | "number" = "number") {
  const error = `Write a ${kind} from ${least} to ${most}, without a unit.`;
  return (kind === "number" ? z.number({ error }) : z.int({ error })).min(least, { error }).max(most, { error });
}

/** A parameter without a unit. */
export function plain(
  summary: string,
  limits: Limits,
  fallback: number,
  kind?: "whole number",
): z.ZodType<number, unknown> {
  return plainNumber(limits, kind).default(fallback).describe(summary);
}

export function seed(what: string): z.ZodType<number, unknown> {
  return plain(`The same seed gives the same ${what}`, [0, 2_147_483_647], 1, "whole number");
}

export function choice<const Option extends string>(
  summary: string,
  options: readonly Option[],
  fallback: NoInfer<Option>,
) {
  return z
    .enum(options, { error: `Use ${listOf(options)}.` })
    .default(fallback as never)
    .describe(summary);
}

export function colour(fallback: ColourName) {
  return choice("The colour", Object.keys(COLOURS) as ColourName[], fallback);
}

export function text(example: string) {
  const error = `Write a short text, such as ${example}.`;
  return z
    .union([z.string().max(200, { error }), z.number()], { error })
    .transform(String)
    .register(VALUE_HINTS, { example });
}

/** What can follow a component's name and a dot in an expression. */
export const memberName = z
  .union([z.string(), z.number()], { error: MEMBER_NAME })
  .transform(String)
  .refine((name) => /^[\p{L}\p{N}_]{1,40}$/u.test(name), { error: MEMBER_NAME })
  .refine((name) => !(name in Object.prototype), { error: "That name is reserved. Choose another." });

/** Entries by name, each of which becomes a member of the component. */
export function named<Entry extends z.ZodType>(summary: string, entry: Entry) {
  return z
    .record(z.string().pipe(memberName as z.ZodType<string, string>), entry)
    .refine((all) => Object.keys(all).length <= MOST_ENTRIES, { error: `Write at most ${MOST_ENTRIES} entries.` })
    .default({})
    .describe(summary);
}
