import type { z } from "zod";
import type { Line } from "../../../engine/signals/signal.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder, drawnOnly, type Solid } from "../../physics/geometry/solid.ts";
import { add, ORIGIN, rotate, turnedBy, upright, type Vector } from "../../physics/geometry/space.ts";
import { Drivetrain } from "../../physics/mechanisms/drivetrain.ts";
import type { Frame } from "../../physics/mechanisms/frame.ts";
import { KGM2, NEWTON } from "../../physics/mechanisms/load.ts";
import { wrap } from "../../physics/mechanisms/steps.ts";
import { Travel } from "../../physics/mechanisms/travel.ts";
import { leg } from "../common/stands.ts";
import type { Behaviour, Surroundings } from "../definition/component.ts";
import { plain, quantity } from "../definition/parameters.ts";

// What a crank and a cam have in common: a shaft along Y, whose angle sets how far a ram stands out along X.

/** In degrees. */
const NUDGE = 1e-3;
const GEARBOX = { side: 120, front: 70 };

export const RAM = {
  place: "floor",
  since: 2,
  probes: {
    angle: { summary: "The shaft's angle, from 0 up to 360", unit: "deg", prominent: true },
    position: { summary: "How far the ram stands out from its origin", unit: "mm", prominent: true },
    speed: { summary: "The shaft's speed", unit: "rpm" },
    turns: { summary: "The shaft's turns since time 0, with their fraction" },
  },
  faults: { jammed: "The shaft cannot turn" },
} as const;

export function ramParameters(usual: { load: number; inertia: number }) {
  return {
    load: quantity("The ram's own moving mass, with whatever the twin does not model", "kg", [0, 100_000], usual.load),
    guideFriction: quantity("Friction force of the ram's guides", "N", [0, 1e6], 0),
    gear: plain("Motor turns for one turn of the shaft", [0.1, 100_000], 20),
    inertia: quantity("Inertia of the shaft, with its flywheel", "kgm2", [1e-6, 1e6], usual.inertia),
    friction: quantity("Friction torque, at the shaft", "Nm", [0, 1e6], 1),
    start: quantity("The shaft's angle at time 0", "deg", [-360, 360], 0),
  };
}

interface RamContext extends Surroundings {
  parameters: z.output<z.ZodObject<ReturnType<typeof ramParameters>>>;
  switches: { jammed: Line };
}

export interface RamLayout {
  stroke: number;
  /** The ram's position at an angle of the shaft. */
  at(degrees: number): number;
  shaft: Vector;
  /** Of what turns with the shaft. */
  radius: number;
}

/** The joint `ram` carries things, and `shaft` is for the drawing. */
export function runRam(
  context: RamContext,
  layout: RamLayout,
): Behaviour<keyof typeof RAM.probes> & { travel: Travel } {
  const { parameters, simulation, steps, switches } = context;
  const { gear, inertia, guideFriction, start } = parameters;
  const { stroke, at, shaft, radius } = layout;
  const travel = new Travel(simulation, start);
  const mechanics = {
    lead: 360 / gear,
    unit: "deg" as const,
    inertia: inertia / gear / gear,
    friction: parameters.friction / gear,
    gravity: 0,
    backlash: 0,
  };
  const train = new Drivetrain(simulation, steps, travel, mechanics, switches.jammed);
  const load = travel.addLoad();
  const state = simulation.keep({ inertia: 0 });
  steps.each(() => {
    const { position, speed } = travel;
    const present = (train.inertia + train.rotorInertia) * gear * gear * KGM2;
    // As the ram's share of the inertia grows, the shaft gives up the speed that keeps the energy as it was.
    load.force = (present * speed * (Math.sqrt(state.inertia / present) - 1)) / steps.seconds;
    state.inertia = present;
    const ratio = guideFriction > 0 ? (at(position + NUDGE) - at(position - NUDGE)) / (2 * NUDGE) : 0;
    load.forward = load.reverse = guideFriction * NEWTON * Math.abs(ratio);
    train.step();
  });
  const { side, front } = GEARBOX;
  return {
    travel,
    probes: {
      angle: () => wrap(travel.position, 360),
      position: () => at(travel.position),
      speed: () => travel.speed / 6,
      turns: () => (travel.position - start) / 360,
    },
    joints: {
      ram: { kind: "slide", axis: "x", at: (time) => at(travel.at(time)) },
      shaft: { kind: "spin", axis: "y", at: (time) => travel.at(time) / 360 },
    },
    masses: [{ kilograms: parameters.load, at: ORIGIN, joint: "ram" }],
    ports: {
      shaft: { train, flange: { at: add(shaft, [0, front + side, 0]), rotation: turnedBy(-90) } },
      mount: { joint: "ram", at: ORIGIN },
      track: {
        travel,
        unit: "deg",
        seat: (degrees) => upright(add(shaft, rotate(turnedBy(degrees, "y"), [-radius - 16, 30, 0]))),
        hub: { at: add(shaft, [-side / 2, front + side / 2, 0]), rotation: turnedBy(-90) },
        ram: { stroke, at },
      },
    },
  };
}

/** Solids that are drawn for the angle 0, and turn with the shaft. */
export function onShaft({ shaft }: RamLayout, solids: Solid[]): Solid[] {
  return drawnOnly(solids.map((solid) => ({ ...solid, swing: { joint: "shaft", about: shaft } })));
}

/** The shaft, its gearbox, and a back plate with guides for a ram of this width, which reach from X = `guides` to the origin. */
export function ramHousing({ shaft, radius }: RamLayout, frame: Frame, width: number, guides: number): Solid[] {
  const { side, front } = GEARBOX;
  const [back, end] = [shaft[0] - radius - 30, -15];
  const gearbox = add(shaft, [0, front + side / 2, 0]);
  return [
    box([end - back, 16, Math.max(2 * radius + 60, width + 60)], [(back + end) / 2, front - 8, 0], Finishes.frame),
    box([side, side, side], gearbox, Finishes.frame),
    ...bothSides((sign) =>
      box([end - guides, 80, 14], [(guides + end) / 2, 14, sign * (width / 2 + 8)], Finishes.aluminium),
    ),
    ...drawnOnly([cylinder("y", 30, front - 10, add(shaft, [0, front / 2 + 5, 0]), Finishes.steel)]),
    ...leg(frame, gearbox, 80),
  ];
}
