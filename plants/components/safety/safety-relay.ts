import { Delay } from "../../../engine/signals/delay.ts";
import { fromMilliseconds } from "../../../engine/simulation/time.ts";
import { COLOURS } from "../../physics/geometry/finishes.ts";
import { terminalScrews } from "../common/fittings.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, quantity } from "../definition/parameters.ts";
import { driveCase } from "../drives/motor-parts.ts";
import { nextRelayState, type RelayEvent, type RelayState } from "./safety-relay-states.ts";

export const safetyRelay = defineComponent({
  type: "safety-relay",
  summary:
    "A two-channel safety relay. Either channel opens its contacts. They close again only once both channels have been open " +
    "and are closed, the feedback loop is closed, and reset has been pressed and let go. It needs no PLC.",
  omits:
    "Test pulses, and so the detection of a short between the channels. Delayed contacts. Turning the power off clears a lock-out.",
  place: "cabinet",
  parameters: {
    start: choice("Whether the relay waits for reset", ["monitored", "automatic"], "monitored"),
    discrepancy: quantity(
      "If the channels differ for longer than this, the relay reports a fault",
      "ms",
      [1, 60_000],
      500,
    ),
    pickUp: quantity("Time from the reset to the contacts closing", "ms", [0.1, 10_000], 30),
    dropOut: quantity("Time from a channel opening to the contacts opening", "ms", [0.1, 10_000], 15),
  },
  inputs: {
    channel1: { summary: "The first channel: on while every guard on it is closed" },
    channel2: { summary: "The second channel, through the guards' second contacts" },
    reset: { summary: "Resets the relay when this input turns off again" },
    feedback: { summary: "The mirror contacts of the contactors that the relay switches, in series", unwired: "on" },
    power: { summary: "The relay's power supply", unwired: "on" },
  },
  outputs: {
    contact: "The first safety contact",
    contact2: "The second safety contact",
    fault: "The channels have differed for too long. Open both channels to clear this",
  },
  faults: {
    welded: "Once closed, contact stays closed. The relay detects this, and does not close again",
    dead: "The relay stays open",
  },
  create({ parameters, simulation, inputs, outputs, switches, isWired, reject }) {
    const { clock } = simulation;
    const automatic = parameters.start === "automatic";
    if (automatic && isWired("reset"))
      reject("start", "reset is wired, but an automatic start ignores it. Use monitored.");
    const state = simulation.keep({ mode: "off" as RelayState });
    const [contact, contact2, fault] = [outputs.contact, outputs.contact2, outputs.fault].map(
      (output) => new Delay(clock, output),
    );
    const differing = clock.alarm(() => send({ type: "discrepancy" }));
    const isWelded = (): boolean => switches.welded.on && outputs.contact.on;
    const send = (event: RelayEvent): void => {
      const before = state.mode;
      state.mode = nextRelayState(before, event);
      if (state.mode !== "closing" && state.mode !== "opening") differing.cancel();
      else if (state.mode !== before) differing.after(fromMilliseconds(parameters.discrepancy));
      const closed = state.mode === "closed";
      const delay = fromMilliseconds(closed ? parameters.pickUp : parameters.dropOut);
      contact.request(closed || isWelded(), delay);
      contact2.request(closed, delay);
      fault.request(state.mode === "fault", delay);
    };
    const readTerminals = (): void =>
      send({
        type: "terminals",
        power: inputs.power.on && !switches.dead.on,
        channels: Number(inputs.channel1.on) + Number(inputs.channel2.on),
        reset: inputs.reset.on,
        feedback: inputs.feedback.on && !isWelded(),
        automatic,
      });
    for (const line of [...Object.values(inputs), ...Object.values(switches)]) line.onChange(readTerminals);
    return {};
  },
  shape: ({ name }) => driveCase(name, [50, 110, 100], "contact2", "fault", { colour: COLOURS.yellow, shine: 0.1 }),
  trim: () => [-26, -40].flatMap((z) => terminalScrews(4, 11, [0, -110, z])),
});
