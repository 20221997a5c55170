import { Delay } from "../../../engine/signals/delay.ts";
import { type Line, Signal } from "../../../engine/signals/signal.ts";
import { fromMilliseconds } from "../../../engine/simulation/time.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder } from "../../physics/geometry/solid.ts";
import {
  AXES,
  add,
  compose,
  dot,
  lengthOf,
  ORIGIN,
  type Pose,
  rotate,
  subtract,
  toLocal,
  upright,
  type Vector,
} from "../../physics/geometry/space.ts";
import type { Frame } from "../../physics/mechanisms/frame.ts";
import { Hold } from "../../physics/parts/hold.ts";
import { farthestOf, MATERIALS, type Part } from "../../physics/parts/part.ts";
import { firstHit, rayFrom } from "../../physics/parts/rays.ts";
import { BRASS, HOSE, tube } from "../common/fittings.ts";
import { defineComponent, type Surroundings } from "../definition/component.ts";
import { quantity } from "../definition/parameters.ts";
import { ON_SUPPLY, USUAL_BAR } from "./valves.ts";

// Heads that take a part by their face.

const HEIGHT = 50;
const DOWN: Vector = [0, 0, -1];
/** How far below its face it looks for a part that will be in its way. */
const LOOK_AHEAD = 100;
/** Until it is this far from where it took a part, the part still lies on something. */
const LIFTED = 5;

const HEAD = {
  place: "floor",
  looseParts: true,
  probes: {
    holding: { summary: "The head holds a part", unit: "bit" },
    picks: { summary: "Parts picked up so far" },
  },
} as const;

const HOW = `It hangs from its origin, with its face ${HEIGHT} mm below. It draws a part up to its face as it takes it.`;
const OMITS =
  "Slipping under acceleration: version 2 only warns of it. The head takes one part, and holds as well at the edge of its face as in the middle.";

function headParameters(diameter: number, reach: number, milliseconds: number) {
  return {
    diameter: quantity("Diameter of the face", "mm", [2, 2000], diameter),
    reach: quantity("The widest gap across which the head picks up a part", "mm", [0.1, 50], reach),
    response: quantity(
      "Time from the input switching until the head holds or releases a part",
      "ms",
      [0, 60_000],
      milliseconds,
    ),
  };
}

interface HeadContext extends Surroundings {
  name: string;
  frame: Frame;
  parameters: { diameter: number; reach: number; response: number };
}

/** Without contacts: returns what keeps the mechanism that carries a head out of a part, if that slides the way that the head faces. */
function stopperOf({ carrier, frame, physics }: HeadContext): ((room: number) => void) | undefined {
  if (!carrier || physics.contacts) return undefined;
  const along = dot(rotate(carrier.frame.start.rotation, AXES.x), rotate(frame.start.rotation, DOWN));
  return Math.abs(along) > 0.99 ? carrier.travel.obstacle(along > 0 ? 1 : -1) : undefined;
}

/** The nearest part below a face: under its middle, or with its highest point under any of it, as a ball has. */
function partUnder(face: Pose, diameter: number, parts: readonly Part[]): { part: Part; distance: number } | undefined {
  let nearest = firstHit(rayFrom(face, DOWN, LOOK_AHEAD), parts, ({ pose }) => pose);
  for (const part of parts) {
    const [x, y, z] = toLocal(face, add(part.pose.at, farthestOf(part, rotate(face.rotation, AXES.z))));
    const isUnder = 2 * lengthOf([x, y, 0]) <= diameter && z < LIFTED && -z < (nearest?.distance ?? LOOK_AHEAD);
    if (isUnder) nearest = { part, distance: Math.max(0, -z) };
  }
  return nearest;
}

function runHead(context: HeadContext, input: Line, newtons: (part: Part) => number): Hold {
  const { parameters, simulation, world, frame } = context;
  const hold = new Hold(context);
  const active = new Signal(simulation);
  const delay = new Delay(simulation.clock, active);
  input.onChange((on) => delay.request(on, fromMilliseconds(parameters.response)));
  const stopAfter = stopperOf(context);
  const state = simulation.keep({ takenAt: ORIGIN, lifted: false });
  world.beforeStep(() => {
    const face = compose(frame.at(simulation.clock.now), upright([0, 0, -HEIGHT]));
    const loose = hold.part ? [] : world.parts.filter(({ held }) => !held || context.physics.contacts);
    const hit = partUnder(face, parameters.diameter, loose);
    if (!hold.part) Object.assign(state, { takenAt: face.at, lifted: false });
    state.lifted ||= lengthOf(subtract(face.at, state.takenAt)) > LIFTED;
    if (!hold.part || state.lifted) stopAfter?.(hit?.distance ?? Infinity);
    hold.work({
      part: hit && hit.distance <= parameters.reach ? hit.part : undefined,
      gap: context.physics.contacts ? hit?.distance : 0,
      isOn: active.on,
      newtons,
    });
  });
  return hold;
}

const probesOf = (hold: Hold) => ({ holding: () => hold.part !== undefined, picks: () => hold.picks });

export const magnetHead = defineComponent({
  type: "magnet-head",
  summary: `An electromagnet that holds a steel part. ${HOW}`,
  omits: OMITS,
  ...HEAD,
  parameters: { ...headParameters(50, 3, 30), force: quantity("The holding force", "N", [0.1, 1e6], 100) },
  inputs: { power: { summary: "Turns the magnet on" } },
  faults: { coilOpen: "The magnet holds nothing" },
  create(context) {
    const { parameters, inputs, switches } = context;
    const newtons = ({ material }: Part): number =>
      MATERIALS[material].magnetic && !switches.coilOpen.on ? parameters.force : 0;
    return { probes: probesOf(runHead(context, inputs.power, newtons)) };
  },
  shape: ({ parameters: { diameter } }) => [
    cylinder("z", diameter, HEIGHT - 10, [0, 0, 5 - HEIGHT / 2], { colour: COLOURS.red, shine: 0.3 }),
    cylinder("z", diameter - 1, 10, [0, 0, 5 - HEIGHT], Finishes.steel, { friction: 0.3 }),
    box([12, 4, 10], [0, -diameter / 2, -HEIGHT / 2], Finishes.led, { glow: "power" }),
  ],
  trim: ({ parameters: { diameter } }, site) => [
    cylinder("z", diameter + 2, 6, [0, 0, -2], Finishes.black),
    ...tube(
      [
        [diameter / 3, 0, 0],
        [diameter / 3, 0, 18],
        [0, 8, 30],
      ],
      6,
      Finishes.black,
    ),
    ...site.hold([0, diameter / 2, -10]),
  ],
});

export const vacuumHead = defineComponent({
  type: "vacuum-head",
  summary: `A suction cup on an ejector, with a vacuum switch. The holding force is the vacuum times the cup's area, and is less on a porous part. ${HOW}`,
  omits: OMITS,
  ...HEAD,
  links: ON_SUPPLY,
  parameters: {
    ...headParameters(40, 2, 80),
    vacuum: quantity(`Vacuum below the ambient pressure, with a supply of ${USUAL_BAR} bar`, "bar", [0.01, 1], 0.6),
  },
  inputs: { suction: { summary: "Turns the ejector on" } },
  outputs: { sealed: "The vacuum switch: on while the cup holds a part" },
  faults: { leaking: "The cup is torn, and holds nothing" },
  create(context) {
    const { parameters, world, links, inputs, outputs, switches } = context;
    const full = (parameters.vacuum * Math.PI * parameters.diameter * parameters.diameter) / 40;
    const supplied = (): number => (switches.leaking.on ? 0 : Math.min(1, (links.air?.bar ?? USUAL_BAR) / USUAL_BAR));
    const hold = runHead(context, inputs.suction, ({ material }) => full * supplied() * MATERIALS[material].airtight);
    world.beforeStep(() => outputs.sealed.set(hold.part !== undefined));
    return { probes: probesOf(hold) };
  },
  shape: ({ parameters: { diameter } }) => [
    cylinder("z", 14, HEIGHT - 16, [0, 0, 8 - HEIGHT / 2], Finishes.steel),
    cylinder("z", 0.65 * diameter, 10, [0, 0, 11 - HEIGHT], { colour: COLOURS.blue }),
    cylinder("z", diameter, 6, [0, 0, 3 - HEIGHT], { colour: COLOURS.blue }, { friction: 0.8 }),
    box([10, 4, 10], [0, -8, -14], Finishes.led, { glow: "sealed" }),
  ],
  trim: ({ parameters: { diameter } }, site) => [
    cylinder("z", diameter, 8, [0, 0, 10 - HEIGHT], { colour: COLOURS.blue }, { taper: 0.6 }),
    ...[-4, -26].map((z) => cylinder("z", 20, 7, [0, 0, z], BRASS)),
    ...tube(
      [
        [0, 0, -15],
        [20, 0, -15],
        [26, 0, 10],
      ],
      6,
      HOSE,
    ),
    ...site.hold([0, 7, -4], 20),
  ],
});
