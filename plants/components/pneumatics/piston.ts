import type { Line, Signal } from "../../../engine/signals/signal.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import { advance } from "../../physics/mechanisms/dynamics.ts";
import { KILOGRAM, LoadedMass, NEWTON } from "../../physics/mechanisms/load.ts";
import { Travel } from "../../physics/mechanisms/travel.ts";
import { endsOf } from "../common/hard-stops.ts";
import type { Surroundings } from "../definition/component.ts";
import { quantity } from "../definition/parameters.ts";
import type { Air } from "../definition/ports.ts";
import { spoolOf, USUAL_BAR, valveDelay } from "./valves.ts";

export const REED_WINDOW = 3;
/** The pressure that the seals take. */
export const FRICTION_BAR = 0.4;
/** The share of the piston's area that the rod leaves on its side. */
const ROD_SIDE = 0.85;
/** An end takes a blow up to this speed, and at any speed one up to twice the speed that is set. */
const HARMLESS_SPEED = { mm: 1500, deg: 360 };

/** What every air actuator has: a single-solenoid valve of its own, unless it names one. */
export const ACTUATOR = {
  links: {
    valve: {
      summary: `The valve that drives this actuator. Default: a built-in valve, at ${USUAL_BAR} bar`,
      port: "valve",
      optional: true,
    },
  },
  parameters: {
    valveDelay: valveDelay("Delay of the built-in valve, from the solenoid switching until the air follows"),
  },
  inputs: { solenoid: { summary: "Solenoid of the built-in valve: extends while on, and retracts while off" } },
  faults: { valveStuck: "The built-in valve is stuck in its position", jammed: "The piston cannot move" },
} as const;

export const REEDS = {
  outputs: {
    extended: `Reed switch: within ${REED_WINDOW} mm of fully extended`,
    retracted: `Reed switch: within ${REED_WINDOW} mm of fully retracted`,
  },
  probes: {
    position: { summary: "How far the piston is extended", unit: "mm" },
    strokes: { summary: "How many times the piston was fully extended" },
  },
  faults: { ...ACTUATOR.faults, reedsDead: "Both reed switches stay off" },
};

export function cylinderParameters(usual: { stroke: number; bore: number; load: number; out: number; back: number }) {
  return {
    stroke: quantity("The cylinder's stroke", "mm", [5, 5000], usual.stroke),
    bore: quantity("The piston's diameter", "mm", [4, 320], usual.bore),
    load: quantity(
      "The piston's own moving mass, with whatever the twin does not model",
      "kg",
      [0.001, 10_000],
      usual.load,
    ),
    extendSpeed: quantity("Speed when extending, as set by the flow control valve", "mm/s", [1, 3000], usual.out),
    retractSpeed: quantity("Speed when retracting, as set by the flow control valve", "mm/s", [1, 3000], usual.back),
    ...ACTUATOR.parameters,
  };
}

export interface ActuatorContext extends Surroundings {
  parameters: { valveDelay: number };
  links: { valve: Air | undefined };
  inputs: { solenoid: Line };
  switches: Record<"valveStuck" | "jammed", Line>;
}

export interface Bore {
  stroke: number;
  bore: number;
  load: number;
  extendSpeed: number;
  retractSpeed: number;
}

function airFor(context: ActuatorContext): Air {
  const { parameters, links, inputs, switches } = context;
  const { solenoid } = inputs;
  if (links.valve && context.isWired("solenoid"))
    context.reject(
      "valve",
      "The solenoid of the built-in valve is wired too. Wire only the valve that is named here, and remove the other wire.",
    );
  return (
    links.valve ??
    spoolOf(context, {
      wanted: () => (solenoid.on ? 1 : -1),
      solenoids: [solenoid],
      stuck: switches.valveStuck,
      milliseconds: parameters.valveDelay,
      bar: () => USUAL_BAR,
    })
  );
}

/** A piston or a vane, in forces or in torques. */
interface AirDrive {
  unit: "mm" | "deg";
  stroke: number;
  extendSpeed: number;
  retractSpeed: number;
  /** The force of one bar as it extends, and the share of that as it retracts. */
  perBar: number;
  retractingShare: number;
  /** Its own, as `advance` takes them. */
  mass: number;
  weight: number;
  /** As a `LoadedMass` takes them. */
  perForce: number;
  perInertia: number;
}

const setSpeedOf = (drive: AirDrive, way: number): number => (way > 0 ? drive.extendSpeed : drive.retractSpeed);

/** A piston is meant to run to its ends, but not to be thrown there by its load. */
function watchBlows({ incident }: Surroundings, travel: Travel, drive: AirDrive): void {
  const { unit } = drive;
  for (const { end, way, atStop } of endsOf(travel))
    atStop.onChange((on) => {
      const [speed, set] = [Math.abs(travel.arrivingSpeed), setSpeedOf(drive, way)];
      if (!on || speed <= Math.max(2 * set, HARMLESS_SPEED[unit])) return;
      const event = `The ${unit === "mm" ? "piston" : "table"} hit its ${way > 0 ? "extended" : "retracted"} end at ${Math.round(speed)} ${unit}/s, and its set speed is ${set} ${unit}/s.`;
      incident(
        "hard-stop",
        `${end} stop`,
        `${event} The air did not hold the load. Check the load and the air supply, or use a larger actuator.`,
      );
    });
}

/** It starts retracted. Its throttles set its speed, and the pressure the force with which it gets there and holds. */
export function runOnAir(context: ActuatorContext, drive: AirDrive): { travel: Travel; air: Air } {
  const { simulation, steps, switches } = context;
  const { perBar, mass, weight } = drive;
  const air = airFor(context);
  const travel = new Travel(simulation, 0, 0, drive.stroke);
  const isBlocked = (way: number): boolean => switches.jammed.on || travel.isBlocked(way);
  const loads = new LoadedMass(travel.loads, travel.addDrive(false), drive.perForce, drive.perInertia);
  steps.each(() => {
    const { way, bar } = air;
    const speed = way * setSpeedOf(drive, way);
    // What a closed centre shuts in stays there, whatever becomes of the supply.
    const limit = perBar * (way === 0 ? USUAL_BAR : way > 0 ? bar : drive.retractingShare * bar);
    const piston = { mass, speed: travel.speed, force: weight, friction: FRICTION_BAR * perBar };
    const effort = { speed, stiffness: Infinity, limit };
    loads.addTo(piston, effort);
    const next = advance(piston, effort, isBlocked);
    loads.gave(next.effort);
    travel.move(next.speed, steps.length);
  });
  travel.isDrivenOn = () => {
    const speed = air.way * travel.speed;
    return air.bar > FRICTION_BAR && speed > 0 && speed <= setSpeedOf(drive, air.way);
  };
  if (context.physics.contacts) watchBlows(context, travel, drive);
  return { travel, air };
}

/** `gravity` is along its way out, in metres a second squared. */
export function runPiston(context: ActuatorContext, sizes: Bore, gravity: number): { travel: Travel; air: Air } {
  const { stroke, bore, load, extendSpeed, retractSpeed } = sizes;
  const { seconds } = context.steps;
  return runOnAir(context, {
    unit: "mm",
    stroke,
    extendSpeed,
    retractSpeed,
    perBar: (Math.PI * bore * bore) / 40,
    retractingShare: ROD_SIDE,
    mass: load / 1000 / seconds,
    weight: load * gravity,
    perForce: 1 / NEWTON,
    perInertia: 1 / KILOGRAM / 1000 / seconds,
  });
}

interface ReedContext {
  outputs: Record<"extended" | "retracted", Signal>;
  switches: { reedsDead: Line };
}

/** Switches the reeds, and returns the probes of `REEDS`. */
export function fitReeds(
  { outputs, switches: { reedsDead } }: ReedContext,
  travel: Travel,
): Record<"position" | "strokes", () => number> {
  const window = Math.min(REED_WINDOW, travel.max / 4);
  const reeds = {
    retracted: travel.watch({ from: -Infinity, to: window, hysteresis: 0 }),
    extended: travel.watch({ from: travel.max - window, to: Infinity, hysteresis: 0 }),
  };
  for (const name of ["retracted", "extended"] as const) {
    const update = (): void => outputs[name].set(reeds[name].on && !reedsDead.on);
    for (const line of [reeds[name], reedsDead]) line.onChange(update);
    update();
  }
  return { position: () => travel.position, strokes: () => reeds.extended.rises };
}

/** A cylinder along X with its front cap at `front`, and a rod that ends at 0 on the joint `rod`. */
export function barrel({ stroke, bore }: Pick<Bore, "stroke" | "bore">, front: number): Solid[] {
  const [cap, back] = [bore + 18, front - stroke - 50];
  return [
    cylinder("x", 0.4 * bore, stroke - front + 10, [(front - stroke - 10) / 2, 0, 0], Finishes.steel, { joint: "rod" }),
    cylinder("x", bore + 8, front - back - 4, [(front + back) / 2, 0, 0], Finishes.aluminium),
    ...Object.entries({ extended: front - 10, retracted: back + 10 }).flatMap(([reed, x]) => [
      box([20, cap, cap], [x, 0, 0], Finishes.black),
      box([18, 8, 10], [x + (reed === "extended" ? -22 : 22), -bore / 2 - 7, 0], Finishes.led, { glow: reed }),
    ]),
  ];
}
