import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder, drawnOnly } from "../../physics/geometry/solid.ts";
import { ORIGIN, toWorld, upright, type Vector } from "../../physics/geometry/space.ts";
import { Drivetrain } from "../../physics/mechanisms/drivetrain.ts";
import { inertiaOf } from "../../physics/mechanisms/point-mass.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import { Travel } from "../../physics/mechanisms/travel.ts";
import { DARK_GREY, screwHead } from "../common/fittings.ts";
import { watchHardStops } from "../common/hard-stops.ts";
import { HINGE_PARAMETERS, Hinge } from "../common/hinge.ts";
import { leg } from "../common/stands.ts";
import { defineComponent } from "../definition/component.ts";
import { measure, plain, quantity } from "../definition/parameters.ts";

const THICKNESS = 12;
const BEARING = { side: 100, length: 90 };
const ANGLES = [-3600, 3600] as const;

/** From the origin to the bearing's face, along the axis. */
const setBack = ({ isVertical }: Hinge, armWidth: number): number => (isVertical ? THICKNESS : armWidth / 2) + 14;

export const pivot = defineComponent({
  type: "pivot",
  summary:
    "An arm or a flap that turns between two end stops. Its origin is on its axis, and is its mounting point. At 0 deg the arm " +
    "points along +X, with its top at the origin. Any motor can drive it. Without a motor it swings freely, and gives way to a " +
    "mechanism that is named with it under `contacts.touch`.",
  omits:
    "A bounce at the stops, a self-locking gear, and a return spring. Loose parts load a free arm by their weight, but cannot push it aside.",
  place: "floor",
  since: 2,
  parameters: {
    ...HINGE_PARAMETERS,
    from: quantity("The angle of the reverse end stop", "deg", ANGLES, 0),
    to: quantity("The angle of the forward end stop", "deg", ANGLES, 90),
    start: measure("deg", ANGLES)
      .optional()
      .describe("The angle at time 0. Default: 0 deg, or the end stop nearest to that"),
    armLength: quantity(`Length of the arm, which is ${THICKNESS} mm thick. 0 means no arm`, "mm", [0, 20_000], 300),
    armWidth: quantity("Width of the arm, along Y", "mm", [5, 20_000], 60),
    armMass: quantity("Mass of the arm, spread evenly along it", "kg", [0, 100_000], 1),
    inertia: quantity("Inertia of the hub, with whatever the twin does not model", "kgm2", [1e-6, 1e6], 0.001),
    friction: quantity("Friction torque, at the arm", "Nm", [0, 1e6], 0.05),
    gear: plain("With a motor: its turns for one turn of the arm", [0.1, 100_000], 50),
    backlash: quantity("With a motor: the arm's play", "deg", [0, 30], 0),
  },
  probes: {
    angle: { summary: "The arm's angle", unit: "deg", prominent: true },
    speed: { summary: "The arm's speed", unit: "deg/s" },
  },
  faults: { jammed: "The arm cannot move" },

  create(context) {
    const { parameters, simulation, steps, frame, switches, reject } = context;
    const { from, to, gear, inertia, backlash, armLength, armWidth, start = clamp(0, from, to) } = parameters;
    if (to <= from) reject("to", `The pivot cannot turn. Set to higher than from, ${from} deg.`);
    if (start < from || start > to)
      reject("start", `${start} deg is beyond an end stop. Start within ${from} deg to ${to} deg.`);
    const travel = new Travel(simulation, start, from, to);
    const mechanics = {
      lead: 360 / gear,
      unit: "deg" as const,
      inertia: inertia / gear / gear,
      friction: parameters.friction / gear,
      gravity: 0,
      backlash,
    };
    const train = new Drivetrain(simulation, steps, travel, mechanics, switches.jammed);
    steps.each(() => train.step());
    const hinge = new Hinge(parameters);
    const tip = (): Vector =>
      toWorld(frame.at(simulation.clock.now), hinge.turned(travel.position, [armLength, 0, 0]).at);
    watchHardStops(context, train, "arm", tip, true);
    const back = setBack(hinge, armWidth);
    const middle = -back - BEARING.length / 2;
    const kilograms = armLength > 0 ? parameters.armMass : 0;
    return {
      probes: { angle: () => travel.position, speed: () => travel.speed },
      joints: { arm: hinge.jointOf(travel) },
      masses: [
        { kilograms: 0, at: ORIGIN, joint: "arm", inertia: hinge.inertia(inertia), counted: true },
        {
          kilograms,
          at: [armLength / 2, 0, 0],
          joint: "arm",
          inertia: inertiaOf("box", [armLength, armWidth, 0], kilograms),
        },
      ],
      ports: {
        shaft: { train, flange: hinge.place(upright([-BEARING.side / 2, 0, middle])) },
        mount: { joint: "arm", at: ORIGIN },
        track: hinge.trackOf(travel, [72, 0, -back - 12], [0, -BEARING.side / 2, middle]),
      },
    };
  },

  shape({ parameters, frame }) {
    const { from, to, armLength, armWidth } = parameters;
    const hinge = new Hinge(parameters);
    const back = setBack(hinge, armWidth);
    const { side, length } = BEARING;
    const bearing = hinge.place(upright([0, 0, -back - length / 2])).at;
    const front = hinge.isVertical ? -0.5 : armWidth / 2 + 4;
    const arm = box([armLength, armWidth, THICKNESS], [armLength / 2, 0, -THICKNESS / 2], Finishes.moving, {
      joint: "arm",
      friction: 0.4,
      seamless: true,
    });
    return [
      ...(armLength > 0 ? [arm] : []),
      ...hinge.lay([
        box([side, side, length], [0, 0, -back - length / 2], Finishes.frame),
        ...drawnOnly([
          cylinder("z", hinge.isVertical ? 70 : 26, back + front, [0, 0, (front - back) / 2], Finishes.steel, {
            joint: "arm",
          }),
          box([52, 8, 6], [26, 0, 4 - back], Finishes.black, { joint: "arm" }),
        ]),
      ]),
      ...drawnOnly(
        [from - 12, to + 12].map((degrees) => ({
          ...cylinder("z", 10, 10, ORIGIN, Finishes.sensor),
          ...hinge.turned(degrees, [44, 0, 5 - back]),
        })),
      ),
      ...leg(frame, bearing, 60),
    ];
  },
  trim({ parameters }) {
    const hinge = new Hinge(parameters);
    const face = -setBack(hinge, parameters.armWidth);
    return hinge.lay([
      cylinder("z", 84, 4, [0, 0, face], DARK_GREY),
      ...bothSides((x) => bothSides((y) => screwHead("z", [40 * x, 40 * y, face], 11))),
    ]);
  },
});
