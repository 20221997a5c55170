import { CATALOGUE } from "../../../plants/components/catalogue.ts";
import type { ComponentDefinition, Link } from "../../../plants/components/definition/component.ts";

/** What placing a component needs to know of its type, as plain data. */
export interface Kind extends Pick<ComponentDefinition, "type" | "summary" | "place" | "staysLevel" | "since"> {
  links: Record<string, Link>;
  parameters: string[];
}

/** The links that make the component that they name a host. */
export const HOST_LINKS = ["on", "after", "through"];

export function kindOfDefinition(definition: ComponentDefinition): Kind {
  const { type, summary, place, staysLevel, since, links = {}, parameters } = definition;
  return { type, summary, place, staysLevel, since, links, parameters: Object.keys(parameters) };
}

const BUILT_IN = new Map(CATALOGUE.map((definition) => [definition.type, kindOfDefinition(definition)]));

/** A type that is not known is a thing that stands on the floor. */
export function kindOf(type: string, { ownKinds }: { ownKinds: readonly Kind[] }): Kind {
  const known = BUILT_IN.get(type) ?? ownKinds.find((each) => each.type === type);
  return known ?? { type, summary: "", place: "floor", links: {}, parameters: [] };
}
