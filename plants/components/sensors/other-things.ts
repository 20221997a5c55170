import { z } from "zod";
import { type Line, Signal } from "../../../engine/signals/signal.ts";
import { didYouMean, quote } from "../../../engine/simulation/wording.ts";
import type { Frame } from "../../physics/mechanisms/frame.ts";
import type { Ray } from "../../physics/parts/rays.ts";
import { type LineOfSight, SightWatch } from "../../physics/parts/sight-watch.ts";
import type { Sight } from "../../physics/parts/sights.ts";
import type { Surroundings } from "../definition/component.ts";

// What an optical sensor sees beside loose parts: people, and the components that it names.

const MOST_NAMES = 100;
const NAMES = `Write a list of up to ${MOST_NAMES} components, such as [flag, slide].`;

export const ALSO_SEES = {
  sees: z
    .array(z.string({ error: NAMES }), { error: NAMES })
    .max(MOST_NAMES, { error: NAMES })
    .optional()
    .describe("Components whose solids the sensor sees too, such as [flag, slide]. Needs version 2"),
};

interface Looking extends Surroundings {
  parameters: { sees?: string[] };
  frame: Frame;
}

export interface Others {
  blocked: Line;
  /** Finds what there is to see, once every component exists. */
  aim(): void;
  look(): void;
  distanceAlong(ray: Ray): number;
}

function sightsNamed({ sights, reject }: Looking, name: string): Sight[] {
  const found = sights.of(name);
  if (!found)
    return reject(
      "sees",
      `There is no component ${quote(name)}. ${didYouMean(name, sights.names)}Name a part of the machine.`,
    );
  if (found.length === 0) reject("sees", `${name} has no solid to see. Name a block or a mechanism.`);
  return found;
}

/** Undefined in a twin without contacts, where sensors see only loose parts. */
export function seeOthers(context: Looking, line: Omit<LineOfSight, "frame">): Others | undefined {
  const { parameters, simulation, steps, physics, sights, frame, reject } = context;
  if (!physics.contacts) {
    if (parameters.sees)
      reject("sees", "This needs a twin of version 2. Run fxtwin upgrade on this file, or remove sees.");
    return undefined;
  }
  const watch = new SightWatch(simulation, steps, { ...line, frame });
  return {
    blocked: watch.blocked,
    aim: () =>
      watch.aimAt([...sights.people, ...(parameters.sees ?? []).flatMap((name) => sightsNamed(context, name))]),
    look: () => watch.look(),
    distanceAlong: (ray) => watch.distanceAlong(ray),
  };
}

export function either({ simulation }: Surroundings, first: Line, second: Line | undefined): Line {
  if (!second) return first;
  const any = new Signal(simulation);
  for (const line of [first, second]) line.onChange(() => any.set(first.on || second.on));
  return any;
}
