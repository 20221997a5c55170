import { defineComponent } from "../definition/component.ts";
import { measure, quantity } from "../definition/parameters.ts";
import { Finishes } from "../geometry/finishes.ts";
import { box, cylinder, type Solid } from "../geometry/solid.ts";
import { Travel } from "../mechanisms/travel.ts";
import { trestles } from "./stands.ts";

const CARRIAGE = 120;
const BEARING = 30;
const SWITCH_LINE = { y: -98, z: 30 };

export const linearAxis = defineComponent({
  type: "linear-axis",
  summary:
    "A carriage on a ball screw, between hard stops at 0 and at its stroke. Forward pulses move it along its +X.",
  omits: "Backlash, stiffness, friction, gravity and the screw's own inertia.",
  place: "floor",
  parameters: {
    stroke: quantity("From hard stop to hard stop", "mm", [1, 50_000], 600),
    lead: quantity("Travel for one turn of the motor", "mm", [0.01, 2000], 10),
    load: quantity("The moving mass", "kg", [0, 100_000], 10),
    start: measure("mm", [0, 50_000]).optional().describe("Where the carriage is at time 0. Mid-stroke, if left out"),
  },
  probes: {
    position: { summary: "The carriage's distance from the reverse stop", unit: "mm", prominent: true },
    speed: { summary: "The carriage's speed", unit: "mm/s" },
  },
  faults: { jammed: "The carriage cannot move" },

  create({ parameters: { stroke, lead, load, start = stroke / 2 }, simulation, switches, warn, reject }) {
    if (start > stroke) reject("start", `${start} mm is beyond the stroke. Start within 0 mm to ${stroke} mm.`);
    const travel = new Travel(simulation, start, 0, stroke);
    const stops = { reverse: { from: -Infinity, to: 0 }, forward: { from: stroke, to: Infinity } };
    for (const [end, zone] of Object.entries(stops)) {
      travel.watch({ ...zone, hysteresis: 0.01 }).onChange((on) => {
        if (on)
          warn(
            `${end} stop`,
            `The carriage ran into its ${end} hard stop. Check the target, the direction and the limit switches.`,
          );
      });
    }
    const metresPerRadian = lead / 1000 / (2 * Math.PI);
    return {
      probes: { position: () => travel.position, speed: () => travel.speed },
      joints: {
        carriage: { kind: "slide", axis: "x", at: (time) => travel.at(time) },
        screw: { kind: "spin", axis: "x", at: (time) => travel.at(time) / lead },
      },
      ports: {
        track: { travel, ...SWITCH_LINE },
        shaft: {
          inertia: load * metresPerRadian * metresPerRadian,
          get revolutions(): number {
            return (travel.position - start) / lead;
          },
          get speed(): number {
            return travel.speed / lead;
          },
          turn: (speed, nextWithin) => travel.move(switches.jammed.on ? 0 : speed * lead, nextWithin),
        },
      },
    };
  },

  shape({ parameters: { stroke }, frame }) {
    const middle = stroke / 2;
    const span = stroke + CARRIAGE;
    const [near, far] = [-(CARRIAGE + BEARING) / 2, stroke + (CARRIAGE + BEARING) / 2];
    const carried = { joint: "carriage" };
    const eitherSide = (solid: (side: number) => Solid[]): Solid[] => [-1, 1].flatMap(solid);
    return [
      ...trestles(near - 190, far + 10, 150, -24, frame.at[2]),
      box([span + 380, 380, 24], [middle - 100, 0, -12], Finishes.enclosure),
      box([span + 2 * BEARING, 160, 20], [middle, 0, 10], Finishes.aluminium),
      box([span, 16, 20], [middle, SWITCH_LINE.y, 10], Finishes.black),
      ...eitherSide((side) => [
        box([span, 16, 16], [middle, side * 55, 28], Finishes.steel),
        box([BEARING, 120, 56], [side < 0 ? near : far, 0, 48], Finishes.black),
        ...[-36, 36].map((x) => box([42, 36, 26], [x, side * 55, 43], Finishes.black, carried)),
      ]),
      cylinder("x", 20, span + 130, [middle - 35, 0, 44], Finishes.steel, { joint: "screw" }),
      box([28, 30, 30], [near - 38, 0, 44], Finishes.moving, { joint: "screw" }),
      box([10, 90, 90], [near - 68, 0, 45], Finishes.aluminium),
      box([105, 66, 66], [near - 125, 0, 44], Finishes.motor),
      cylinder("x", 60, 36, [near - 195, 0, 44], Finishes.black),
      box([26, 24, 16], [near - 150, 0, 85], Finishes.black),
      box([60, 40, 34], [0, 0, 42], Finishes.aluminium, carried),
      box([CARRIAGE, 160, 18], [0, 0, 65], Finishes.moving, carried),
      box([80, 90, 46], [0, 0, 97], Finishes.aluminium, carried),
      box([6, 30, 4], [0, SWITCH_LINE.y + 6, 62], Finishes.steel, carried),
      box([6, 6, 14], [0, SWITCH_LINE.y, 55], Finishes.steel, carried),
    ];
  },
});
