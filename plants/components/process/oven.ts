import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder } from "../../physics/geometry/solid.ts";
import { ORIGIN, turnedBy } from "../../physics/geometry/space.ts";
import { DEMAND_UNITS, demandOf } from "../../physics/mechanisms/level.ts";
import { DARK_GREY, louvres, placedAt } from "../common/fittings.ts";
import { trestles } from "../common/stands.ts";
import { defineComponent } from "../definition/component.ts";
import { measure, quantity } from "../definition/parameters.ts";

const MOST_BINS = 1000;
const OPEN_DOOR_LOSS = 3;
const TEMPERATURES: [number, number] = [-100, 2000];
const [WIDTH, DEPTH, HEIGHT] = [700, 600, 600];

/** Returns what gives back each value so many steps later. A long delay is kept as the means of short stretches. */
function delayLine(simulation: Simulation, steps: number): (value: number) => number {
  if (steps === 0) return (value) => value;
  const stepsEach = Math.ceil(steps / MOST_BINS);
  const state = simulation.keep({ bins: new Float64Array(Math.round(steps / stepsEach)), bin: 0, step: 0, sum: 0 });
  return (value) => {
    const delayed = state.bins[state.bin];
    state.sum += value;
    if (++state.step < stepsEach) return delayed;
    state.bins[state.bin] = state.sum / stepsEach;
    Object.assign(state, { bin: (state.bin + 1) % state.bins.length, step: 0, sum: 0 });
    return delayed;
  };
}

export const oven = defineComponent({
  type: "oven",
  summary: "An electric oven. After a dead time, its temperature follows the heater's power with one lag.",
  omits:
    "Radiation, which makes a real oven lose more heat when hot; a load in the oven; and temperature differences inside it.",
  place: "floor",
  drawnOnly: true,
  parameters: {
    rise: quantity("The final temperature rise above the room at full power", "°C", [1, 2000], 400),
    timeConstant: quantity("Time constant of the temperature lag", "s", [0.1, 1e6], 120),
    deadTime: quantity("Dead time from the heater to the sensor", "s", [0, 10_000], 10),
    ambient: quantity("The room temperature", "°C", TEMPERATURES, 20),
    start: measure("°C", TEMPERATURES)
      .optional()
      .describe("The oven's temperature at time 0. Default: the room temperature"),
    limit: quantity("Above this temperature the oven is damaged, and there is a warning", "°C", TEMPERATURES, 350),
  },
  inputs: { supply: { summary: "The heater's main contactor", unwired: "on" } },
  analogInputs: {
    heater: {
      summary: "The heater's power: a Y through a solid-state relay, 0 to 10 V, 4 to 20 mA or per cent",
      units: DEMAND_UNITS,
    },
  },
  outputs: { doorClosed: "The door switch" },
  probes: {
    temperature: { summary: "Temperature at the sensor", unit: "°C", prominent: true },
    heating: { summary: "The heater has power", unit: "bit" },
  },
  controls: {
    door: { summary: `Opens the door. The oven then loses ${OPEN_DOOR_LOSS} times the heat`, latches: true },
  },
  faults: {
    heaterOpen: "The heater is burnt out",
    relayShorted: "The heater has full power whenever the supply is on",
  },

  create({ parameters, simulation, steps, inputs, levels, outputs, switches, warn }) {
    const { rise, timeConstant, ambient, start = ambient, limit } = parameters;
    const state = simulation.keep({ celsius: start, power: 0 });
    const delayed = delayLine(simulation, Math.round(parameters.deadTime / steps.seconds));
    const [closedLag, openLag] = [1, OPEN_DOOR_LOSS].map((loss) => steps.lag(timeConstant / loss));
    outputs.doorClosed.set(true);
    switches.door.onChange((open) => outputs.doorClosed.set(!open));
    steps.each(() => {
      const demand = switches.relayShorted.on ? 1 : demandOf(levels.heater);
      state.power = inputs.supply.on && !switches.heaterOpen.on ? demand : 0;
      const settled = ambient + (rise * delayed(state.power)) / (switches.door.on ? OPEN_DOOR_LOSS : 1);
      state.celsius += (switches.door.on ? openLag : closedLag) * (settled - state.celsius);
      if (state.celsius > limit)
        warn(
          "limit",
          `The oven got hotter than its limit of ${limit} °C. Cut its supply at a high temperature, independently of the controller.`,
        );
    });
    return {
      probes: { temperature: () => state.celsius, heating: () => state.power > 0 },
      joints: { door: { kind: "slide", axis: "z", at: () => (switches.door.on ? 0.6 * HEIGHT : 0) } },
    };
  },

  shape: ({ name }) => {
    const [front, door] = [-DEPTH / 2, { joint: "door", control: "door" }];
    return [
      box([WIDTH, DEPTH, HEIGHT], [0, 0, HEIGHT / 2], Finishes.enclosure),
      box([440, 4, 440], [-90, front, HEIGHT / 2], Finishes.black),
      ...[190, 260, 330, 400].map((z) =>
        cylinder("x", 14, 320, [-90, front - 6, z], { colour: "#ff5a1f" }, { glow: "heating" }),
      ),
      box([360, 6, 340], [-90, front - 24, HEIGHT / 2], Finishes.glass, door),
      ...bothSides((side) => [
        box([480, 26, 70], [-90, front - 18, HEIGHT / 2 + side * 205], Finishes.frame, door),
        box([60, 26, 340], [-90 + side * 210, front - 18, HEIGHT / 2], Finishes.frame, door),
      ]),
      cylinder("x", 20, 300, [-90, front - 50, 95], Finishes.steel, door),
      box([150, 4, 40], [255, front, 520], Finishes.plate, { label: name }),
      box([150, 4, 60], [255, front, 450], Finishes.screen, { shows: "temperature" }),
      cylinder("z", 90, 120, [200, 150, HEIGHT + 60], Finishes.steel),
    ];
  },
  trim: ({ frame }) => [
    ...trestles(frame, 30 - WIDTH / 2, WIDTH / 2 - 30, DEPTH / 2 - 30, 0),
    box([WIDTH + 8, DEPTH + 8, 24], [0, 0, HEIGHT - 10], Finishes.frame),
    box([WIDTH + 8, DEPTH + 8, 30], [0, 0, 13], Finishes.frame),
    ...louvres(8, 130, 22, [255, -DEPTH / 2, 160]),
    cylinder("y", 44, 24, [255, -DEPTH / 2 - 8, 350], Finishes.black),
    cylinder("z", 150, 36, [200, 150, HEIGHT + 146], Finishes.steel, { taper: 0.2 }),
    cylinder("z", 60, 20, [200, 150, HEIGHT + 124], DARK_GREY),
    ...bothSides((side) =>
      cylinder("y", 14, 24, [-90 + side * 130, -DEPTH / 2 - 40, 95], Finishes.steel, { joint: "door" }),
    ),
    ...placedAt({ at: [WIDTH / 2, 0, HEIGHT / 2], rotation: turnedBy(90) }, [
      box([440, 6, 420], ORIGIN, Finishes.enclosure),
      ...louvres(6, 300, 26, [0, -3, 80]),
    ]),
  ],
});
