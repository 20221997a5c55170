import { Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder } from "../../physics/geometry/solid.ts";
import { GRAVITY, ORIGIN, upright } from "../../physics/geometry/space.ts";
import { DARK_GREY } from "../common/fittings.ts";
import { leg } from "../common/stands.ts";
import {
  alongLane,
  facingAcross,
  lanePosition,
  laneSide,
  ON_LANE,
  requireOnLane,
  requireStraight,
  signOfSide,
} from "../conveying/lanes.ts";
import { defineComponent } from "../definition/component.ts";
import { measure, quantity } from "../definition/parameters.ts";
import { ACTUATOR, barrel, cylinderParameters, fitReeds, REEDS, runPiston } from "./piston.ts";
import { barrelTrim } from "./trim.ts";

// The air actuators that stand on a conveyor.

const PLATE = 16;
const SLIPPERY = 0.15;
/** Between the surface and what sweeps over it. */
const CLEARANCE = 1;
/** Sunk a little, so that no part catches on it. */
const BLADE_TOP = -5;

const ON_CONVEYOR = {
  omits: "Cushioning.",
  place: "floor",
  looseParts: true,
  links: { ...ON_LANE, ...ACTUATOR.links },
  inputs: ACTUATOR.inputs,
  ...REEDS,
} as const;

export const pusher = defineComponent({
  type: "pusher",
  summary: "An air cylinder with a plate that sweeps across a conveyor, with two reed switches.",
  ...ON_CONVEYOR,
  parameters: {
    position: lanePosition("the plate's middle"),
    side: laneSide,
    plateWidth: quantity("Width of the plate, along the conveyor", "mm", [10, 5000], 250),
    plateHeight: quantity(`Height of the plate, which starts ${CLEARANCE} mm above the surface`, "mm", [5, 2000], 90),
    ...cylinderParameters({ stroke: 400, bore: 40, load: 2, out: 600, back: 800 }),
  },
  seat: ({ parameters: { side, position, plateHeight }, links }) =>
    facingAcross(links.on, side, position, 10, CLEARANCE + plateHeight / 2),
  create(context) {
    const { parameters, links, frame, reject } = context;
    requireOnLane(links.on, parameters.position, reject);
    const { travel } = runPiston(context, parameters, frame.gravityAlongX);
    return {
      probes: fitReeds(context, travel),
      masses: [{ kilograms: parameters.load, at: [0, 0, 0], joint: "rod", counted: true }],
      workingPoint: { joint: "rod", at: [0, 0, 0] },
      joints: { rod: { kind: "slide", axis: "x", at: (time) => travel.at(time) } },
    };
  },
  shape({ parameters, frame }) {
    const { stroke, bore, plateWidth, plateHeight } = parameters;
    const under = -bore / 2 - 15;
    return [
      box([PLATE, plateWidth, plateHeight], [-PLATE / 2, 0, 0], Finishes.moving, { joint: "rod", friction: SLIPPERY }),
      ...barrel(parameters, -40),
      box([stroke + 70, 80, 12], [-stroke / 2 - 65, 0, under], Finishes.aluminium, { drawnOnly: true }),
      ...[-60, -stroke - 75].flatMap((x) => leg(frame, [x, 0, under])),
    ];
  },
  trim: ({ parameters: { stroke, bore, plateWidth, plateHeight } }) => [
    ...barrelTrim(bore, -stroke - 90, -40),
    box([2, 0.9 * plateWidth, 0.7 * plateHeight], ORIGIN, Finishes.black, { joint: "rod" }),
    box([6, 0.6 * plateWidth, 0.6 * plateHeight], [-PLATE - 3, 0, 0], Finishes.aluminium, { joint: "rod" }),
  ],
});

export const partStop = defineComponent({
  type: "part-stop",
  summary:
    "A blade that rises through a conveyor as its cylinder extends. Parts queue behind it, and a part above the blade is lifted.",
  ...ON_CONVEYOR,
  parameters: {
    position: lanePosition("the face that parts meet going forward"),
    width: measure("mm", [5, 5000]).optional().describe("Width of the blade. Default: the conveyor's width"),
    ...cylinderParameters({ stroke: 50, bore: 32, load: 1, out: 300, back: 300 }),
  },
  seat: ({ parameters: { position }, links }) => alongLane(links.on, upright([position, 0, 0])),
  create(context) {
    const { parameters, links, reject } = context;
    requireOnLane(links.on, parameters.position, reject);
    const { travel } = runPiston(context, parameters, -GRAVITY);
    return {
      probes: fitReeds(context, travel),
      masses: [{ kilograms: parameters.load, at: [0, 0, 0], joint: "rod", counted: true }],
      workingPoint: { joint: "rod", at: [0, 0, BLADE_TOP] },
      joints: { rod: { kind: "slide", axis: "z", at: (time) => travel.at(time) } },
    };
  },
  shape({ parameters: { stroke, bore, width }, links }) {
    const edge = links.on.width / 2 + 26;
    const [height, top] = [stroke + 20, BLADE_TOP];
    return [
      box([PLATE, width ?? links.on.width - 2, height], [PLATE / 2, 0, top - height / 2], Finishes.moving, {
        joint: "rod",
        friction: SLIPPERY,
      }),
      cylinder("z", bore + 8, stroke + 50, [PLATE / 2, 0, top - height - stroke / 2 - 25], Finishes.aluminium),
      box([40, 6, 60], [PLATE / 2, -edge, -40], Finishes.black, { drawnOnly: true }),
      ...Object.entries({ extended: -25, retracted: -55 }).map(([reed, z]) =>
        box([12, 6, 12], [PLATE / 2, -edge - 4, z], Finishes.led, { glow: reed }),
      ),
    ];
  },
  trim({ parameters: { stroke, bore }, links }) {
    const top = BLADE_TOP - stroke - 20;
    return [
      ...[top - 8, top - stroke - 42].map((z) => box([bore + 16, bore + 16, 16], [PLATE / 2, 0, z], Finishes.black)),
      cylinder("z", 0.4 * bore, stroke, [PLATE / 2, 0, top - stroke / 2], Finishes.steel, { joint: "rod" }),
      box([36, links.on.width + 46, 8], [PLATE / 2, 0, Math.min(-84, top - 20)], Finishes.aluminium),
    ];
  },
});

export const diverter = defineComponent({
  type: "diverter",
  summary:
    "An arm, hinged at a conveyor's edge, that a cylinder swings across the conveyor. Parts slide along the arm to the other side.",
  ...ON_CONVEYOR,
  parameters: {
    position: lanePosition("the hinge, from which the arm points forward"),
    side: laneSide,
    length: quantity("Length of the arm", "mm", [20, 10_000], 800),
    height: quantity(`Height of the arm, which starts ${CLEARANCE} mm above the surface`, "mm", [5, 2000], 70),
    angle: quantity("The angle that the arm swings in a full stroke", "deg", [1, 90], 30),
    ...cylinderParameters({ stroke: 100, bore: 32, load: 3, out: 250, back: 250 }),
  },
  seat: ({ parameters: { side, position }, links }) =>
    upright([position, signOfSide(side) * (links.on.width / 2 + PLATE), 0]),
  create(context) {
    const { parameters, links, reject } = context;
    requireOnLane(links.on, parameters.position, reject);
    requireStraight(links.on, reject);
    const { travel } = runPiston(context, parameters, 0);
    const turnsPerMillimetre = (-signOfSide(parameters.side) * parameters.angle) / 360 / parameters.stroke;
    return {
      probes: fitReeds(context, travel),
      masses: [{ kilograms: parameters.load, at: [0, 0, 0] }],
      joints: { arm: { kind: "turn", axis: "z", at: (time) => turnsPerMillimetre * travel.at(time) } },
    };
  },
  shape: ({ parameters: { length, height, side } }) => [
    box([length, PLATE, height], [length / 2, 0, CLEARANCE + height / 2], Finishes.moving, {
      joint: "arm",
      friction: SLIPPERY,
    }),
    cylinder("z", 26, height + 100, [0, 0, height / 2 - 40], Finishes.steel, { passesParts: true }),
    cylinder("x", 40, 180, [-70, signOfSide(side) * 40, -60], Finishes.aluminium),
    ...Object.entries({ extended: 0, retracted: -140 }).map(([reed, x]) =>
      box([18, 10, 8], [x, signOfSide(side) * 40, -37], Finishes.led, { glow: reed }),
    ),
  ],
  trim: ({ parameters: { length, height, side } }) => [
    ...[12, -152].map((x) => box([18, 46, 46], [x, signOfSide(side) * 40, -60], Finishes.black)),
    cylinder("z", 38, 12, [0, 0, height + 8], DARK_GREY),
    box([length - 30, PLATE + 2, height / 4], [length / 2 + 10, 0, CLEARANCE + height / 2], Finishes.plate, {
      joint: "arm",
    }),
  ],
});
