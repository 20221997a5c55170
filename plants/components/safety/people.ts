import type { Line } from "../../../engine/signals/signal.ts";
import { COLOURS } from "../../physics/geometry/finishes.ts";
import { bothSides, boundsOf, box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import { ORIGIN, within } from "../../physics/geometry/space.ts";
import { Travel } from "../../physics/mechanisms/travel.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, measure, vector } from "../definition/parameters.ts";
import { HAND_SPEED, WALKING_SPEED } from "./minimum-distance.ts";

// In millimetres from the guard, inwards.
const [STAND_OFF, HANDLE, BODY_DEPTH, INTO_ZONE] = [300, 50, 300, 100];
const SKIN = { colour: "#d9a583" };
const CLOTH = { colour: COLOURS.blue };

export const hazardZone = defineComponent({
  type: "hazard-zone",
  summary:
    "A box in which the machine can hurt a person, with its origin in the middle. A guard's distance is measured from this zone. Its rule is `never: zone.occupied and zone.danger`.",
  omits: "The machine's position inside the zone: the whole zone is dangerous, or none of it.",
  place: "floor",
  drawnOnly: true,
  parameters: {
    size: vector([1, 50_000]).prefault(["600 mm", "600 mm", "400 mm"]).describe("Size along its X, Y and Z axes"),
  },
  inputs: {
    danger: {
      summary: "When the machine is dangerous, such as `abs(slide.speed) > 1 mm/s`. If unwired: always",
      unwired: "on",
      notAWire: true,
    },
  },
  probes: {
    occupied: { summary: "Somebody is in the zone", unit: "bit" },
  },
  create({ parameters: { size }, frame }) {
    const occupants: Line[] = [];
    const occupied = (): boolean => occupants.some(({ on }) => on);
    const solids = [box(size, ORIGIN, SKIN)];
    return {
      probes: { occupied },
      ports: {
        zone: {
          admit: (occupant) => occupants.push(occupant),
          distanceFrom: (guard) => boundsOf([{ frame: within(guard, frame.start), solids }])?.min[1] ?? 0,
        },
      },
    };
  },
  shape: ({ parameters: { size } }) => [box(size, ORIGIN, { colour: COLOURS.red, opacity: 0.1 }, { glow: "danger" })],
});

/** With its front at 0, and standing on a floor that is `drop` below. */
function figure(drop: number): Solid[] {
  const at = (z: number, x = 0): [number, number, number] => [x, -130, z - drop];
  return [
    ...bothSides((side) => [
      cylinder("z", 140, 850, at(425, side * 90), { colour: "#33415a" }),
      cylinder("z", 90, 600, at(1130, side * 240), CLOTH),
    ]),
    box([380, 220, 620], at(1150), CLOTH),
    cylinder("z", 170, 200, at(1590), SKIN, { control: "enters" }),
    cylinder("z", 200, 70, at(1710), { colour: COLOURS.white }),
  ];
}

const ARM = [
  box([90, 150, 30], [0, -75, 0], SKIN, { control: "enters" }),
  cylinder("y", 70, 160, [0, -220, 0], SKIN),
  cylinder("y", 90, 300, [0, -450, 0], CLOTH),
];

export const person = defineComponent({
  type: "person",
  summary:
    "A hand or a whole person that goes through a guard, straight into the zone behind it, and back. It pulls a door open, and waits " +
    "at a locked door. A person who is through a curtain no longer breaks its beams.",
  omits: "Acceleration, and any way around the guard.",
  place: "floor",
  drawnOnly: true,
  links: { through: { summary: "The light curtain or the door that the person comes through", port: "guard" } },
  parameters: {
    kind: choice("Whether a hand or a whole body enters", ["hand", "body"], "hand"),
    speed: measure("mm/s", [10, 10_000])
      .optional()
      .describe(`The speed of approach. Default: ${HAND_SPEED} mm/s for a hand and ${WALKING_SPEED} mm/s for a body`),
  },
  probes: { depth: { summary: "How far the person is past the guard. Negative outside", unit: "mm" } },
  controls: { enters: { summary: "The person goes in, and stays until this is off", latches: true } },
  create({ parameters, links: { through: guard }, simulation, switches: { enters }, reject }) {
    const { zone, distance, intrusion, gate } = guard;
    if (!zone)
      return reject(
        "through",
        "This guard has no zone. Add guards to the guard, with the name of the hazard-zone behind it.",
      );
    const isHand = parameters.kind === "hand";
    const speed = parameters.speed ?? (isHand ? HAND_SPEED : WALKING_SPEED);
    const travel = new Travel(simulation, -STAND_OFF, -STAND_OFF, Math.max(distance, intrusion) + INTO_ZONE);
    const beyond = (from: number, to = Infinity): Line => travel.watch({ from, to, hysteresis: 0 });
    guard.admit(gate ? beyond(-HANDLE) : isHand ? beyond(intrusion) : beyond(0, BODY_DEPTH));
    zone.admit(beyond(distance));
    const bar = travel.obstacle(1);
    const update = (): void => {
      bar(gate && !gate.on && travel.position < 0 ? -HANDLE / 2 - travel.position : Infinity);
      travel.move(enters.on ? speed : -speed);
    };
    for (const line of [enters, gate]) line?.onChange(update);
    return {
      probes: { depth: () => travel.position },
      joints: { self: { kind: "slide", axis: "y", at: (time) => travel.at(time) } },
    };
  },
  shape: ({ parameters: { kind }, frame }) =>
    (kind === "hand" ? ARM : figure(frame.start.at[2])).map((solid) => ({ ...solid, joint: "self" })),
});
