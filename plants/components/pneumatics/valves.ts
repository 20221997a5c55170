import { Delay } from "../../../engine/signals/delay.ts";
import type { Line } from "../../../engine/signals/signal.ts";
import { fromMilliseconds } from "../../../engine/simulation/time.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder } from "../../physics/geometry/solid.ts";
import { BRASS, HOSE } from "../common/fittings.ts";
import { defineComponent, type Surroundings } from "../definition/component.ts";
import { choice, quantity } from "../definition/parameters.ts";
import type { Air } from "../definition/ports.ts";

export const USUAL_BAR = 6;

export const ON_SUPPLY = {
  air: {
    summary: `The air supply that feeds this component. Default: ${USUAL_BAR} bar`,
    port: "supply",
    optional: true,
  },
} as const;

export const valveDelay = (summary: string) => quantity(summary, "ms", [0.1, 10_000], 20);

interface Spool {
  /** The way that the solenoids want it, or undefined to stay. */
  wanted(): number | undefined;
  solenoids: Line[];
  stuck: Line;
  milliseconds: number;
  bar(): number;
}

/** A spool that follows its solenoids once they have lasted its delay. */
export function spoolOf({ simulation }: Surroundings, { wanted, solenoids, stuck, milliseconds, bar }: Spool): Air {
  const state = simulation.keep({ way: wanted() ?? -1, coming: 0 });
  const shift = simulation.clock.alarm(() => {
    state.way = state.coming;
  });
  const update = (): void => {
    const way = (stuck.on ? undefined : wanted()) ?? state.way;
    if (!simulation.clock.started) state.way = way;
    if (way === state.way) shift.cancel();
    else if (!shift.pending || way !== state.coming) shift.after(fromMilliseconds(milliseconds));
    state.coming = way;
  };
  for (const line of [...solenoids, stuck]) line.onChange(update);
  return {
    get way(): number {
      return state.way;
    },
    get bar(): number {
      return bar();
    },
  };
}

export const solenoidValve = defineComponent({
  type: "solenoid-valve",
  summary:
    "A directional valve for the actuators that name it. A single valve springs back to retract. A double valve stays " +
    "as it was last switched, also without power. A closed-centre valve stops its cylinder where it is.",
  omits: "Flow, leaks, and the pilot pressure that a real valve needs to switch.",
  place: "cabinet",
  links: ON_SUPPLY,
  parameters: {
    kind: choice("The kind of valve, which sets its solenoids", ["single", "double", "closed-centre"], "single"),
    delay: valveDelay("Delay from a solenoid switching until the air follows"),
  },
  inputs: {
    extend: { summary: "The solenoid that extends" },
    retract: { summary: "The solenoid that retracts, on a valve with two solenoids" },
  },
  probes: { way: { summary: "1 while extending, -1 while retracting, and 0 in the centre" } },
  faults: { stuck: "The spool is stuck in its position" },
  create(context) {
    const { parameters, links, inputs, switches } = context;
    const { extend, retract } = inputs;
    if (parameters.kind === "single" && context.isWired("retract"))
      context.reject("kind", "retract is wired, but a single valve has no such solenoid. Use double or closed-centre.");
    const wanted = (): number | undefined => {
      if (parameters.kind === "single") return extend.on ? 1 : -1;
      if (extend.on !== retract.on) return extend.on ? 1 : -1;
      return parameters.kind === "double" || extend.on ? undefined : 0;
    };
    const bothOn = context.simulation.clock.alarm(() =>
      context.warn("both", "Both solenoids are on, so the spool stays where it was. Interlock the two outputs."),
    );
    for (const line of [extend, retract])
      line.onChange(() =>
        extend.on && retract.on ? bothOn.after(fromMilliseconds(parameters.delay)) : bothOn.cancel(),
      );
    const bar = (): number => links.air?.bar ?? USUAL_BAR;
    const valve = spoolOf(context, {
      wanted,
      solenoids: [extend, retract],
      stuck: switches.stuck,
      milliseconds: parameters.delay,
      bar,
    });
    return { probes: { way: () => valve.way }, ports: { valve } };
  },
  shape: ({ name, parameters }) => [
    box([44, 40, 70], [0, -20, 0], Finishes.aluminium),
    box([42, 2, 14], [0, -41, 22], Finishes.plate, { label: name }),
    ...[-2, -20].map((z) => cylinder("y", 12, 20, [0, -50, z], { colour: COLOURS.blue })),
    ...bothSides((side) =>
      side < 0 && parameters.kind === "single"
        ? []
        : [
            box([36, 36, 34], [0, -18, side * 52], Finishes.black),
            box([10, 4, 10], [0, -37, side * 52], Finishes.led, { glow: side > 0 ? "extend" : "retract" }),
          ],
    ),
  ],
  trim: () => bothSides((side) => cylinder("x", 11, 16, [side * 30, -20, -14], BRASS)),
});

export const airSupply = defineComponent({
  type: "air-supply",
  summary:
    "A regulator with a shut-off valve and a pressure switch. When shut off, it exhausts everything that it feeds.",
  omits: "The drop in pressure while air flows.",
  place: "cabinet",
  parameters: {
    setting: quantity("The regulator's pressure", "bar", [0, 16], USUAL_BAR),
    lag: quantity("The time constant of filling and emptying", "ms", [0, 600_000], 300),
    switchAt: quantity("The pressure switch is on at this pressure and above", "bar", [0, 16], 4),
  },
  inputs: { enable: { summary: "Opens the shut-off valve", unwired: "on" } },
  outputs: { pressureOk: "The pressure switch" },
  probes: { pressure: { summary: "Pressure after the valve", unit: "bar" } },
  faults: { lost: "The compressor has failed" },
  create({ parameters: { setting, lag, switchAt }, simulation, steps, inputs, outputs, switches }) {
    const supply = simulation.keep({ bar: 0 });
    const pressureSwitch = new Delay(simulation.clock, outputs.pressureOk);
    const settle = (share: number): void => {
      supply.bar += share * ((inputs.enable.on && !switches.lost.on ? setting : 0) - supply.bar);
      pressureSwitch.request(supply.bar >= switchAt, 0);
    };
    for (const line of [inputs.enable, switches.lost]) line.onChange(() => simulation.clock.started || settle(1));
    const share = steps.lag(lag / 1000);
    steps.each(() => settle(share));
    return { probes: { pressure: () => supply.bar }, ports: { supply } };
  },
  shape: ({ name }) => [
    box([110, 50, 50], [0, -25, 0], Finishes.aluminium),
    box([50, 2, 14], [-26, -51, 12], Finishes.plate, { label: name }),
    box([10, 4, 10], [-26, -51, -10], { colour: COLOURS.green }, { glow: "pressureOk" }),
    box([44, 2, 24], [26, -51, 0], Finishes.screen, { shows: "pressure" }),
    cylinder("z", 34, 30, [26, -25, 40], Finishes.black),
    cylinder("z", 40, 60, [26, -25, -55], Finishes.glass),
  ],
  trim: () => [
    cylinder("z", 36, 70, [-26, -25, -60], Finishes.aluminium),
    cylinder("z", 10, 14, [26, -25, -92], BRASS),
    ...bothSides((side) => cylinder("x", 16, 16, [side * 63, -25, 0], HOSE)),
  ],
});
