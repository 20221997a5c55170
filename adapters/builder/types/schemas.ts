import type { z } from "zod";
import { type Limits, VALUE_HINTS } from "../../../plants/components/definition/parameters.ts";
import { type Control, type Field, type FormValue, fieldOf, optionsOf, YES_OR_NO } from "./fields.ts";
import { COLUMNS, entryNounOf, labelOf, withoutMarkdown } from "./words.ts";

// From the schema of a parameter to its field.

type Schema = z.core.$ZodType;
type Definition = z.core.$ZodTypes["_zod"]["def"];

/** Where a schema stands. Only a type of the catalogue is named. */
interface Place {
  name: string;
  type?: string;
  depth: number;
}

const DEEPEST = 4;
/** Of the catalogue's lists whose schemas check that in a function. */
const LENGTHS: Record<string, Limits> = { positions: [2, 12], pullOut: [1, 50] };
const FIRST_IN_ENTRY = ["shape", "colour", "action", "answers"];

const definitionOf = (schema: Schema): Definition => (schema as z.core.$ZodTypes)._zod.def;

function textsOf(value: unknown): FormValue {
  if (Array.isArray(value)) return value.map(textsOf);
  if (typeof value !== "object" || value === null) return String(value);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, textsOf(each)]));
}

/** Of a number, or of the length of a list. */
function limitsOf(schema: Schema): Limits {
  let [least, most] = [-Infinity, Infinity];
  for (const each of definitionOf(schema).checks ?? []) {
    const check = (each as z.core.$ZodChecks)._zod.def;
    if (check.check === "greater_than") least = Number(check.value);
    if (check.check === "less_than") most = Number(check.value);
    if (check.check === "min_length") least = check.minimum;
    if (check.check === "max_length") most = check.maximum;
  }
  return [least, most];
}

function columnsOf({ name, depth }: Place, count: number): string[] {
  if (COLUMNS[name]?.length === count) return COLUMNS[name];
  if (count !== 3) return Array.from({ length: count }, (_, at) => String(at + 1));
  return name === "size" && depth > 0 ? ["Length", "Width", "Height"] : ["X", "Y", "Z"];
}

function controlOf(schema: Schema, place: Place): Control {
  const hint = VALUE_HINTS.get(schema);
  if (hint?.limits) return { kind: "number", units: Object.keys(hint.limits), limits: hint.limits };
  if (hint) return { kind: "text", example: hint.example, ...(place.name === "device" && { holds: "device" }) };
  if (place.depth > DEEPEST) return { kind: "yaml" };
  const inner = { ...place, depth: place.depth + 1 };
  const entry = (each: Schema, label: string): Field => ({ ...fieldFor(each, inner), label, required: true });
  const definition = definitionOf(schema);
  switch (definition.type) {
    case "number":
      return { kind: "number", units: [], limits: { "": limitsOf(schema) } };
    case "string":
      return { kind: "text", ...(place.type === "serial-device" && { holds: "bytes" }) };
    case "boolean":
      return YES_OR_NO;
    case "enum":
      return { kind: "choice", options: optionsOf(Object.values(definition.entries).map(String)) };
    case "literal":
      return { kind: "choice", options: optionsOf(definition.values.map(String)) };
    case "tuple": {
      const labels = columnsOf(place, definition.items.length);
      const fields = definition.items.map((each, at) => ({ ...entry(each, labels[at]), name: String(at) }));
      return fields.every(({ control }) => control.kind === "number") ? { kind: "row", fields } : { kind: "yaml" };
    }
    case "object": {
      const fields = Object.entries(definition.shape).map(([name, each]) => fieldFor(each, { ...inner, name }));
      const isFirst = ({ name, required }: Field): boolean => required || !place.type || FIRST_IN_ENTRY.includes(name);
      return { kind: "group", fields: fields.map((field) => (isFirst(field) ? field : { ...field, fold: "More" })) };
    }
    case "array": {
      const [least, most] = (place.type && LENGTHS[place.name]) || limitsOf(schema);
      return {
        kind: "list",
        item: entry(definition.element, entryNounOf(place.name)),
        least: Math.max(0, least),
        most,
      };
    }
    case "record":
      return { kind: "map", item: entry(definition.valueType, entryNounOf(place.name)) };
    case "union": {
      const isText = definition.options.every((each) => ["string", "number"].includes(definitionOf(each).type));
      return isText ? { kind: "text" } : { kind: "yaml" };
    }
    case "pipe": {
      if (definitionOf(definition.in).type !== "transform") return controlOf(definition.in, place);
      const control = controlOf(definition.out, place);
      return control.kind === "group" && place.type ? { ...control, short: control.fields[0].name } : control;
    }
    default:
      return { kind: "yaml" };
  }
}

export function fieldFor(schema: Schema, place: Place): Field {
  let [bare, required, usual, summary] = [schema, true, undefined as FormValue | undefined, ""];
  for (;;) {
    summary ||= withoutMarkdown((bare as z.ZodType).description ?? "");
    const definition = definitionOf(bare);
    if (!("innerType" in definition)) break;
    if ("defaultValue" in definition) usual ??= textsOf(definition.defaultValue);
    required &&= !["optional", "default", "prefault"].includes(definition.type);
    bare = definition.innerType;
  }
  const absent = /Default: (.+?)(?:[.,] |$)/.exec(summary)?.[1];
  return fieldOf(place.name, labelOf(place.name, place.type), controlOf(bare, place), {
    summary,
    required,
    usual,
    absent,
  });
}
