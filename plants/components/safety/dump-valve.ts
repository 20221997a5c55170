import { Delay } from "../../../engine/signals/delay.ts";
import { Signal } from "../../../engine/signals/signal.ts";
import { fromMilliseconds } from "../../../engine/simulation/time.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder } from "../../physics/geometry/solid.ts";
import { defineComponent } from "../definition/component.ts";
import { quantity } from "../definition/parameters.ts";
import { ON_SUPPLY, USUAL_BAR, valveDelay } from "../pneumatics/valves.ts";

const CLOGGED = 3;

export const dumpValve = defineComponent({
  type: "dump-valve",
  summary:
    "Two valves in series, which pass air while both are on. When either is off, every component that names this valve as its air is exhausted. With enable2 " +
    "unwired it is a single valve.",
  omits: "Air that is trapped behind a closed-centre valve, and a soft start.",
  place: "cabinet",
  links: ON_SUPPLY,
  parameters: {
    delay: valveDelay("Delay from a solenoid switching until its spool follows"),
    fill: quantity("The time constant of filling", "ms", [0, 600_000], 60),
    exhaust: quantity("The time constant of exhausting", "ms", [0, 600_000], 30),
  },
  inputs: { enable: { summary: "The first solenoid" }, enable2: { summary: "The second solenoid" } },
  outputs: { home: "On while every spool is at exhaust, for a feedback loop" },
  probes: { pressure: { summary: "Pressure after the valve", unit: "bar" } },
  faults: {
    stuck: "The first spool is stuck in its position",
    stuck2: "The second spool is stuck in its position",
    clogged: `The silencer is clogged, so exhausting takes ${CLOGGED} times as long`,
  },
  create({ parameters, links, simulation, steps, inputs, outputs, switches, isWired }) {
    const { clock } = simulation;
    const channels = [
      [inputs.enable, switches.stuck],
      ...(isWired("enable2") ? [[inputs.enable2, switches.stuck2]] : []),
    ];
    const spools = channels.map(([solenoid, stuck]) => {
      const open = new Signal(simulation);
      const spool = new Delay(clock, open);
      for (const line of [solenoid, stuck])
        line.onChange(() => spool.request(stuck.on ? open.on : solenoid.on, fromMilliseconds(parameters.delay)));
      return open;
    });
    const supply = simulation.keep({ bar: 0 });
    const settle = (share: number): void => {
      supply.bar += share * ((passes() ? (links.air?.bar ?? USUAL_BAR) : 0) - supply.bar);
    };
    const passes = (): boolean => spools.every(({ on }) => on);
    const show = (): void => outputs.home.set(!spools.some(({ on }) => on));
    for (const spool of spools) spool.onChange(show);
    show();
    const [filling, emptying, choked] = [parameters.fill, parameters.exhaust, CLOGGED * parameters.exhaust].map((ms) =>
      steps.lag(ms / 1000),
    );
    steps.each(() => settle(clock.now === 0 ? 1 : passes() ? filling : switches.clogged.on ? choked : emptying));
    return { probes: { pressure: () => supply.bar }, ports: { supply } };
  },
  shape: ({ name }) => [
    box([70, 50, 60], [0, -25, 0], { colour: COLOURS.yellow, shine: 0.2 }),
    box([60, 2, 14], [0, -51, 16], Finishes.plate, { label: name }),
    box([44, 2, 24], [0, -51, -10], Finishes.screen, { shows: "pressure" }),
    cylinder("z", 30, 50, [0, -25, -55], Finishes.black),
  ],
});
