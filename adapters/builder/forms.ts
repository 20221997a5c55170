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
  /** The version of twin file that it needs, if that is not the first. */
  since?: number;
}

const PLACING: Field[] = [
  { name: "at", summary: "The component's origin, as [0 mm, 500 mm, 800 mm]", required: false },
  { name: "turn", summary: "Rotation about the vertical axis, anticlockwise seen from above", required: false },
  { name: "tilt", summary: "Raises the component's +X axis. At 90 deg, +X points up", required: false },
  { name: "mount", summary: "The component that this one is mounted on", required: false },
];

/** A parameter of this name takes its place. */
const MASS: Field = {
  name: "mass",
  summary: "Its mass beside any load. It loads the mechanisms that carry it. Needs version 2",
  required: false,
};

export function formOf({ type, summary, since, parameters, links = {} }: ComponentDefinition): TypeForm {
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
  const mass = "mass" in properties ? [] : [MASS];
  return { type, summary, since, fields: [...linked, ...own, ...mass, ...PLACING] };
}
