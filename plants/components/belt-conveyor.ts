import { defineComponent } from "../definition/component.ts";
import { plainNumber, quantity } from "../definition/parameters.ts";
import type { Lane } from "../definition/ports.ts";
import { Finishes } from "../geometry/finishes.ts";
import { box, cylinder } from "../geometry/solid.ts";
import { approach, STEP_SECONDS } from "../mechanisms/steps.ts";
import { Travel } from "../mechanisms/travel.ts";
import { trestles } from "./stands.ts";

const ROLLER = 70;

/** For the components that stand on a conveyor. */
export const ON_LANE = { on: { summary: "The conveyor that it stands on", port: "lane" } } as const;

export const LANE_POSITIONS: [number, number] = [0, 100_000];

export function requireOnLane(
  lane: Lane,
  position: number,
  reject: (parameter: string, message: string) => never,
): void {
  if (position > lane.length)
    reject("position", `${position} mm is past the conveyor's end. Use at most ${lane.length} mm.`);
}

/** The sign of Y on one side of a lane, looking the way that it runs. */
export function signOfSide(side: "left" | "right"): number {
  return side === "left" ? 1 : -1;
}

export const beltConveyor = defineComponent({
  type: "belt-conveyor",
  summary:
    "A flat belt that carries loose parts along its +X by friction. Its origin is the middle of the surface's tail end.",
  omits: "The motor's torque, belt stretch and side guides. The rollers are drawn, but the surface ends square.",
  place: "floor",
  looseParts: true,
  parameters: {
    length: quantity("The carrying length", "mm", [100, 100_000], 2000),
    width: quantity("The belt's width", "mm", [20, 5000], 400),
    speed: quantity("The running speed", "mm/s", [1, 5000], 300),
    ramp: quantity("From rest to running speed, and back", "ms", [0, 60_000], 200),
    friction: plainNumber([0, 2]).default(0.6).describe("The coefficient of friction against parts"),
  },
  inputs: { run: { summary: "Runs the belt" }, reverse: { summary: "Makes it run backwards" } },
  probes: {
    speed: { summary: "The belt's speed", unit: "mm/s" },
    travel: { summary: "How far the belt has run", unit: "mm" },
  },
  faults: { stalled: "The belt runs down and stays at rest" },

  create({ parameters: { length, width, speed, ramp }, simulation, steps, inputs, switches }) {
    const travel = new Travel(simulation, 0);
    const changePerStep = (speed * STEP_SECONDS) / (ramp / 1000);
    steps.each(() => {
      const wanted = inputs.run.on && !switches.stalled.on ? (inputs.reverse.on ? -speed : speed) : 0;
      if (wanted !== travel.speed) travel.move(approach(travel.speed, wanted, changePerStep));
    });
    return {
      probes: { speed: () => travel.speed, travel: () => travel.position },
      joints: {
        belt: { kind: "surface", axis: "x", at: (time) => travel.at(time) },
        roller: { kind: "spin", axis: "y", at: (time) => travel.at(time) / (Math.PI * ROLLER) },
      },
      ports: { lane: { length, width } },
    };
  },

  shape({ parameters: { length, width, friction }, frame }) {
    const edge = width / 2 + 12;
    const axle = -ROLLER / 2;
    const inset = Math.min(200, length / 4);
    return [
      box([length, width, ROLLER], [length / 2, 0, axle], Finishes.belt, { joint: "belt", friction }),
      ...[0, length].map((x) => cylinder("y", ROLLER - 0.5, width, [x, 0, axle], Finishes.belt)),
      ...[-edge, edge].flatMap((y) => [
        box([length + ROLLER, 22, 76], [length / 2, y, axle - 7], Finishes.aluminium),
        ...[0, length].map((x) => box([26, 34, 26], [x, y, axle], Finishes.steel, { joint: "roller" })),
      ]),
      box([110, 90, 110], [length - 20, edge + 62, axle - 20], Finishes.motor),
      cylinder("x", 104, 170, [length - 160, edge + 66, axle - 20], Finishes.motor),
      cylinder("x", 110, 40, [length - 262, edge + 66, axle - 20], Finishes.black),
      ...trestles(inset, length - inset, edge - 6, -80, frame.at[2]),
    ];
  },
});
