import { type Line, Signal } from "../../../engine/signals/signal.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder, type Finish, type Solid } from "../../physics/geometry/solid.ts";
import { AXES, type Pose, turnedBy, type Vector } from "../../physics/geometry/space.ts";
import type { Frame } from "../../physics/mechanisms/frame.ts";
import { watchBeam } from "../../physics/parts/beam.ts";
import { MATERIALS, type Part } from "../../physics/parts/part.ts";
import { firstHit, rayFrom } from "../../physics/parts/rays.ts";
import { ANALOG_SIGNAL, analogSignal } from "../analog/signal.ts";
import { BRASS, tube } from "../common/fittings.ts";
import { alongLane, facingAcross, MAYBE_ON_LANE, maybeLanePosition, requireOnLane } from "../conveying/lanes.ts";
import { type Behaviour, defineComponent, type Site, type Surroundings } from "../definition/component.ts";
import { choice, colour, measure, quantity } from "../definition/parameters.ts";
import type { Lane } from "../definition/ports.ts";
import { ALSO_SEES, either, seeOthers } from "./other-things.ts";
import { driveSensorOutput, SENSOR_TERMINALS, type SensorContext, sensorParameters } from "./sensor-output.ts";
import { laneBracket, lensAndCable, sensorPost } from "./trim.ts";

// The sensors that see loose parts. Each looks along its +X from its origin.

const CLEARANCE = 26;
const USUAL_BEAM = 500;
const ONLY_NAMED =
  "The sensor looks along one line only, and through every component that `sees` does not name. In version 1 it also looks through people.";
const LIGHT: Finish = { colour: COLOURS.red, opacity: 0.55 };

const PART_SENSOR = {
  place: "floor",
  drawnOnly: true,
  looseParts: true,
  links: MAYBE_ON_LANE,
  ...SENSOR_TERMINALS,
} as const;
const SIGHT_PROBES = {
  detects: { summary: "Something is in view, without the delay of the response time", unit: "bit" },
  count: { summary: "How many times something has come into view" },
};

const hysteresis = (usual: number) =>
  quantity("How much further a part must move before the sensor switches back", "mm", [0, 100], usual);

const AIM = {
  position: maybeLanePosition("the sensor's line of sight"),
  side: choice("The side from which the sensor looks at the conveyor", ["right", "left", "above"], "right"),
  height: quantity("Height of the sensor's face above the surface", "mm", [0.5, 5000], 25),
  offset: measure("mm", [-2500, 2500])
    .optional()
    .describe(
      "Distance of the sensor's face from the centre line. Default: at the edge, or on the line for a sensor above",
    ),
};

interface Aimed {
  parameters: { position?: number; side: "right" | "left" | "above"; height: number; offset?: number };
  links: { on: Lane | undefined };
}

function aimedSeat({ parameters: { position = 0, side, height, offset }, links: { on } }: Aimed): Pose | undefined {
  if (!on) return undefined;
  if (side === "above") return alongLane(on, { at: [position, offset ?? 0, height], rotation: turnedBy(90, "y") });
  return facingAcross(on, side, position, offset === undefined ? 0 : offset - on.width / 2, height);
}

/** What holds a sensor by a point at its back: a bracket on its lane, or else a stand. */
function holder({ parameters, links: { on }, frame }: Aimed & { frame: Frame }, site: Site, back: Vector): Solid[] {
  return on ? laneBracket(frame, on, parameters.position ?? 0, back) : site.hold(back, 20);
}

interface Sighted extends SensorContext, Surroundings {
  parameters: SensorContext["parameters"] & { position?: number; hysteresis: number };
  links: { on: Lane | undefined };
  frame: Frame;
}

function watchParts(context: Sighted, reach: (part: Part) => number): Line {
  const { parameters, simulation, world, frame, links, reject } = context;
  requireOnLane(links.on, parameters.position, reject);
  return watchBeam(simulation, world, { frame, reach, hysteresis: parameters.hysteresis });
}

function sense(context: Sighted, detects: Line): Behaviour<"detects" | "count"> {
  driveSensorOutput(context, detects);
  return { probes: { detects: () => detects.on, count: () => detects.rises } };
}

function body(x: number, finish: Finish = Finishes.sensor): Solid[] {
  return [box([30, 22, 34], [x, 0, 0], finish), box([12, 10, 6], [x, 0, 20], Finishes.led, { glow: "output" })];
}

const lightOf = (length: number, glow: string, finish = LIGHT): Solid =>
  cylinder("x", 3, length, [length / 2, 0, 0], finish, { glow, drawnAs: "beam" });

function beamLength(range: number | undefined, lane: Lane | undefined): number {
  return range ?? (lane ? lane.width + 2 * CLEARANCE : USUAL_BEAM);
}

export const photoEye = defineComponent({
  type: "photo-eye",
  summary:
    "A through-beam, across a conveyor or by itself along its +X. It detects a loose part or a person that breaks the beam.",
  omits: `The beam's width, and glass that lets the beam through. ${ONLY_NAMED}`,
  ...PART_SENSOR,
  parameters: {
    position: AIM.position,
    height: quantity("Height of the beam above the conveyor's surface", "mm", [0.5, 5000], 25),
    range: measure("mm", [1, 50_000])
      .optional()
      .describe(`The beam's length. Default: across the conveyor, or ${USUAL_BEAM} mm without a conveyor`),
    ...ALSO_SEES,
    hysteresis: hysteresis(0),
    ...sensorParameters("open", 1),
  },
  probes: SIGHT_PROBES,
  seat: ({ parameters: { position = 0, height }, links: { on } }) =>
    on && facingAcross(on, "right", position, CLEARANCE, height),
  create(context) {
    const length = beamLength(context.parameters.range, context.links.on);
    const parts = watchParts(context, () => length);
    const others = seeOthers(context, { reach: () => length, hysteresis: context.parameters.hysteresis });
    return { ...sense(context, either(context, parts, others?.blocked)), verify: () => others?.aim() };
  },
  shape({ parameters: { range }, links: { on } }) {
    const length = beamLength(range, on);
    return [lightOf(length, "detects"), ...body(-15), ...body(length + 15)];
  },
  trim({ parameters: { range, height }, links: { on } }, site) {
    const length = beamLength(range, on);
    const holders = [-8, length + 8].flatMap((x) => (on ? sensorPost(x, height) : site.hold([x, 0, -17], 20)));
    return [...lensAndCable(0, 1), ...lensAndCable(length, -1), ...holders];
  },
});

export const inductiveSensor = defineComponent({
  type: "inductive-sensor",
  summary: "Detects a metal part in front of its face: steel within its range, and other metals [closer](#materials).",
  omits:
    "The width of its field, and the size of the part. It detects only loose parts, and only along one line: not a pusher, a belt or a person.",
  ...PART_SENSOR,
  parameters: {
    ...AIM,
    range: quantity("Sensing range for steel", "mm", [0.1, 200], 8),
    hysteresis: hysteresis(0.8),
    ...sensorParameters("open", 0.5),
  },
  probes: SIGHT_PROBES,
  seat: aimedSeat,
  create: (context) =>
    sense(
      context,
      watchParts(context, ({ material }) => context.parameters.range * MATERIALS[material].sensed),
    ),
  shape: () => [
    cylinder("x", 17, 8, [-4, 0, 0], { colour: COLOURS.blue }),
    cylinder("x", 18, 54, [-35, 0, 0], Finishes.steel),
    box([6, 26, 26], [-24, 0, 0], Finishes.steel),
    cylinder("x", 14, 8, [-66, 0, 0], Finishes.led, { glow: "output" }),
  ],
  trim: (setting, site) => [
    ...[-17, -31].map((x) => cylinder("x", 25, 5, [x, 0, 0], BRASS)),
    ...tube(
      [
        [-70, 0, 0],
        [-88, 0, 0],
        [-98, 0, -30],
      ],
      6,
      Finishes.black,
    ),
    ...holder(setting, site, [-24, 13, 0]),
  ],
});

export const colourSensor = defineComponent({
  type: "colour-sensor",
  summary: "Detects a part of the colour that it was taught, unless another part or a person is in front of that part.",
  omits: `Shades, gloss and ambient light. A person or a component only hides a part, whatever its own colour is. ${ONLY_NAMED}`,
  ...PART_SENSOR,
  parameters: {
    ...AIM,
    colour: colour("red").describe("The colour that the sensor was taught"),
    range: quantity("The sensing range", "mm", [1, 5000], 250),
    ...ALSO_SEES,
    hysteresis: hysteresis(0),
    ...sensorParameters("open", 1),
  },
  probes: SIGHT_PROBES,
  seat: aimedSeat,
  create(context) {
    const { parameters, simulation, world, frame } = context;
    const state = simulation.keep({ hidden: false });
    const nearest = (poseOf: (part: Part) => Pose): ReturnType<typeof firstHit> =>
      firstHit(rayFrom(frame.at(simulation.clock.now), AXES.x, parameters.range), world.parts, poseOf);
    world.afterStep(() => {
      const front = nearest(({ previous }) => previous);
      state.hidden = front !== undefined && front.part.colour !== parameters.colour;
    });
    const parts = watchParts(context, (part) =>
      part.colour === parameters.colour && !state.hidden ? parameters.range : 0,
    );
    const others = seeOthers(context, {
      reach: () => nearest((part) => world.presentPose(part))?.distance ?? parameters.range,
      hysteresis: 0,
    });
    if (!others) return sense(context, parts);
    // Only what is nearer than the part hides it.
    world.afterStep(() => parts.on && others.look());
    parts.onChange(() => others.look());
    const detects = new Signal(simulation);
    for (const line of [parts, others.blocked]) line.onChange(() => detects.set(parts.on && !others.blocked.on));
    return { ...sense(context, detects), verify: () => others.aim() };
  },
  shape: ({ parameters }) => [
    lightOf(parameters.range, "detects", { colour: COLOURS.white, opacity: 0.5 }),
    ...body(-15, { colour: COLOURS[parameters.colour], shine: 0.2 }),
  ],
  trim: (setting, site) => [...lensAndCable(0, 1), ...holder(setting, site, [-15, 11, 0])],
});

export const distanceSensor = defineComponent({
  type: "distance-sensor",
  summary:
    "Measures how far away the nearest loose part or person is, as an analog signal from near to far, and switches below a set distance.",
  omits: `The size of its spot. ${ONLY_NAMED} With nothing in view, the sensor reads the far distance.`,
  ...PART_SENSOR,
  parameters: {
    ...AIM,
    near: quantity("The distance that gives 0 V and 4 mA", "mm", [0, 50_000], 0),
    far: quantity("The distance that gives 10 V and 20 mA", "mm", [1, 50_000], 500),
    switchBelow: measure("mm", [0, 50_000])
      .optional()
      .describe("The output switches within this distance. Default: the same as far"),
    ...ALSO_SEES,
    hysteresis: hysteresis(2),
    ...sensorParameters("open", 2),
    ...ANALOG_SIGNAL.parameters(2),
  },
  probes: { distance: { summary: "The true distance", unit: "mm" }, ...ANALOG_SIGNAL.probes },
  faults: { ...SENSOR_TERMINALS.faults, ...ANALOG_SIGNAL.faults },
  seat: aimedSeat,
  create(context) {
    const { parameters, simulation, steps, world, frame, links, reject } = context;
    const { near, far, switchBelow = far } = parameters;
    requireOnLane(links.on, parameters.position, reject);
    if (far <= near) reject("far", `far must be more than near, which is ${near} mm.`);
    const state = simulation.keep({ distance: far });
    const detects = new Signal(simulation);
    const limit = (on: boolean): number => switchBelow + (on ? parameters.hysteresis : 0);
    const others = seeOthers(context, { reach: (on) => Math.min(far, limit(on)), hysteresis: 0 });
    steps.each(() => {
      const ray = rayFrom(frame.at(simulation.clock.now), AXES.x, far);
      const distance = firstHit(ray, world.parts, (part) => world.presentPose(part))?.distance ?? Infinity;
      state.distance = Math.min(far, distance, others?.distanceAlong(ray) ?? far);
      detects.set(distance < limit(detects.on));
    });
    driveSensorOutput(context, either(context, detects, others?.blocked));
    const signal = analogSignal(context, () => (state.distance - near) / (far - near));
    return { probes: { distance: () => state.distance, ...signal }, verify: () => others?.aim() };
  },
  shape: ({ parameters }) => [lightOf(parameters.far, "output"), ...body(-15, Finishes.black)],
  trim: (setting, site) => [...lensAndCable(0, 1), ...holder(setting, site, [-15, 11, 0])],
});
