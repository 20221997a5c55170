import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import { ORIGIN, turnedBy, upright } from "../../physics/geometry/space.ts";
import { Travel } from "../../physics/mechanisms/travel.ts";
import { placedAt } from "../common/fittings.ts";
import { trestles } from "../common/stands.ts";
import { defineComponent } from "../definition/component.ts";
import { quantity } from "../definition/parameters.ts";

const CUBIC_MILLIMETRES_A_LITRE = 1e6;

export const tank = defineComponent({
  type: "tank",
  summary:
    "An open, upright tank, which pumps and valves fill and drain. Its origin is the middle of its bottom. A " +
    "limit-switch on it is a float switch.",
  omits: "Waves, foam and temperature.",
  place: "floor",
  parameters: {
    diameter: quantity("Inside diameter", "mm", [20, 50_000], 500),
    height: quantity("Height from the bottom to the overflow", "mm", [20, 50_000], 1000),
    start: quantity("The level at time 0", "mm", [0, 50_000], 0),
    leak: quantity("The flow out of a full tank during the leaking fault", "l/min", [0, 1e6], 10),
  },
  probes: {
    level: { summary: "The level above the bottom", unit: "mm", prominent: true },
    volume: { summary: "The volume in the tank", unit: "l" },
    spilt: { summary: "The volume that has overflowed", unit: "l" },
  },
  faults: { leaking: "The tank has a hole in its bottom" },

  create({ parameters: { diameter, height, start, leak }, simulation, steps, switches, warn, reject }) {
    if (start > height) reject("start", `${start} mm is above the tank's rim. Start within 0 mm to ${height} mm.`);
    const litresAMillimetre = (Math.PI * diameter * diameter) / 4 / CUBIC_MILLIMETRES_A_LITRE;
    const travel = new Travel(simulation, start, 0, height);
    const state = simulation.keep({ spilt: 0 });
    const flows: (() => number)[] = [
      () => (switches.leaking.on ? (-leak / 60) * Math.sqrt(travel.position / height) : 0),
    ];
    steps.each(() => {
      const flow = flows.reduce((sum, each) => sum + each(), 0);
      travel.move(flow / litresAMillimetre, steps.length);
      const over = flow * steps.seconds - (height - travel.position) * litresAMillimetre;
      if (over <= 0) return;
      state.spilt += over;
      warn("overflow", "The tank overflowed. Stop the inflow at a high level, even if the controller fails.");
    });
    const wall = diameter / 2 + 14;
    return {
      probes: {
        level: () => travel.position,
        volume: () => travel.position * litresAMillimetre,
        spilt: () => state.spilt,
      },
      joints: { liquid: { kind: "stretch", axis: "z", at: (time) => travel.at(time) } },
      ports: {
        track: {
          travel,
          unit: "mm",
          seat: (z) => ({ at: [0, -wall, z], rotation: turnedBy(-90, "y") }),
          hub: upright([0, -wall, height]),
        },
        vessel: {
          radius: diameter / 2,
          height,
          get filling(): number {
            return travel.position / height;
          },
          get litres(): number {
            return travel.position * litresAMillimetre;
          },
          addFlow: (flow) => flows.push(flow),
        },
      },
    };
  },

  shape: ({ name, parameters: { diameter, height } }) => [
    cylinder("z", diameter - 4, height, [0, 0, height / 2], { colour: "#2b86d9", shine: 0.25 }, { joint: "liquid" }),
    cylinder("z", diameter + 10, height, [0, 0, height / 2], Finishes.glass, { drawnOnly: true }),
    cylinder("z", diameter + 40, 50, [0, 0, -25], Finishes.steel),
    box([0.4 * diameter, 2, 40], [0, -diameter / 2 - 21, -25], Finishes.plate, { label: name }),
    ...bothSides((x) =>
      bothSides((y) => [
        cylinder("z", 12, height, [x * (0.354 * diameter + 9), y * (0.354 * diameter + 9), height / 2], Finishes.steel),
      ]),
    ),
  ],
  trim({ parameters: { diameter, height }, frame }) {
    const corner = 0.354 * diameter + 9;
    const around = (degrees: number, solid: Solid): Solid[] =>
      placedAt({ at: ORIGIN, rotation: turnedBy(degrees) }, [solid]);
    const rim = box([0.133 * (diameter + 30), 14, 26], [0, diameter / 2 + 8, height - 10], Finishes.steel);
    const mark = (tenth: number): Solid =>
      box([tenth === 5 ? 60 : 30, 2, 4], [0, -diameter / 2 - 6, (tenth * height) / 10], Finishes.black);
    return [
      ...trestles(frame, 30 - corner, corner - 30, corner - 30, -50),
      ...Array.from({ length: 24 }, (_, at) => around(15 * at, rim)).flat(),
      ...[1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((tenth) => around(20, mark(tenth))),
    ];
  },
});
