import { Delay } from "../../../engine/signals/delay.ts";
import { type Line, Signal } from "../../../engine/signals/signal.ts";
import { fromMilliseconds, fromSeconds } from "../../../engine/simulation/time.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import type { Frame } from "../../physics/mechanisms/frame.ts";
import { Travel } from "../../physics/mechanisms/travel.ts";
import { PROFILE, YELLOW } from "../common/fittings.ts";
import { leg } from "../common/stands.ts";
import { defineComponent, type Surroundings } from "../definition/component.ts";
import { choice, quantity } from "../definition/parameters.ts";
import type { Guard, Zone } from "../definition/ports.ts";
import { curtainDistance, doorDistance, intrusionOf } from "./minimum-distance.ts";

// A guard stands in the plane of its X and Z, with its origin in the middle and the danger towards its +Y.

const GUARDS = {
  guards: { summary: "The hazard zone behind the guard, on its +Y side", port: "zone", optional: true },
} as const;
const MESH = { colour: "#2a2e33", shine: 0.2 };
/** The gap at which a door's switch opens, in millimetres. */
const DOOR_SWITCH = 6;

const sizes = (width: number, height: number) => ({
  width: quantity("Size along its X axis", "mm", [100, 20_000], width),
  height: quantity("Height, along its Z axis", "mm", [100, 5000], height),
});

/** The zone behind a guard, and those who come to it. `update` hears of each. */
function approaches(
  { reject, frame, links }: Surroundings & { frame: Frame; links: { guards: Zone | undefined } },
  update: () => void,
): Pick<Guard, "zone" | "distance" | "admit"> & { reached(): boolean } {
  const zone = links.guards;
  const distance = zone?.distanceFrom(frame.start) ?? Infinity;
  if (distance < 0)
    reject(
      "guards",
      "The zone is not completely behind the guard. Move the guard with at, or turn it so that its +Y faces the zone.",
    );
  const visitors: Line[] = [];
  return {
    ...{ zone, distance },
    reached: () => visitors.some(({ on }) => on),
    admit(visitor) {
      visitors.push(visitor);
      visitor.onChange(update);
    },
  };
}

function panel(width: number, height: number, joint?: string): Solid[] {
  return [
    box([width, 6, height], [0, 0, 0], MESH, { joint, drawnAs: "mesh" }),
    ...bothSides((side) => [
      box([30, 30, height], [side * (width / 2 - 15), 0, 0], joint ? YELLOW : MESH, { joint }),
      box([width - 60, 28, 30], [0, 0, side * (height / 2 - 15)], joint ? YELLOW : MESH, { joint }),
    ]),
  ];
}

const posts = (frame: Frame, halfWidth: number, top: number, y = 0): Solid[] =>
  bothSides((side) => leg(frame, [side * halfWidth, y, top], 50, YELLOW));

export const fence = defineComponent({
  type: "fence",
  summary: "A fixed guard, with its origin in its middle.",
  omits: "Its strength. It stops mechanisms and parts, but not people.",
  place: "floor",
  parameters: sizes(1500, 1400),
  create: () => ({}),
  shape: ({ parameters: { width, height }, frame }) => [
    ...panel(width, height),
    ...posts(frame, width / 2, height / 2),
  ],
});

export const guardDoor = defineComponent({
  type: "guard-door",
  summary:
    "A sliding door with a two-channel interlock switch, and an optional lock. It opens while it is pulled, unless it is " +
    "locked, and closes when it is let go. Its origin is its middle.",
  omits: "A defeated switch, the escape release, and a lock that jams under load.",
  place: "floor",
  links: GUARDS,
  parameters: {
    ...sizes(800, 1400),
    lock: choice(
      "A spring lock is released by its solenoid, and a powered lock is held by its solenoid",
      ["none", "spring", "powered"],
      "none",
    ),
    lockDelay: quantity("The time that the bolt takes to move", "ms", [0.1, 10_000], 50),
    speed: quantity("The speed at which the door is opened and closed", "mm/s", [10, 5000], 1600),
  },
  inputs: { solenoid: { summary: "The lock's solenoid" } },
  outputs: {
    contact: "On while the door is closed",
    contact2: "The second channel",
    locked: "On while the bolt is in",
  },
  probes: { open: { summary: `The door is more than ${DOOR_SWITCH} mm open`, unit: "bit" } },
  controls: { pulled: { summary: "Somebody pulls the door open", latches: true } },
  faults: {
    welded: "contact stays on",
    welded2: "contact2 stays on",
    lockBroken: "The bolt does not hold the door, although the locked output is on",
    lockStuck: "The bolt is stuck in its position",
  },
  create(context) {
    const { parameters, simulation, inputs, outputs, switches, isWired, reject } = context;
    const { lock, speed, width } = parameters;
    if (lock === "none" && isWired("solenoid"))
      reject("lock", "solenoid is wired, but the door has no lock. Use spring or powered.");
    const travel = new Travel(simulation, 0, 0, 0.9 * width);
    const open = travel.watch({ from: DOOR_SWITCH, to: Infinity, hysteresis: 0 });
    const bolt = new Delay(simulation.clock, outputs.locked);
    const update = (): void => {
      const wanted = lock !== "none" && inputs.solenoid.on === (lock === "powered") && !open.on;
      bolt.request(switches.lockStuck.on ? outputs.locked.on : wanted, fromMilliseconds(parameters.lockDelay));
      const held = outputs.locked.on && !switches.lockBroken.on && !open.on;
      travel.move((switches.pulled.on || reached()) && !held ? speed : -speed);
      outputs.contact.set(!open.on || switches.welded.on);
      outputs.contact2.set(!open.on || switches.welded2.on);
    };
    const { reached, ...way } = approaches(context, update);
    for (const line of [open, inputs.solenoid, outputs.locked, ...Object.values(switches)]) line.onChange(update);
    update();
    return {
      probes: { open: () => open.on },
      joints: { leaf: { kind: "slide", axis: "x", at: (time) => travel.at(time) } },
      ports: { guard: { ...way, breached: open, gate: open, intrusion: 0, minimumDistance: doorDistance } },
    };
  },
  shape: ({ parameters: { width, height }, frame }) => [
    ...panel(width, height, "leaf"),
    box([24, 40, 180], [50 - width / 2, -34, 0], Finishes.black, { joint: "leaf", control: "pulled" }),
    box([50, 50, 140], [-width / 2 - 25, -20, 220], { colour: COLOURS.red }),
    box([20, 4, 20], [-width / 2 - 25, -47, 250], { colour: COLOURS.green }, { glow: "contact" }),
    ...posts(frame, width / 2 + 20, height / 2, 40),
  ],
  trim: ({ parameters: { width, height } }) => [
    box([width + 84, 40, 40], [0, 40, height / 2 + 20], Finishes.aluminium, PROFILE),
    ...bothSides((side) =>
      cylinder("y", 44, 16, [side * 0.35 * width, 10, height / 2 + 12], Finishes.black, { joint: "leaf" }),
    ),
  ],
});

export const lightCurtain = defineComponent({
  type: "light-curtain",
  summary:
    "A light curtain with two switching outputs, and muting by two sensors. It sees a hand only when the hand is as far through as " +
    "ISO 13855 allows for its resolution. Its origin is the middle of its field.",
  omits: "Loose parts, which it does not see. Blanking, and reaching over, under or around it.",
  place: "floor",
  links: GUARDS,
  parameters: {
    ...sizes(1000, 900),
    resolution: quantity("The thinnest object that the curtain always detects", "mm", [10, 70], 14),
    response: quantity("Time from a beam being broken to the outputs turning off", "ms", [0.1, 1000], 12),
    mutingWindow: quantity("The second muting sensor must follow the first within this time", "s", [0.01, 60], 3),
    mutingTime: quantity("Muting ends after this time at the latest", "s", [0.01, 100_000], 10),
  },
  inputs: {
    mute1: { summary: "The first muting sensor" },
    mute2: { summary: "The second muting sensor. Both sensors must turn off before the next muting" },
  },
  outputs: {
    ossd1: "On while the field is clear, or muted",
    ossd2: "The second channel",
    muted: "For the muting lamp",
  },
  probes: { interrupted: { summary: "Something is in the curtain's field", unit: "bit" } },
  controls: { blocked: { summary: "Holds an object in the curtain's field", latches: true } },
  faults: { stuck1: "ossd1 stays on", stuck2: "ossd2 stays on", dirty: "The curtain acts as if a beam is broken" },
  create(context) {
    const { parameters, simulation, inputs, outputs, switches } = context;
    const { clock } = simulation;
    const [breached, clear, muting] = [0, 1, 2].map(() => new Signal(simulation));
    const [stage, lamp] = [clear, outputs.muted].map((output) => new Delay(clock, output));
    const response = fromMilliseconds(parameters.response);
    const interrupted = (): boolean => switches.blocked.on || reached();
    const update = (): void => {
      breached.set(interrupted() && !muting.on);
      stage.request(muting.on || !(interrupted() || switches.dirty.on), response);
      lamp.request(muting.on, response);
      outputs.ossd1.set(clear.on || switches.stuck1.on);
      outputs.ossd2.set(clear.on || switches.stuck2.on);
    };
    const { reached, ...way } = approaches(context, update);

    const sensors = simulation.keep({ on: 0, firstAt: -Infinity });
    const timeUp = clock.alarm(() => muting.set(false));
    const readSensors = (): void => {
      const on = Number(inputs.mute1.on) + Number(inputs.mute2.on);
      if (sensors.on === 0 && clock.started) sensors.firstAt = clock.now;
      const begins = on === 2 && clear.on && clock.now - sensors.firstAt <= fromSeconds(parameters.mutingWindow);
      Object.assign(sensors, { on }, on === 2 && { firstAt: -Infinity });
      timeUp.at(begins ? clock.now + fromSeconds(parameters.mutingTime) : Infinity);
      muting.set(begins);
    };
    for (const line of Object.values(inputs)) line.onChange(readSensors);
    for (const line of [clear, muting, ...Object.values(switches)]) line.onChange(update);
    update();
    const { resolution } = parameters;
    const minimumDistance = (seconds: number): number => curtainDistance(resolution, seconds);
    return {
      probes: { interrupted },
      ports: { guard: { ...way, breached, intrusion: intrusionOf(resolution), minimumDistance } },
    };
  },
  shape: ({ parameters: { width, height }, frame }) => [
    ...bothSides((side) => box([40, 46, height + 40], [side * (width / 2 + 20), 0, 0], YELLOW, { control: "blocked" })),
    ...Array.from({ length: 12 }, (_, beam) =>
      cylinder(
        "x",
        3,
        width,
        [0, 0, (beam / 11 - 0.5) * height],
        { colour: COLOURS.red, opacity: 0.5 },
        { drawnOnly: true, drawnAs: "beam" },
      ),
    ),
    box([20, 4, 30], [-width / 2 - 20, -25, height / 2 - 20], { colour: COLOURS.green }, { glow: "ossd1" }),
    box([36, 36, 40], [-width / 2 - 20, 0, height / 2 + 42], { colour: COLOURS.white }, { glow: "muted" }),
    ...bothSides((side) => leg(frame, [side * (width / 2 + 20), 0, -height / 2 - 20])),
  ],
  trim: ({ parameters: { width, height } }) =>
    bothSides((side) => [
      box([2, 26, height], [(side * width) / 2, 0, 0], { colour: "#4a1010", shine: 0.6 }),
      ...bothSides((end) => box([43, 49, 24], [side * (width / 2 + 20), 0, end * (height / 2 + 10)], Finishes.black)),
    ]),
});
