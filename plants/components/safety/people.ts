import type { Line } from "../../../engine/signals/signal.ts";
import { COLOURS } from "../../physics/geometry/finishes.ts";
import { type Bounds, bothSides, boundsOf, box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import { headingOf, ORIGIN, type Pose, upright, within } from "../../physics/geometry/space.ts";
import type { Frame } from "../../physics/mechanisms/frame.ts";
import { Travel } from "../../physics/mechanisms/travel.ts";
import { placedAt, UNSEEN } from "../common/fittings.ts";
import { defineComponent, type Site, type Surroundings } from "../definition/component.ts";
import { choice, measure, vector } from "../definition/parameters.ts";
import type { Guard, Zone } from "../definition/ports.ts";
import { reachingArm, reachingFigure, standingFigure } from "./figure.ts";
import { HAND_SPEED, WALKING_SPEED } from "./minimum-distance.ts";

// In millimetres from the guard, inwards.
const [STAND_OFF, HANDLE, BODY_DEPTH, INTO_ZONE] = [300, 50, 300, 100];
const SHORTEST_ARM = 600;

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
  create({ parameters: { size }, frame, inputs: { danger } }) {
    const occupants: Line[] = [];
    const occupied = (): boolean => occupants.some(({ on }) => on);
    const solids = [box(size, ORIGIN, UNSEEN)];
    const boundsFrom = (pose: Pose): Bounds => boundsOf([{ frame: within(pose, frame.start), solids }]) as Bounds;
    return {
      probes: { occupied },
      ports: {
        zone: {
          admit: (occupant) => occupants.push(occupant),
          danger,
          boundsFrom,
          distanceFrom: (guard) => boundsFrom(guard).min[1],
        },
      },
    };
  },
  shape: ({ parameters: { size } }) => [box(size, ORIGIN, { colour: COLOURS.red, opacity: 0.1 }, { glow: "danger" })],
});

/** What sensors see of a body: with its front at 0, and standing on a floor that is `drop` below. */
function figure(drop: number): Solid[] {
  const at = (z: number, x = 0): [number, number, number] => [x, -130, z - drop];
  return [
    ...bothSides((side) => [
      cylinder("z", 140, 850, at(425, side * 90), UNSEEN),
      cylinder("z", 90, 600, at(1130, side * 240), UNSEEN),
    ]),
    box([380, 220, 620], at(1150), UNSEEN),
    cylinder("z", 110, 50, at(1475), UNSEEN),
    cylinder("z", 170, 200, at(1590), UNSEEN, { control: "enters" }),
    cylinder("z", 200, 70, at(1710), UNSEEN),
  ];
}

/** What they see of an arm: with its fingertips at 0. */
function arm(length: number): Solid[] {
  return [
    box([90, 150, 30], [0, -75, 0], UNSEEN, { control: "enters" }),
    cylinder("y", 70, 160, [0, -220, 0], UNSEEN),
    cylinder("y", 90, length - 300, [0, -150 - length / 2, 0], UNSEEN),
  ];
}

interface Placed {
  parameters: { kind: "hand" | "body"; distance?: number };
  links: { through: Guard | undefined; into: Zone | undefined };
  frame: Frame;
}

/** How far a person's front gets along its +Y. */
function depthOf({ parameters, links: { through, into }, frame }: Placed): number {
  if (through) return Math.max(through.distance, through.intrusion) + INTO_ZONE;
  return parameters.distance ?? (into?.distanceFrom(frame.start) ?? 0) + INTO_ZONE;
}

function comeThrough(context: Placed & Surroundings, guard: Guard): Travel {
  const { parameters, links, simulation, reject } = context;
  const { zone, distance, intrusion, gate } = guard;
  if (links.into || parameters.distance !== undefined)
    reject(
      links.into ? "into" : "distance",
      "A person who comes through a guard goes into the zone of that guard. Remove this, or remove through.",
    );
  if (!zone)
    return reject(
      "through",
      "This guard has no zone. Add guards to the guard, with the name of the hazard-zone behind it.",
    );
  const travel = new Travel(simulation, -STAND_OFF, -STAND_OFF, depthOf(context));
  const beyond = (from: number, to = Infinity): Line => travel.watch({ from, to, hysteresis: 0 });
  guard.admit(gate ? beyond(-HANDLE) : parameters.kind === "hand" ? beyond(intrusion) : beyond(0, BODY_DEPTH));
  zone.admit(beyond(distance));
  return travel;
}

function comeUnguarded(context: Placed & Surroundings): Travel {
  const { parameters, links, simulation, physics, frame, reject } = context;
  if (!physics.contacts)
    reject("through", "needs through, with the name of a guard. A person without a guard needs version: 2.");
  if (!links.into && parameters.distance === undefined)
    reject("through", "needs a way to go. Name a guard with through or a hazard-zone with into, or give a distance.");
  const travel = new Travel(simulation, 0, 0, depthOf(context));
  if (!links.into) return travel;

  if (frame.moves)
    reject("into", "The way into a zone is measured once, at time 0. Place the person with at, not on a mechanism.");
  const isHand = parameters.kind === "hand";
  const { min, max } =
    links.into.boundsFrom?.(frame.start) ?? reject("into", "This zone has no shape. Name a hazard-zone.");
  const own = boundsOf([{ frame: upright(ORIGIN), solids: solidsOf(context) }]) as Bounds;
  if (min[1] <= 0 || [0, 2].some((axis) => own.max[axis] < min[axis] || own.min[axis] > max[axis]))
    reject(
      "into",
      "The zone is not ahead of the person. Move the person with at, or turn it so that its +Y faces the zone.",
    );
  if (travel.max < min[1])
    reject("distance", `The zone begins ${Math.ceil(min[1])} mm ahead. Use at least that, or remove distance.`);
  links.into.admit(travel.watch({ from: min[1], to: isHand ? Infinity : max[1] + BODY_DEPTH, hysteresis: 0 }));
  return travel;
}

/** An arm is as long as its reach, so that it stays in every beam that its hand has passed. */
function solidsOf(placed: Placed): Solid[] {
  return placed.parameters.kind === "body" ? figure(placed.frame.start.at[2]) : arm(armLength(placed));
}

const armLength = (placed: Placed): number =>
  Math.max(SHORTEST_ARM, depthOf(placed) + (placed.links.through ? STAND_OFF : 0));

/** Sensors see only the arm of a person who reaches in. The rest is faint if it could be taken to break a beam. */
function pictureOf(placed: Placed, site: Site): Solid[] {
  const { start, moves } = placed.frame;
  if (placed.parameters.kind === "body") return placedAt(upright([0, -130, -start.at[2]]), standingFigure());
  const length = armLength(placed);
  const { rotation } = within(start, { at: start.at, rotation: headingOf(start.rotation) });
  const rest = reachingFigure(moves ? undefined : start.at[2]);
  const figureAt = (y: number): Solid[] => placedAt({ at: [0, y - length, 0], rotation }, rest);
  const isFaint = site.isInBeam([-STAND_OFF, depthOf(placed)].flatMap(figureAt));
  const drawn = figureAt(0).map((solid) => (isFaint ? { ...solid, finish: { ...solid.finish, opacity: 0.2 } } : solid));
  return [...reachingArm(length), ...drawn];
}

export const person = defineComponent({
  type: "person",
  summary:
    "A hand or a whole person that goes straight along its +Y, and back. With `through`, it goes through a guard into the zone behind it. " +
    "It pulls a door open, and waits at a locked door. A body that is through a curtain no longer breaks its beams. Without a guard, place it " +
    "with `at`, and give `into`, `distance` or both: that needs version 2. In version 2, photo-eyes, distance sensors and colour sensors see it. " +
    "Of a person who reaches in, they see only the hand and its arm.",
  omits:
    "Acceleration, and any way around. Nothing but its own door stops it, and no guard or zone notices it but those that it names.",
  place: "floor",
  drawnOnly: true,
  links: {
    through: { summary: "The light curtain or the door that the person comes through", port: "guard", optional: true },
    into: { summary: "Without a guard: the hazard zone that the person goes into", port: "zone", optional: true },
  },
  parameters: {
    kind: choice("Whether a hand or a whole body enters", ["hand", "body"], "hand"),
    speed: measure("mm/s", [10, 10_000])
      .optional()
      .describe(`The speed of approach. Default: ${HAND_SPEED} mm/s for a hand and ${WALKING_SPEED} mm/s for a body`),
    distance: measure("mm", [1, 100_000])
      .optional()
      .describe(`Without a guard: how far the person walks or reaches. Default: ${INTO_ZONE} mm into the zone`),
  },
  probes: {
    depth: { summary: "How far the person is past the guard, or else from its place. Negative outside", unit: "mm" },
  },
  controls: { enters: { summary: "The person goes in, and stays until this is off", latches: true } },
  create(context) {
    const {
      name,
      parameters,
      links,
      sights,
      switches: { enters },
    } = context;
    const speed = parameters.speed ?? (parameters.kind === "hand" ? HAND_SPEED : WALKING_SPEED);
    const travel = links.through ? comeThrough(context, links.through) : comeUnguarded(context);
    const gate = links.through?.gate;
    const bar = travel.obstacle(1);
    const update = (): void => {
      bar(gate && !gate.on && travel.position < 0 ? -HANDLE / 2 - travel.position : Infinity);
      travel.move(enters.on ? speed : -speed);
    };
    for (const line of [enters, gate]) line?.onChange(update);
    sights.addPerson(name, travel);
    return {
      probes: { depth: () => travel.position },
      joints: { self: { kind: "slide", axis: "y", at: (time) => travel.at(time) } },
      workingPoint: { joint: "self", at: ORIGIN },
    };
  },
  shape: (placed) => solidsOf(placed).map((solid) => ({ ...solid, joint: "self" })),
  trim: (placed, site) => pictureOf(placed, site).map((solid) => ({ ...solid, joint: "self" })),
});
