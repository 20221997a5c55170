import type { Pose } from "../../../plants/physics/geometry/space.ts";
import type { Value } from "../../yaml/changes.ts";
import { placing } from "../measures.ts";
import type { Sketch, SketchComponent } from "../sketch.ts";
import { HOST_LINKS } from "../types/kinds.ts";
import { recordOf } from "./references.ts";

// How components keep their place in the world when others come and go.

/** By name, in the order of the file. */
export type Entries = Record<string, Record<string, Value>>;

export const entriesIn = (data: Record<string, Value>): Entries =>
  Object.fromEntries(Object.entries(recordOf(data.components)).map(([name, entry]) => [name, recordOf(entry)]));

/** The key by which an entry names its host. */
export const hostKeyOf = (entry: Record<string, Value>): string | undefined =>
  ["mount", ...HOST_LINKS].find((key) => entry[key]);

/** The sketch of a component, unless its mistakes leave it without a place. */
export const sketchedIn = ({ components }: Sketch, name: string): SketchComponent | undefined =>
  components.find((each) => each.name === name && "at" in each.numbers);

/** An entry without its host, at a pose in the world. `at` takes the place of the link. */
export function standingAlone(entry: Record<string, Value>, pose: Pose): Record<string, Value> {
  const place = Object.entries(placing(pose)).flatMap(([key, value]) => (value ? [[key, value]] : []));
  const host = hostKeyOf(entry);
  return Object.fromEntries(
    Object.entries(entry).flatMap(([key, value]): Value[][] => {
      if (key === host) return place;
      return ["at", "turn", "tilt"].includes(key) ? [] : [[key, value]];
    }),
  );
}
