import { Delay } from "../../../engine/signals/delay.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import { ORIGIN, rotate, turnedBy, upright } from "../../physics/geometry/space.ts";
import { Drivetrain, KGCM2 } from "../../physics/mechanisms/drivetrain.ts";
import { NEWTON_METRE } from "../../physics/mechanisms/load.ts";
import { approach } from "../../physics/mechanisms/steps.ts";
import { Travel } from "../../physics/mechanisms/travel.ts";
import { fins, placedAt } from "../common/fittings.ts";
import { defineComponent } from "../definition/component.ts";
import { plain, quantity } from "../definition/parameters.ts";
import { Drill } from "./drill.ts";

const [BODY, CHUCK, DIAMETER] = [160, 40, 80];
const NOSE = BODY + CHUCK;
/** Degrees a second for one rpm. */
const RPM = 6;

const toolOf = ({ toolDiameter, toolLength }: { toolDiameter: number; toolLength: number }): Solid =>
  cylinder("z", toolDiameter, toolLength, [0, 0, -NOSE - toolLength / 2], Finishes.steel, { passesParts: true });

export const spindle = defineComponent({
  type: "spindle",
  summary:
    `A drill that hangs from its origin and points along -Z. The tool's tip is ${NOSE} mm plus toolLength below the origin. Mount it ` +
    "on its feed. It has a simple built-in drive, unless a motor drives it. While it turns, it drills into loose parts, with a thrust " +
    "on the feed. It is a collision when the tool meets a solid of the machine, is fed into a part without turning, or moves sideways in a part.",
  omits:
    "The tool's point, wear, and the effect of the feed rate and the material on the forces. The tool does not push or turn a part " +
    "that is not clamped, and it does not stop a sideways motion. The built-in drive has no limit of torque. Holes are not drawn.",
  place: "floor",
  looseParts: true,
  since: 2,
  parameters: {
    toolDiameter: quantity("The tool's diameter", "mm", [0.5, 200], 8),
    toolLength: quantity("How far the tool stands out of the chuck", "mm", [2, 2000], 80),
    thrust: quantity("The force against the feed while the tool cuts", "N", [0, 1e6], 200),
    torque: quantity("The torque on the spindle while the tool cuts", "Nm", [0, 1e5], 1),
    speed: quantity("The working speed, at which the built-in drive runs", "rpm", [1, 60_000], 1400),
    runUp: quantity("Time of the built-in drive from rest to the working speed, and back", "ms", [0, 600_000], 500),
    atSpeedFrom: quantity("atSpeed is on from this share of the working speed", "%", [1, 100], 90),
    cutsFrom: quantity(
      "Below this share of the working speed, or in reverse, the tool does not cut",
      "%",
      [1, 100],
      50,
    ),
    gear: plain("With a motor: its turns for one turn of the spindle", [0.01, 1000], 1),
    inertia: quantity("With a motor: inertia of the spindle and the chuck", "kgcm2", [0.001, 1e6], 5),
    friction: quantity("With a motor: friction torque, at the spindle", "Nm", [0, 1e5], 0.05),
    mass: quantity("The whole unit's mass. It loads the feed", "kg", [0, 100_000], 5),
  },
  inputs: { run: { summary: "Runs the built-in drive. Leave this unwired if a motor drives the spindle" } },
  outputs: { atSpeed: "The spindle has reached its working speed" },
  probes: {
    speed: { summary: "The spindle's speed", unit: "rpm", prominent: true },
    cutting: { summary: "The tool is taking material away", unit: "bit" },
    depth: { summary: "Depth of the latest hole", unit: "mm" },
    holes: { summary: "Holes begun so far", prominent: true },
  },
  faults: {
    stalled: "The spindle stops at once, and stays stopped",
    toolBroken: "The tool no longer reaches the parts",
  },

  create(context) {
    const { parameters, simulation, steps, inputs, outputs, switches } = context;
    const { gear, thrust, mass } = parameters;
    const working = parameters.speed * RPM;
    const travel = new Travel(simulation, 0);
    const mechanics = {
      lead: 360 / gear,
      unit: "deg" as const,
      inertia: (parameters.inertia * KGCM2) / gear / gear,
      friction: parameters.friction / gear,
      gravity: 0,
      backlash: 0,
    };
    const train = new Drivetrain(simulation, steps, travel, mechanics, switches.stalled);
    const isMotorDriven = travel.isDrivenOn;
    travel.isDrivenOn = () => (train.driven ? Boolean(isMotorDriven?.()) : inputs.run.on);
    const load = travel.addLoad();
    const reaches = (percent: number): boolean => travel.speed >= (working * percent) / 100;
    const drill = new Drill(context, {
      solid: toolOf(parameters),
      thrust,
      isTurning: () => reaches(parameters.cutsFrom),
      isMissing: () => switches.toolBroken.on,
    });
    const atSpeed = new Delay(simulation.clock, outputs.atSpeed);
    const changePerStep = (working * steps.seconds) / (parameters.runUp / 1000);
    steps.each(() => {
      load.forward = drill.cutting ? parameters.torque * NEWTON_METRE : 0;
      if (train.driven) train.step();
      else {
        const speed = switches.stalled.on ? 0 : approach(travel.speed, inputs.run.on ? working : 0, changePerStep);
        if (speed !== travel.speed) travel.move(speed);
      }
      atSpeed.request(reaches(parameters.atSpeedFrom), 0);
      drill.step();
    });
    return {
      probes: {
        speed: () => travel.speed / RPM,
        cutting: () => drill.cutting,
        depth: () => drill.depth,
        holes: () => drill.holesMade,
      },
      joints: { chuck: { kind: "spin", axis: "z", at: (time) => -travel.at(time) / 360 } },
      masses: [{ kilograms: mass, at: [0, 0, -BODY / 2] }],
      ports: {
        shaft: { train, flange: { at: [0, 0, 0], rotation: turnedBy(90, "y") } },
        track: {
          travel,
          unit: "deg",
          seat: (degrees) => upright(rotate(turnedBy(-degrees), [0, -DIAMETER / 2 - 12, 12 - BODY])),
          hub: upright([0, -DIAMETER / 2, -40]),
        },
      },
      verify() {
        if (train.driven && context.isWired("run"))
          context.reject("run", "A motor drives this spindle. Wire the motor, and remove this wire.");
      },
    };
  },

  shape({ parameters }) {
    const chuck = Math.max(34, parameters.toolDiameter + 16);
    const turning = { joint: "chuck" };
    return [
      cylinder("z", DIAMETER, BODY - 40, [0, 0, 20 - BODY / 2], Finishes.motor),
      cylinder("z", DIAMETER - 16, 40, [0, 0, 20 - BODY], Finishes.aluminium),
      cylinder("z", chuck, CHUCK, [0, 0, -BODY - CHUCK / 2], Finishes.black),
      box([chuck + 3, 8, CHUCK - 16], [0, 0, -BODY - CHUCK / 2], Finishes.moving, turning),
      box([12, 6, 12], [0, -DIAMETER / 2, -BODY / 2], { colour: COLOURS.green }, { glow: "atSpeed" }),
      toolOf(parameters),
    ];
  },
  trim: (_, site) => [
    ...placedAt({ at: [0, 0, 20 - BODY / 2], rotation: turnedBy(90, "y") }, fins(DIAMETER + 6, BODY - 80, ORIGIN)),
    cylinder("z", DIAMETER + 4, 22, [0, 0, -10], Finishes.black),
    ...site.hold([0, DIAMETER / 2, -BODY / 2], 40),
  ],
});
