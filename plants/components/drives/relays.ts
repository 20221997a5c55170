import { Delay } from "../../../engine/signals/delay.ts";
import { type Line, Signal } from "../../../engine/signals/signal.ts";
import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { fromMilliseconds, fromSeconds, MILLISECOND, type Nanoseconds } from "../../../engine/simulation/time.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import { terminalScrews } from "../common/fittings.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, measure, quantity } from "../definition/parameters.ts";

/** Of a timer's output relay. */
const RESPONSE = MILLISECOND;

const CONTACTS = {
  outputs: {
    no: "The normally open contact: on while it is closed. Use it in as many wires as the relay has poles",
    nc: "The normally closed contact: on while it is closed",
  },
  faults: {
    welded: "Once `no` has closed, it stays closed, and `nc` stays open",
    ncWelded: "Once `nc` has closed, it stays closed, and `no` stays open",
    worn: "The contact `no` does not conduct",
    coilOpen: "The coil is burnt out, and the relay drops out",
  },
};

interface RelayContext {
  simulation: Simulation;
  outputs: Record<keyof typeof CONTACTS.outputs, Signal>;
  switches: Record<keyof typeof CONTACTS.faults, Line>;
}

/** A change-over contact. It leaves one side `pull` or `release` after the coil changes, and reaches the other `gap` later. */
function changeOver(
  { simulation, outputs, switches: { welded, ncWelded, worn, coilOpen } }: RelayContext,
  coil: Line,
  { pull, release, gap }: Record<"pull" | "release" | "gap", Nanoseconds>,
): void {
  const [pulled, closed] = [new Signal(simulation), new Signal(simulation)];
  const [armature, make, remake] = [pulled, closed, outputs.nc].map((line) => new Delay(simulation.clock, line));
  const move = (): void => {
    const pulls = (welded.on && closed.on) || (coil.on && !coilOpen.on && !(ncWelded.on && outputs.nc.on));
    armature.request(pulls, pulls ? pull : release);
  };
  outputs.nc.set(true);
  pulled.onChange(() => {
    (pulled.on ? outputs.nc : closed).set(false);
    make.request(pulled.on, gap);
    remake.request(!pulled.on, gap);
  });
  for (const line of [closed, worn]) line.onChange(() => outputs.no.set(closed.on && !worn.on));
  for (const line of [coil, closed, outputs.nc, welded, ncWelded, coilOpen]) line.onChange(move);
}

const socketed = (name: string, colour: string): Solid[] => [
  box([30, 26, 80], [0, -13, 0], Finishes.black),
  box([28, 40, 44], [0, -46, 0], { colour }),
  box([26, 2, 10], [0, -67, 14], Finishes.plate, { label: name }),
  box([8, 4, 6], [0, -67, -15], Finishes.led, { glow: "no" }),
];

export const controlRelay = defineComponent({
  type: "control-relay",
  summary:
    "A relay with change-over contacts, for circuits that do not go through the PLC. One contact opens before the other closes.",
  omits: "Contact bounce, and differences between its poles: all of them switch and fail together.",
  place: "cabinet",
  parameters: {
    pickUp: quantity("After the coil turns on, the time until the contact `no` closes", "ms", [0.1, 10_000], 10),
    dropOut: quantity("After the coil turns off, the time until the contact `no` opens", "ms", [0.1, 10_000], 5),
    transfer: quantity("Time in which both contacts are open", "ms", [0.01, 1000], 1),
  },
  inputs: { coil: { summary: "Opens the contact `nc`, and closes the contact `no`" } },
  ...CONTACTS,
  create(context) {
    const { pickUp, dropOut, transfer } = context.parameters;
    const [pull, release, gap] = [pickUp - transfer, dropOut, transfer].map(fromMilliseconds);
    if (pull <= 0) context.reject("transfer", `transfer is a part of pickUp. Use less than ${pickUp} ms.`);
    changeOver(context, context.inputs.coil, { pull, release, gap });
    return {};
  },
  shape: ({ name }) => socketed(name, COLOURS.amber),
  trim: () => bothSides((z) => terminalScrews(2, 13, [0, -26, z * 32])),
});

export const timerRelay = defineComponent({
  type: "timer-relay",
  summary:
    "A timer with change-over contacts, for circuits that do not go through the PLC. An `on-delay` picks up when its coil has been on for " +
    "the delay, and an `off-delay` drops out when its coil has been off for the delay. An `interval` picks up with its coil, and drops out " +
    "after the delay or with its coil. A `one-shot` stays up for the whole delay, whatever its coil does meanwhile. A `flasher` starts " +
    `on, and flashes while its coil is on. The contacts follow the coil within ${RESPONSE / MILLISECOND} ms. If the coil is on at time 0, ` +
    "the delay has already run out.",
  omits: "Its own supply, its reset time, the error of its setting, and the gap in which both contacts are open.",
  place: "cabinet",
  parameters: {
    mode: choice("The function", ["on-delay", "off-delay", "interval", "one-shot", "flasher"], "on-delay"),
    delay: quantity("The set time. For a flasher, the time that it is on", "s", [0.01, 360_000], 1),
    pause: measure("s", [0.01, 360_000]).optional().describe("The time that a flasher is off. Default: the delay"),
  },
  inputs: { coil: { summary: "Starts the timer" } },
  outputs: CONTACTS.outputs,
  probes: { timing: { summary: "The time is running", unit: "bit" } },
  faults: { ...CONTACTS.faults, stalled: "The time never runs out" },
  create(context) {
    const { parameters, simulation, inputs, switches, reject } = context;
    const { clock } = simulation;
    const { mode } = parameters;
    if (parameters.pause !== undefined && mode !== "flasher")
      reject("pause", "Only a flasher has a pause. Write mode: flasher, or remove pause.");
    const [delay, pause] = [parameters.delay, parameters.pause ?? parameters.delay].map(fromSeconds);
    const output = new Signal(simulation);
    const state = simulation.keep({ timing: false });
    const start = (time: Nanoseconds): void => {
      state.timing = time !== Infinity;
      timer.after(time);
    };
    const timer = clock.alarm(() => {
      if (switches.stalled.on) return;
      output.set(!output.on);
      start(mode !== "flasher" ? Infinity : output.on ? delay : pause);
    });
    switches.stalled.onChange((on) => !on && state.timing && !timer.pending && timer.after(0));
    inputs.coil.onChange((on) => {
      if (mode === "one-shot" && (state.timing || !on)) return;
      const delays = mode === "on-delay" || mode === "off-delay";
      const runs = on !== (mode === "off-delay") && (clock.started || mode === "flasher");
      // A delay is timed to the contact, and the other modes begin and end one response late.
      start(runs ? delay - (delays ? RESPONSE : 0) : Infinity);
      if (!delays) output.set(runs);
      else if (!runs) output.set(on);
    });
    changeOver(context, output, { pull: RESPONSE, release: RESPONSE, gap: 0 });
    return { probes: { timing: () => state.timing } };
  },
  shape: ({ name }) => [...socketed(name, COLOURS.white), cylinder("y", 16, 6, [0, -69, -1], Finishes.black)],
  trim: () => bothSides((z) => terminalScrews(2, 13, [0, -26, z * 32])),
});
