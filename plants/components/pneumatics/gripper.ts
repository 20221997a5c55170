import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box } from "../../physics/geometry/solid.ts";
import { AXES, type Pose, rotate, toLocal } from "../../physics/geometry/space.ts";
import { Hold } from "../../physics/parts/hold.ts";
import { extentOf, MATERIALS, type Part } from "../../physics/parts/part.ts";
import { airFitting, DARK_GREY, screwHead } from "../common/fittings.ts";
import { defineComponent } from "../definition/component.ts";
import { quantity } from "../definition/parameters.ts";
import { ACTUATOR, runPiston } from "./piston.ts";
import { USUAL_BAR } from "./valves.ts";

const [BODY, JAW_THICKNESS, JAW_WIDTH] = [50, 8, 30];
const JAWS = { bore: 20, load: 0.2 };
const JAW_FRICTION = 0.5;
/** Jaws that are this many millimetres from a part, or from their ends, are there. */
const [TOUCHING, AT_END] = [0.1, 0.5];

export const gripper = defineComponent({
  type: "gripper",
  summary:
    "An air gripper that hangs from its origin, with two jaws that close along X as its valve extends. It holds a " +
    "part whose weight friction can carry. In version 1 it drops a part that hits something, and in version 2 that stops its mechanism.",
  omits: "A part turning between the jaws. Slipping under acceleration: version 2 only warns of it.",
  place: "floor",
  looseParts: true,
  links: ACTUATOR.links,
  parameters: {
    opening: quantity("Distance between the open jaws", "mm", [4, 2000], 100),
    jawLength: quantity(`Length of the jaws below the body, which is ${BODY} mm high`, "mm", [5, 1000], 50),
    force: quantity(
      `Force of each jaw at ${USUAL_BAR} bar. On cardboard, the friction force is ${JAW_FRICTION} times this`,
      "N",
      [0.1, 100_000],
      60,
    ),
    jawSpeed: quantity("Speed of each jaw", "mm/s", [1, 1000], 150),
    ...ACTUATOR.parameters,
  },
  inputs: { solenoid: { summary: "Solenoid of the built-in valve: the jaws close while on, and open while off" } },
  outputs: {
    opened: "The jaws are fully open",
    gripping: "The jaws have closed on a part",
    closed: "The jaws have closed on nothing",
  },
  probes: {
    gap: { summary: "Distance between the jaws", unit: "mm" },
    holding: { summary: "The gripper holds a part", unit: "bit" },
    picks: { summary: "Parts picked up so far" },
  },
  faults: ACTUATOR.faults,

  create(context) {
    const { name, parameters, simulation, world, frame, outputs } = context;
    const { opening, jawLength, force, jawSpeed } = parameters;
    const stroke = opening / 2;
    const { travel, air } = runPiston(context, { ...JAWS, stroke, extendSpeed: jawSpeed, retractSpeed: jawSpeed }, 0);
    outputs.opened.follow(travel.watch({ from: -Infinity, to: AT_END, hysteresis: 0 }));
    outputs.closed.follow(travel.watch({ from: stroke - AT_END, to: Infinity, hysteresis: 0 }));
    const hold = new Hold(context);
    const stopAfter = travel.obstacle(1);
    const isBetweenJaws = (part: Part, pose: Pose): boolean => {
      const [x, y, z] = toLocal(pose, part.pose.at);
      const half = (axis: "x" | "y" | "z"): number => extentOf(part, rotate(pose.rotation, AXES[axis])) / 2;
      const reaches = Math.abs(y) < JAW_WIDTH / 2 + half("y") && z < -BODY && z + half("z") > -BODY - jawLength;
      return reaches && Math.abs(x) + half("x") <= stroke + AT_END && Math.abs(x) < stroke - travel.position;
    };
    world.beforeStep(() => {
      const pose = frame.at(simulation.clock.now);
      const part = hold.part ?? world.parts.find((each) => !each.held && isBetweenJaws(each, pose));
      const room = part ? stroke - travel.position - extentOf(part, rotate(pose.rotation, AXES.x)) / 2 : Infinity;
      stopAfter(room);
      const grips = room < TOUCHING && air.way >= 0;
      hold.work({
        part,
        isOn: air.way >= 0,
        newtons: ({ material }) =>
          grips ? (2 * JAW_FRICTION * MATERIALS[material].grip * force * air.bar) / USUAL_BAR : 0,
      });
      outputs.gripping.set(grips);
      if (part && grips) world.press(part, (force * air.bar) / USUAL_BAR, name);
    });
    return {
      probes: {
        gap: () => opening - 2 * travel.position,
        holding: () => hold.part !== undefined,
        picks: () => hold.picks,
      },
      joints: {
        near: { kind: "slide", axis: "x", at: (time) => travel.at(time) },
        far: { kind: "slide", axis: "x", at: (time) => -travel.at(time) },
      },
    };
  },

  shape: ({ parameters: { opening, jawLength } }) => [
    box([opening + 30, 44, BODY - 14], [0, 0, -BODY / 2 - 7], Finishes.aluminium, { friction: 0.2 }),
    box([44, 40, 14], [0, 0, -7], Finishes.black),
    box([12, 4, 10], [0, -23, -BODY / 2 - 7], Finishes.led, { glow: "gripping" }),
    ...bothSides((side) =>
      box(
        [JAW_THICKNESS, JAW_WIDTH, jawLength],
        [(side * (opening + JAW_THICKNESS)) / 2, 0, -BODY - jawLength / 2],
        Finishes.moving,
        {
          joint: side < 0 ? "near" : "far",
          friction: JAW_FRICTION,
        },
      ),
    ),
  ],
  trim: ({ parameters: { opening } }, site) => [
    box([opening + 32, 20, 6], [0, 0, 2 - BODY], Finishes.steel),
    ...bothSides((side) => [
      ...airFitting([side * (opening / 2 + 4), 10, -14], 7),
      screwHead("y", [side * (opening / 2 + 4), -22, -BODY / 2 - 7], 8),
      box([16, JAW_WIDTH + 2, 8], [side * (opening / 2 + 8), 0, -BODY - 3], DARK_GREY, {
        joint: side < 0 ? "near" : "far",
      }),
    ]),
    ...site.hold([0, 20, -7]),
  ],
});
