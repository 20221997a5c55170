import type { z } from "zod";
import type { Line } from "../../../engine/signals/signal.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import { GRAVITY, toLocal, upright } from "../../physics/geometry/space.ts";
import { Drivetrain, throughLead } from "../../physics/mechanisms/drivetrain.ts";
import type { Frame } from "../../physics/mechanisms/frame.ts";
import { NEWTON } from "../../physics/mechanisms/load.ts";
import { approach } from "../../physics/mechanisms/steps.ts";
import { Travel } from "../../physics/mechanisms/travel.ts";
import { PROFILE, placedAt, UNSEEN } from "../common/fittings.ts";
import { trestles } from "../common/stands.ts";
import { type Behaviour, defineComponent, type Surroundings } from "../definition/component.ts";
import { plain, plainNumber, quantity } from "../definition/parameters.ts";
import type { Lane } from "../definition/ports.ts";
import { AFTER_LANE, alongLane, atEndOf } from "./lanes.ts";
import { bearings, beltOnDrums, gearMotor } from "./trim.ts";

export const DRUM = 70;
export const AXLE = -DRUM / 2;
const ROLLER = 48;
const MOST_ROLLERS = 400;
const USUAL_BED = { slider: 0.3, rollers: 0.03 };
/** A friction that takes this share of a motor's greatest force comes near its rated one. */
const TELLING_SHARE = 0.25;

export function conveyorParameters(friction: number) {
  return {
    length: quantity("The carrying length", "mm", [100, 100_000], 2000),
    width: quantity("The carrying width", "mm", [20, 5000], 400),
    friction: plain("The coefficient of friction against cardboard", [0, 2], friction),
    speed: quantity("The running speed of the built-in drive", "mm/s", [1, 5000], 300),
    ramp: quantity("Ramp time of the built-in drive, from rest to running speed and back", "ms", [0, 60_000], 200),
    lead: quantity("With a motor: the travel for one motor turn", "mm", [0.01, 5000], 12),
    load: quantity(
      "Its own moving mass, with whatever the twin does not model. Its motor feels this, and so does a mechanism that carries the conveyor",
      "kg",
      [0, 100_000],
      30,
    ),
    drag: quantity("With a motor: the friction force", "N", [0, 1e6], 150),
    bedFriction: plainNumber([0, 2])
      .optional()
      .describe(
        `With a motor, in a version-2 twin: the share of the parts' weight that is added to drag. About ${USUAL_BED.slider} on a slider bed, and ${USUAL_BED.rollers} on rollers. Default: none, with a warning if that may matter`,
      ),
  };
}

type Conveyor = z.output<z.ZodObject<ReturnType<typeof conveyorParameters>>>;

export const CONVEYOR = {
  place: "floor",
  staysLevel: true,
  looseParts: true,
  links: AFTER_LANE,
  inputs: {
    run: { summary: "Runs the built-in drive. Leave this unwired if a motor drives the conveyor" },
    reverse: { summary: "Makes the built-in drive run backwards" },
  },
  probes: {
    speed: { summary: "The surface's speed", unit: "mm/s" },
    travel: { summary: "How far the surface has run", unit: "mm" },
  },
  faults: {
    stalled: "The conveyor stops, and stays stopped",
    slipping: "The surface runs at half the speed of its drive",
  },
} as const;

interface ConveyorContext extends Surroundings {
  parameters: Omit<Conveyor, "length">;
  inputs: Record<"run" | "reverse", Line>;
  switches: Record<"stalled" | "slipping", Line>;
}

export function runConveyor(
  context: ConveyorContext,
  rollerDiameter: number,
  lane: Lane,
): Behaviour<"speed" | "travel"> {
  const { parameters, simulation, steps, inputs, switches } = context;
  const { speed, ramp, lead } = parameters;
  const { length, width, bend } = lane;
  const [drive, surface] = [new Travel(simulation, 0), new Travel(simulation, 0)];
  const felt = throughLead(lead);
  const mechanics = {
    lead,
    inertia: felt.inertia(parameters.load),
    friction: felt.torque(parameters.drag),
    gravity: 0,
    backlash: 0,
  };
  const train = new Drivetrain(simulation, steps, drive, mechanics, switches.stalled, surface);
  const sliding = surface.addLoad();
  const usualBed = rollerDiameter === ROLLER ? USUAL_BED.rollers : USUAL_BED.slider;
  const changePerStep = (speed * steps.seconds) / (ramp / 1000);
  steps.each(() => {
    const wanted = inputs.run.on && !switches.stalled.on ? (inputs.reverse.on ? -speed : speed) : 0;
    if (train.driven) {
      const carried = surface.loads.reduce((sum, { kilograms }) => sum + kilograms, 0);
      const weight = carried * GRAVITY * NEWTON;
      sliding.forward = sliding.reverse = (parameters.bedFriction ?? 0) * weight;
      const most = surface.drive?.limit ?? 0;
      if (parameters.bedFriction === undefined && most > 0 && usualBed * weight > TELLING_SHARE * most)
        context.remark(
          "bed",
          `The parts weigh ${Number(carried.toPrecision(3))} kg, and their friction on the conveyor's bed is not counted. It could overload the motor. Set bedFriction: about ${USUAL_BED.slider} for a slider bed, or ${USUAL_BED.rollers} for rollers.`,
        );
      train.step();
    } else if (wanted !== drive.speed) drive.move(approach(drive.speed, wanted, changePerStep));
    const running = drive.speed * (switches.slipping.on ? 0.5 : 1);
    if (running !== surface.speed) surface.move(running);
  });
  const edge = width / 2 + 23;
  return {
    probes: { speed: () => surface.speed, travel: () => surface.position },
    joints: {
      belt: { kind: "surface", axis: "x", bend, at: (time) => surface.at(time) },
      roller: { kind: "spin", axis: "y", at: (time) => surface.at(time) / (Math.PI * rollerDiameter) },
    },
    masses: [{ kilograms: parameters.load, at: alongLane(lane, upright([length / 2, 0, 0])).at }],
    ports: {
      lane: { length, width, bend },
      shaft: {
        train,
        flange: alongLane(lane, upright([length - 75, (bend && bend > 0 ? -1 : 1) * (edge + 52), AXLE - 20])),
      },
      track: {
        travel: surface,
        unit: "mm",
        seat: (x) => alongLane(lane, upright([x, -edge, AXLE])),
        hub: upright([0, -edge, AXLE]),
      },
    },
    verify() {
      const wired = ["run", "reverse"].find(context.isWired);
      if (train.driven && wired)
        context.reject(wired, "A motor drives this conveyor. Wire the motor, and remove this wire.");
    },
  };
}

function bed({ length, width }: Conveyor, frame: Frame): Solid[] {
  const edge = width / 2 + 12;
  const inset = Math.min(200, length / 4);
  return [
    ...bothSides((side) =>
      box([length, 22, 76], [length / 2, side * edge, AXLE - 7], Finishes.aluminium, { passesParts: true, ...PROFILE }),
    ),
    ...trestles(frame, inset, length - inset, edge - 6, -80),
  ];
}

const drive = ({ length, width }: Conveyor): Solid[] =>
  placedAt(upright([length - 30, width / 2 + 75, AXLE - 20]), gearMotor());

export const beltConveyor = defineComponent({
  type: "belt-conveyor",
  summary:
    "A flat belt that carries loose parts along its +X by friction. Its origin is the middle of the surface's tail end. " +
    "It has a simple built-in drive, unless a motor drives it. A tilt makes it an incline.",
  omits: "Belt stretch. Its own simple drive has no limit of force. It ends in a knife edge, so a joint has no gap.",
  ...CONVEYOR,
  parameters: conveyorParameters(0.6),
  seat: ({ links }) => atEndOf(links.after),
  create: (context) => runConveyor(context, DRUM, context.parameters),
  shape({ parameters, frame }) {
    const { length, width, friction } = parameters;
    return [
      box([length, width, DRUM], [length / 2, 0, AXLE], UNSEEN, { joint: "belt", friction, seamless: true }),
      ...[-AXLE, length + AXLE].map((x) =>
        box([26, width + 58, 26], [x, 0, AXLE], Finishes.steel, { joint: "roller" }),
      ),
      ...bed(parameters, frame),
    ];
  },
  trim: ({ parameters }) => [...beltOnDrums(parameters.length, parameters.width, DRUM), ...drive(parameters)],
});

export const rollerConveyor = defineComponent({
  type: "roller-conveyor",
  summary:
    "Driven rollers, which grip less than a belt, so that parts can queue on them. Otherwise the same as a belt-conveyor.",
  omits:
    "The gaps: parts ride on the plane of the rollers' tops. A part that is too short to span the gaps causes a warning.",
  ...CONVEYOR,
  parameters: {
    ...conveyorParameters(0.25),
    pitch: quantity("Distance from one roller to the next", "mm", [10, 500], 60),
  },
  seat: ({ links }) => atEndOf(links.after),
  create(context) {
    const { parameters, world, frame, simulation, remark } = context;
    const { length, width, pitch } = parameters;
    world.afterStep(() => {
      for (const { size, pose, kind, held } of world.parts) {
        if (held || Math.max(size[0], size[1]) >= 2 * pitch) continue;
        const [x, y, z] = toLocal(frame.at(simulation.clock.now), pose.at);
        if (x > 0 && x < length && Math.abs(y) < width / 2 && z > 0 && z < size[2])
          remark(
            "short",
            `A part (${kind}) is shorter than two pitches, and would tip between the real rollers. Use a smaller pitch.`,
          );
      }
    });
    return runConveyor(context, ROLLER, parameters);
  },
  shape({ parameters, frame }) {
    const { length, width, friction, pitch } = parameters;
    const count = Math.min(MOST_ROLLERS, Math.max(2, Math.round(length / pitch)));
    const diameter = Math.min(ROLLER, 0.8 * pitch);
    return [
      box([length, width, DRUM], [length / 2, 0, AXLE], UNSEEN, { joint: "belt", friction, seamless: true }),
      ...Array.from({ length: count }, (_, at) =>
        cylinder("y", diameter, width, [((at + 0.5) * length) / count, 0, -diameter / 2], Finishes.steel, {
          drawnOnly: true,
        }),
      ),
      box([26, width + 58, 26], [-AXLE, 0, AXLE - 20], Finishes.steel, { joint: "roller" }),
      ...bed(parameters, frame),
    ];
  },
  trim: ({ parameters }) => [...bearings([-AXLE, 0, AXLE], parameters.width), ...drive(parameters)],
});
