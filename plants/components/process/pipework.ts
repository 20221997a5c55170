import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import { ORIGIN, turnedBy, type Vector } from "../../physics/geometry/space.ts";
import { DEMAND_UNITS, demandOf } from "../../physics/mechanisms/level.ts";
import { approach } from "../../physics/mechanisms/steps.ts";
import { ball, DARK_GREY, fins, placedAt } from "../common/fittings.ts";
import { leg } from "../common/stands.ts";
import { defineComponent, type Surroundings } from "../definition/component.ts";
import { choice, quantity } from "../definition/parameters.ts";
import type { Vessel } from "../definition/ports.ts";

// What moves liquid. Each stands at the tank that it is on, and `turn` takes it round that.

const PIPE = 34;
const STAND_OFF = 170;
const DEMAND = "0 to 10 V, 4 to 20 mA, per cent, or on and off";

const AT_TANK = {
  place: "floor",
  links: {
    on: { summary: "The tank that is filled or drained", port: "vessel" },
    other: {
      summary: "The tank at the other end. Default: the water mains or a drain",
      port: "vessel",
      optional: true,
    },
  },
} as const;

const FLOW_PROBE = { flow: { summary: "The flow through this component", unit: "l/min" } };
const duty = (usual: "fill" | "drain") =>
  choice("Whether this component fills or drains its tank", ["fill", "drain"], usual);

interface Piped extends Surroundings {
  parameters: { duty: "fill" | "drain" };
  links: { on: Vessel; other: Vessel | undefined };
}

/** Moves the litres a minute that `flow` gives at each step, as far as its source has them. Returns what it moves. */
function pipe(
  { parameters, links, simulation, steps }: Piped,
  flow: (source: Vessel | undefined) => number,
): () => number {
  const [source, sink] = parameters.duty === "fill" ? [links.other, links.on] : [links.on, links.other];
  const state = simulation.keep({ litresASecond: 0 });
  source?.addFlow(() => -state.litresASecond);
  sink?.addFlow(() => state.litresASecond);
  steps.each(() => {
    // The tanks take this flow at their next step, by when the present one has left too.
    const left = source ? Math.max(0, source.litres / steps.seconds - state.litresASecond) : Infinity;
    state.litresASecond = Math.min(flow(source) / 60, left);
  });
  return () => 60 * state.litresASecond;
}

/** A filling pipe comes up the tank's -X side and over its rim. A draining one leaves at its +X side. */
function pipes({ radius, height }: Vessel, fills: boolean): { x: number; solids: Solid[] } {
  const x = (fills ? -1 : 1) * (radius + STAND_OFF);
  const riser = [
    cylinder("z", PIPE, height + 90, [x, 0, height / 2 + 35], Finishes.steel),
    cylinder("x", PIPE, STAND_OFF + radius / 2 + PIPE, [(x - radius / 2) / 2, 0, height + 80], Finishes.steel),
    cylinder("z", PIPE, 80, [-radius / 2, 0, height + 40], Finishes.steel),
  ];
  const outlet = [
    cylinder("x", PIPE, 2 * STAND_OFF, [x, 0, -25], Finishes.steel),
    cylinder("z", PIPE, 200, [x + STAND_OFF, 0, -108], Finishes.steel),
  ];
  return { x, solids: fills ? riser : outlet };
}

/** Elbows and flanges for those pipes. */
function joints({ radius, height }: Vessel, fills: boolean): Solid[] {
  const x = radius + STAND_OFF;
  const elbow = (at: Vector): Solid => ball([1.4 * PIPE, 1.4 * PIPE, 1.4 * PIPE], at, Finishes.steel);
  const flange = (axis: "x" | "z", at: Vector): Solid => cylinder(axis, 2 * PIPE, 14, at, Finishes.steel);
  return fills
    ? [
        elbow([-x, 0, height + 80]),
        elbow([-radius / 2, 0, height + 80]),
        flange("z", [-x, 0, 55]),
        flange("z", [-x, 0, 0.7 * height]),
      ]
    : [
        elbow([x + STAND_OFF, 0, -25]),
        flange("z", [x + STAND_OFF, 0, -202]),
        ...bothSides((side) => flange("x", [x + 48 * side, 0, -25])),
      ];
}

export const pump = defineComponent({
  type: "pump",
  summary: "A pump whose flow follows its speed input with a lag.",
  omits: "The drop in flow as the head rises, and backflow through the pump.",
  ...AT_TANK,
  parameters: {
    duty: duty("fill"),
    ratedFlow: quantity("Flow at full speed", "l/min", [0.001, 1e6], 60),
    lag: quantity("The time constant of the pump's speed", "s", [0, 600], 0.5),
  },
  inputs: { run: { summary: "The pump's contactor", unwired: "on" } },
  analogInputs: {
    speed: { summary: `${DEMAND}. If only run is wired, the pump runs at full speed`, units: DEMAND_UNITS },
  },
  probes: { ...FLOW_PROBE, running: { summary: "The pump is turning", unit: "bit" } },
  faults: { tripped: "The pump stops" },
  create(context) {
    const { parameters, simulation, steps, inputs, levels, switches, warn } = context;
    const state = simulation.keep({ speed: 0 });
    const [lag, unset] = [steps.lag(parameters.lag), context.isWired("run") ? 1 : 0];
    const flow = pipe(context, (source) => {
      const demand = levels.speed.unit === undefined ? unset : demandOf(levels.speed);
      state.speed += lag * ((inputs.run.on && !switches.tripped.on ? demand : 0) - state.speed);
      if (source && source.filling < 1e-3 && state.speed > 0.1)
        warn("dry", "The pump ran dry. Stop the pump at a low level.");
      return state.speed * parameters.ratedFlow;
    });
    return { probes: { flow, running: () => state.speed > 0.01 } };
  },
  shape({ parameters, links, frame }) {
    const { x, solids } = pipes(links.on, parameters.duty === "fill");
    return [
      ...solids,
      cylinder("y", 130, 60, [x, 0, -25], Finishes.motor),
      cylinder("y", 96, 170, [x, -115, -25], Finishes.motor),
      cylinder("y", 102, 34, [x, -215, -25], Finishes.black),
      box([20, 20, 12], [x, -120, 28], { colour: COLOURS.green }, { glow: "running" }),
      ...leg(frame, [x, -100, -70]),
    ];
  },
  trim({ parameters, links }) {
    const fills = parameters.duty === "fill";
    const { x } = pipes(links.on, fills);
    return [
      ...joints(links.on, fills),
      ...placedAt({ at: [x, -125, -25], rotation: turnedBy(90) }, fins(110, 120, ORIGIN)),
      box([90, 150, 14], [x, -100, -76], DARK_GREY),
    ];
  },
});

export const processValve = defineComponent({
  type: "process-valve",
  summary:
    "A control or shut-off valve. From the mains its flow is proportional to its opening. From a tank it is also proportional to the square " +
    "root of that tank's level.",
  omits: "An equal-percentage trim, hysteresis, and back pressure from the tank that it runs into.",
  ...AT_TANK,
  parameters: {
    duty: duty("drain"),
    ratedFlow: quantity("Flow when fully open, from the mains or a full tank", "l/min", [0.001, 1e6], 40),
    strokeTime: quantity("Time from closed to fully open, and back", "s", [0, 3600], 1),
    start: quantity(
      "The opening at time 0. With demand unwired the valve stays there, like a hand valve",
      "%",
      [0, 100],
      0,
    ),
  },
  analogInputs: { demand: { summary: `The opening: ${DEMAND}`, units: DEMAND_UNITS } },
  probes: {
    ...FLOW_PROBE,
    opening: { summary: "How far the valve is open", unit: "%" },
    open: { summary: "The valve is not fully closed", unit: "bit" },
  },
  faults: { stuck: "The valve is stuck in its position" },
  create(context) {
    const { parameters, simulation, steps, levels, switches } = context;
    const state = simulation.keep({ opening: parameters.start / 100 });
    const flow = pipe(context, (source) => {
      const wanted = levels.demand.unit === undefined ? state.opening : demandOf(levels.demand);
      if (!switches.stuck.on) state.opening = approach(state.opening, wanted, steps.seconds / parameters.strokeTime);
      return state.opening * parameters.ratedFlow * Math.sqrt(source?.filling ?? 1);
    });
    return { probes: { flow, opening: () => 100 * state.opening, open: () => state.opening > 0 } };
  },
  shape({ parameters, links }) {
    const { x, solids } = pipes(links.on, parameters.duty === "fill");
    return [
      ...solids,
      box([80, 60, 60], [x, 0, -25], { colour: COLOURS.red, shine: 0.3 }),
      cylinder("y", 16, 60, [x, -55, -25], Finishes.steel),
      cylinder("y", 110, 36, [x, -100, -25], { colour: COLOURS.red, shine: 0.3 }),
      box([20, 6, 20], [x, -120, -25], Finishes.led, { glow: "open" }),
    ];
  },
  trim({ parameters, links, frame }) {
    const fills = parameters.duty === "fill";
    return [...joints(links.on, fills), ...leg(frame, [pipes(links.on, fills).x, 0, -55], 30)];
  },
});
