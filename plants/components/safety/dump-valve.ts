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
    "Two valves in series, which pass air while both are on. Either lets the air out of all that names it as its air. With enable2 " +
    "unwired it is a single valve.",
  omits: "Air that is shut in behind a closed centre, and a soft start.",
  place: "cabinet",
  links: ON_SUPPLY,
  parameters: {
    delay: valveDelay("From a solenoid switching to its spool following"),
    fill: quantity("The time constant of filling", "ms", [0, 600_000], 60),
    exhaust: quantity("That of emptying", "ms", [0, 600_000], 30),
  },
  inputs: { enable: { summary: "The first solenoid" }, enable2: { summary: "The second" } },
  outputs: { home: "On while every spool is at exhaust, for a feedback loop" },
  probes: { pressure: { summary: "Behind it", unit: "bar" } },
  faults: {
    stuck: "The first spool stays as it is",
    stuck2: "So does the second",
    clogged: `Its silencer is clogged, and it takes ${CLOGGED} times as long to empty`,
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
