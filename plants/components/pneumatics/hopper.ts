import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box } from "../../physics/geometry/solid.ts";
import { toLocal } from "../../physics/geometry/space.ts";
import { PROFILE } from "../common/fittings.ts";
import { leg } from "../common/stands.ts";
import { isWithinWalls, WALL, walls } from "../conveying/part-sink.ts";
import { ribs } from "../conveying/trim.ts";
import { defineComponent } from "../definition/component.ts";
import { colour, quantity } from "../definition/parameters.ts";
import { ACTUATOR, fitReeds, REEDS, runPiston } from "./piston.ts";

/** Its posts stand this far out, so that a truck can pass beneath. */
const POST_OFF = 190;
const GATE = { bore: 50, load: 5 };

export const hopper = defineComponent({
  type: "hopper",
  summary:
    "A box that stores loose parts, with a bottom that a cylinder slides open: a silo, or on a carriage the body of a " +
    "truck. Its origin is the middle of its rim.",
  omits: "Sloping walls.",
  place: "floor",
  looseParts: true,
  links: ACTUATOR.links,
  parameters: {
    length: quantity("Inside length, along X. The gate slides along X", "mm", [20, 10_000], 400),
    width: quantity("Inside width, along Y", "mm", [20, 10_000], 300),
    depth: quantity("Depth from the rim to the gate", "mm", [20, 10_000], 250),
    gateSpeed: quantity("The gate's speed, opening and closing", "mm/s", [1, 3000], 400),
    colour: colour("yellow"),
    ...ACTUATOR.parameters,
  },
  inputs: ACTUATOR.inputs,
  outputs: REEDS.outputs,
  probes: { ...REEDS.probes, count: { summary: "The number of parts in the hopper", prominent: true } },
  faults: REEDS.faults,
  create(context) {
    const { parameters, simulation, world, frame } = context;
    const { length, width, depth, gateSpeed } = parameters;
    const { travel } = runPiston(
      context,
      { ...GATE, stroke: length + WALL, extendSpeed: gateSpeed, retractSpeed: gateSpeed },
      frame.gravityAlongX,
    );
    const count = (): number => {
      const rim = frame.at(simulation.clock.now);
      return world.parts.filter((part) =>
        isWithinWalls(toLocal(rim, world.presentPose(part).at), [length, width, depth]),
      ).length;
    };
    return {
      probes: { ...fitReeds(context, travel), count },
      joints: { gate: { kind: "slide", axis: "x", at: (time) => travel.at(time) } },
    };
  },
  shape: ({ parameters: { length, width, depth, colour }, frame }) => [
    // The near wall is clear, to show what is inside.
    ...walls([length, width, depth], { colour: COLOURS[colour], shine: 0.2 }).map((wall) =>
      wall.at[1] < 0 ? { ...wall, finish: { ...wall.finish, opacity: 0.35 } } : wall,
    ),
    ...bothSides((side) => {
      const [x, y] = [side * (length / 2 - 10), -width / 2 - POST_OFF];
      return frame.moves
        ? []
        : [
            ...leg(frame, [x, y, 0]),
            box([30, POST_OFF - WALL, 30], [x, y + (POST_OFF - WALL) / 2, -15], Finishes.aluminium, {
              drawnOnly: true,
              ...PROFILE,
            }),
          ];
    }),
    box([length + 2 * WALL, width + WALL, 2 * WALL], [0, 0, -depth - WALL], Finishes.frame, {
      joint: "gate",
      friction: 0.2,
    }),
    ...bothSides((side) =>
      box([18, 6, 12], [(side * length) / 2.4, -width / 2 - WALL - 3, 20 - depth], Finishes.led, {
        glow: side > 0 ? "extended" : "retracted",
      }),
    ),
  ],
  trim: ({ parameters: { length, width, depth, colour } }) =>
    ribs([length + 2 * WALL, width + 2 * WALL, depth], { colour: COLOURS[colour], shine: 0.2 }),
});
