import { z } from "zod";
import type { ComponentDefinition } from "../../plants/components/definition/component.ts";

/** One key of a component's entry in a twin file. */
export interface Field {
  name: string;
  summary: string;
  required: boolean;
  usual?: string;
  choices?: string[];
  /** For one that names another component, the kind of port that it needs there. */
  port?: string;
}

export interface TypeForm {
  type: string;
  summary: string;
  fields: Field[];
}

const PLACING: Field[] = [
  { name: "at", summary: "The component's origin, as [0 mm, 500 mm, 800 mm]", required: false },
  { name: "turn", summary: "Rotation about the vertical axis, anticlockwise seen from above", required: false },
  { name: "mount", summary: "The component that this one is mounted on", required: false },
];

export function formOf({ type, summary, parameters, links = {} }: ComponentDefinition): TypeForm {
  const { properties = {}, required = [] } = z.toJSONSchema(z.object(parameters), {
    io: "input",
    unrepresentable: "any",
  });
  const own = Object.entries(properties).map(([name, property]): Field => {
    const { description = "", default: usual, enum: choices } = typeof property === "object" ? property : {};
    return {
      ...{ name, summary: description, required: required.includes(name), choices: choices?.map(String) },
      usual: usual === undefined || typeof usual === "object" ? undefined : String(usual),
    };
  });
  const linked = Object.entries(links).map(
    ([name, { summary, usual, optional, port }]): Field => ({
      name,
      summary,
      usual,
      port,
      required: !usual && !optional,
    }),
  );
  return { type, summary, fields: [...linked, ...own, ...PLACING] };
}
