import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder, drawnOnly } from "../../physics/geometry/solid.ts";
import { ORIGIN, upright } from "../../physics/geometry/space.ts";
import { KGM2, NEWTON_METRE } from "../../physics/mechanisms/load.ts";
import { DARK_GREY, HOSE } from "../common/fittings.ts";
import { HINGE_PARAMETERS, Hinge } from "../common/hinge.ts";
import { leg } from "../common/stands.ts";
import { defineComponent } from "../definition/component.ts";
import { quantity } from "../definition/parameters.ts";
import { ACTUATOR, FRICTION_BAR, fitReeds, REED_WINDOW, REEDS, runOnAir } from "./piston.ts";
import { USUAL_BAR } from "./valves.ts";

const [TABLE, GAP] = [14, 6];
const BODY = { length: 170, width: 84, height: 56 };
const MIDDLE = -TABLE - GAP - BODY.height / 2;

export const rotaryActuator = defineComponent({
  type: "rotary-actuator",
  summary:
    "An air actuator that swings a round table through an angle, with two reed switches. It starts at 0 deg, and turns forward as " +
    "its valve extends. Its origin is the middle of the table's face, where mounted things sit. It stalls on a contact, and " +
    "under more torque than the pressure gives.",
  omits: "Cushioning, the springiness of air, and the limit that a data sheet sets on the load's kinetic energy.",
  place: "floor",
  since: 2,
  links: ACTUATOR.links,
  parameters: {
    angle: quantity("The angle of a full swing", "deg", [5, 360], 180),
    torque: quantity(`The torque that it gives at ${USUAL_BAR} bar, as in its data sheet`, "Nm", [0.001, 100_000], 5),
    inertia: quantity("The table's own inertia, with whatever the twin does not model", "kgm2", [1e-7, 1e4], 0.001),
    extendSpeed: quantity("Speed forward, as set by the flow control valve", "deg/s", [1, 3600], 180),
    retractSpeed: quantity("Speed back, as set by the flow control valve", "deg/s", [1, 3600], 180),
    diameter: quantity("Diameter of the table", "mm", [20, 5000], 80),
    ...HINGE_PARAMETERS,
    ...ACTUATOR.parameters,
  },
  inputs: { solenoid: { summary: "Solenoid of the built-in valve: turns forward while on, and back while off" } },
  outputs: {
    extended: `Reed switch: within ${REED_WINDOW} deg of the full swing`,
    retracted: `Reed switch: within ${REED_WINDOW} deg of 0 deg`,
  },
  probes: {
    angle: { summary: "How far the table has turned", unit: "deg" },
    speed: { summary: "The table's speed", unit: "deg/s" },
    strokes: { summary: "How many times the table made a full swing forward" },
  },
  faults: { ...REEDS.faults, jammed: "The table cannot move" },

  create(context) {
    const { parameters, steps } = context;
    const { angle, torque, inertia, extendSpeed, retractSpeed } = parameters;
    const { travel } = runOnAir(context, {
      unit: "deg",
      stroke: angle,
      extendSpeed,
      retractSpeed,
      // A data sheet gives what is left after the seals.
      perBar: (torque * NEWTON_METRE) / (USUAL_BAR - FRICTION_BAR),
      retractingShare: 1,
      mass: (inertia * KGM2) / steps.seconds,
      weight: 0,
      perForce: 1,
      perInertia: 1 / steps.seconds,
    });
    const hinge = new Hinge(parameters);
    const { position, strokes } = fitReeds(context, travel);
    return {
      probes: { angle: position, speed: () => travel.speed, strokes },
      joints: { table: hinge.jointOf(travel) },
      masses: [{ kilograms: 0, at: ORIGIN, joint: "table", inertia: hinge.inertia(inertia), counted: true }],
      ports: {
        mount: { joint: "table", at: ORIGIN },
        track: hinge.trackOf(travel, [parameters.diameter / 2 + 14, 0, -TABLE - 10], [0, -BODY.width / 2, MIDDLE]),
      },
    };
  },

  shape({ parameters, frame }) {
    const { diameter } = parameters;
    const { length, width, height } = BODY;
    const hinge = new Hinge(parameters);
    const table = { joint: "table" };
    return [
      ...hinge.lay([
        cylinder("z", diameter, TABLE, [0, 0, -TABLE / 2], Finishes.moving, {
          ...table,
          friction: 0.5,
          seamless: true,
        }),
        box([length, width, height], [0, 0, MIDDLE], Finishes.aluminium),
        ...drawnOnly([
          cylinder("z", Math.min(50, diameter), GAP, [0, 0, -TABLE - GAP / 2], Finishes.steel),
          box([0.2 * diameter, 4, 1], [0.39 * diameter, 0, 0], Finishes.black, table),
        ]),
        ...bothSides((side) => [
          box([14, width + 2, height + 2], [(side * length) / 2, 0, MIDDLE], Finishes.black),
          box([18, 6, 10], [side * 50, -width / 2 - 2, MIDDLE], Finishes.led, {
            glow: side > 0 ? "extended" : "retracted",
          }),
        ]),
      ]),
      ...leg(frame, hinge.place(upright([0, 0, MIDDLE])).at, 70),
    ];
  },
  trim({ parameters }) {
    const { length, width } = BODY;
    return new Hinge(parameters).lay(
      bothSides((side) => [
        cylinder("x", 12, 24, [side * (length / 2 + 16), -width / 4, MIDDLE], Finishes.steel),
        cylinder("x", 12, 16, [side * (length / 2 + 12), width / 4, MIDDLE], HOSE),
        box([length - 20, 2, 5], [0, -width / 2, MIDDLE + side * 17], DARK_GREY),
      ]),
    );
  },
});
