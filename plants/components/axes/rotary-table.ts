import { Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder } from "../../physics/geometry/solid.ts";
import { ORIGIN, type Pose, rotate, turnedBy, upright, type Vector } from "../../physics/geometry/space.ts";
import { Drivetrain } from "../../physics/mechanisms/drivetrain.ts";
import { wrap } from "../../physics/mechanisms/steps.ts";
import { Travel } from "../../physics/mechanisms/travel.ts";
import { DARK_GREY, screwHead } from "../common/fittings.ts";
import { trestles } from "../common/stands.ts";
import { defineComponent } from "../definition/component.ts";
import { plain, quantity } from "../definition/parameters.ts";

const TOP = 24;
/** From the middle to the legs. */
const stanceOf = (diameter: number): number => Math.max(140, 0.28 * diameter);
const GEARBOX = { side: 220, height: 170 };

/** A point of the side that faces -Y, turned about the table's axis. */
function around(degrees: number, point: Vector): Pose {
  const rotation = turnedBy(degrees);
  return { at: rotate(rotation, point), rotation };
}

export const rotaryTable = defineComponent({
  type: "rotary-table",
  summary:
    "A round table on a gearbox, without stops. Forward turns it anticlockwise, seen from above. Its origin is the " +
    "middle of its top, where loose parts ride by friction and mounted things turn with it.",
  omits: "A self-locking gear.",
  place: "floor",
  parameters: {
    diameter: quantity("Diameter of the table top", "mm", [50, 20_000], 800),
    gear: plain("Motor turns for one turn of the table", [0.1, 100_000], 90),
    inertia: quantity("The table's own inertia, with whatever the twin does not model", "kgm2", [0, 1e6], 2),
    friction: quantity("Friction torque, at the table", "Nm", [0, 1e6], 10),
    backlash: quantity("The table's play", "deg", [0, 30], 0),
    stations: plain(
      "The number of stations marked on the table. Station 0 faces -Y at 0 deg, and the others arrive there as the table turns forward",
      [0, 72],
      8,
      "whole number",
    ),
    start: quantity("The table's angle at time 0", "deg", [-360, 360], 0),
  },
  probes: {
    angle: { summary: "The table's angle, from 0 up to 360", unit: "deg", prominent: true },
    position: { summary: "The table's angle, including whole turns", unit: "deg" },
    speed: { summary: "The table's speed", unit: "rpm" },
  },
  faults: { jammed: "The table cannot move" },

  create({ parameters: { diameter, gear, inertia, friction, backlash, start }, simulation, steps, switches }) {
    const travel = new Travel(simulation, start);
    const mechanics = {
      lead: 360 / gear,
      unit: "deg" as const,
      inertia: inertia / gear / gear,
      friction: friction / gear,
      gravity: 0,
      backlash,
    };
    const train = new Drivetrain(simulation, steps, travel, mechanics, switches.jammed);
    steps.each(() => train.step());
    const middle = -TOP - 20 - GEARBOX.height / 2;
    return {
      probes: {
        angle: () => wrap(travel.position, 360),
        position: () => travel.position,
        speed: () => travel.speed / 6,
      },
      joints: { table: { kind: "turn", axis: "z", at: (time) => travel.at(time) / 360 } },
      masses: [
        { kilograms: 0, at: ORIGIN, joint: "table", inertia: [inertia / 2, inertia / 2, inertia], counted: true },
      ],
      ports: {
        shaft: { train, flange: upright([-GEARBOX.side / 2, 0, middle]) },
        mount: { joint: "table", at: ORIGIN },
        track: {
          travel,
          unit: "deg",
          seat: (degrees) => around(degrees, [0, -diameter / 2 - 14, -TOP - 14]),
          hub: upright([0, -GEARBOX.side / 2, middle]),
        },
      },
    };
  },

  shape({ parameters: { diameter, stations }, frame }) {
    const { side, height } = GEARBOX;
    const stance = stanceOf(diameter);
    const nest = Math.min(0.16 * diameter, (1.6 * diameter) / Math.max(1, stations));
    const mark = { joint: "table", drawnOnly: true };
    return [
      cylinder("z", diameter, TOP, [0, 0, -TOP / 2], Finishes.aluminium, {
        joint: "table",
        friction: 0.6,
        seamless: true,
      }),
      cylinder("z", 0.14 * diameter, 1.5, ORIGIN, Finishes.frame, mark),
      ...Array.from({ length: stations }, (_, station) => {
        const place = (point: Vector): Pose => around((-360 * station) / stations, point);
        return [
          {
            ...cylinder("z", nest, 1.5, ORIGIN, station === 0 ? Finishes.moving : Finishes.frame, mark),
            ...place([0, -0.375 * diameter, 0]),
          },
          {
            ...box([36, 2, TOP - 4], ORIGIN, Finishes.plate, { ...mark, label: String(station) }),
            ...place([0, -diameter / 2 - 1, -TOP / 2]),
          },
        ];
      }).flat(),
      cylinder("z", 120, 20, [0, 0, -TOP - 10], Finishes.steel),
      box([side, side, height], [0, 0, -TOP - 20 - height / 2], Finishes.frame),
      ...trestles(frame, -stance, stance, stance, -TOP - 36 - height),
    ];
  },
  trim({ parameters: { diameter }, frame }) {
    const { side, height } = GEARBOX;
    const stance = stanceOf(diameter);
    const middle = -TOP - 20 - height / 2;
    return [
      ...(frame.moves
        ? []
        : [box([2 * stance + 50, 2 * stance + 50, 16], [0, 0, middle - height / 2 - 8], Finishes.aluminium)]),
      cylinder("z", side - 20, 14, [0, 0, -TOP - 13], DARK_GREY),
      cylinder("y", 110, side + 12, [0, 0, middle], Finishes.frame),
      cylinder("y", 44, side + 20, [0, 0, middle], Finishes.steel),
      ...[0, 60, 120, 180, 240, 300].map((degrees) =>
        screwHead("z", around(degrees, [0.1 * diameter, 0, -1]).at, 12, { joint: "table" }),
      ),
    ];
  },
});
