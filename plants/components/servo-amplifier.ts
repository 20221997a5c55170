import { Delay } from "../../engine/signals/delay.ts";
import { fromMilliseconds, MICROSECOND } from "../../engine/simulation/time.ts";
import { defineComponent } from "../definition/component.ts";
import { plainNumber, quantity } from "../definition/parameters.ts";
import { COLOURS, Finishes } from "../geometry/finishes.ts";
import { box } from "../geometry/solid.ts";
import { approach, STEP, STEP_SECONDS } from "../mechanisms/steps.ts";
import { PulseReceiver } from "./pulse-receiver.ts";
import { nextServoState, type ServoEvent, type ServoState } from "./servo-states.ts";

const OUTPUT_DELAY = 100 * MICROSECOND;
/** The loop only ever approaches its target, so this last fraction of a pulse is taken in one step. */
const SETTLED_PULSES = 1e-3;
const AT_REST_PULSES = 1e-6;

export const servoAmplifier = defineComponent({
  type: "servo-amplifier",
  summary:
    "A servo amplifier and its motor, in position control from pulse and sign. Pulses add to a droop counter, and " +
    "the motor runs at the droop times the position gain, so it lags the command by speed / gain.",
  omits: "The speed loop, feed-forward, friction, overload, and the encoder's steps and outputs.",
  place: "cabinet",
  links: { drives: { summary: "The mechanism that the motor turns", port: "shaft", exclusive: true } },
  parameters: {
    pulsesPerRevolution: plainNumber([1, 10_000_000])
      .default(10_000)
      .describe("Command pulses for one turn of the motor, after the electronic gear"),
    positionGain: quantity("The position loop's gain", "1/s", [1, 500], 35),
    inPositionPulses: plainNumber([0, 100_000], "whole number")
      .default(10)
      .describe("The droop within which inPosition is on"),
    excessError: quantity("The droop that raises an alarm", "rev", [0.01, 1000], 3),
    maxSpeed: quantity("The motor's top speed", "rpm", [1, 20_000], 4500),
    maxTorque: quantity("The motor's peak torque", "Nm", [0.001, 10_000], 3.8),
    brakingTorque: quantity("What slows the motor when it is not driven", "Nm", [0.001, 10_000], 0.5),
    motorInertia: quantity("The rotor's inertia", "kgcm2", [0.001, 100_000], 0.67),
    readyDelay: quantity(
      "From power and servoOn to ready. At time 0 the amplifier is already up",
      "ms",
      [0.1, 60_000],
      20,
    ),
  },
  inputs: {
    pulse: { summary: "Counts as it turns on" },
    direction: { summary: "On for forward" },
    power: { summary: "The main supply. Losing it also clears an alarm", unwired: "on" },
    servoOn: { summary: "SON", unwired: "on" },
    clear: { summary: "CR: empties the droop counter as it turns on" },
    reset: { summary: "RES: clears an alarm as it turns on" },
    forwardEnable: { summary: "LSP: while off, forward pulses and droop are thrown away", unwired: "on" },
    reverseEnable: { summary: "LSN: the same in reverse", unwired: "on" },
  },
  outputs: {
    ready: "RD: on while it follows pulses",
    inPosition: "INP: on while it is ready and the droop is within inPositionPulses",
    alarm: "On during an alarm. For an ALM terminal, which is normally on, wire `not amp.alarm`",
  },
  probes: {
    pulses: { summary: "Pulses that reached it, forward less reverse", prominent: true },
    droop: { summary: "Pulses that the motor has yet to turn", prominent: true },
    discarded: {
      summary:
        "Pulses that reached it and were never turned: while not ready, at a limit, or by a clear. Forward less reverse",
    },
    speed: { summary: "The motor's speed", unit: "rpm" },
  },
  faults: { tripped: "It is in alarm, and cannot be reset" },

  create({ parameters, simulation, steps, inputs, outputs, switches, links: { drives: shaft }, warn }) {
    const { clock } = simulation;
    const { pulsesPerRevolution, positionGain, inPositionPulses, excessError } = parameters;
    const speedPerStep = (torque: number): number =>
      (torque / (parameters.motorInertia * 1e-4 + shaft.inertia) / (2 * Math.PI)) * STEP_SECONDS;
    const [driven, braked] = [speedPerStep(parameters.maxTorque), speedPerStep(parameters.brakingTorque)];
    const topSpeed = parameters.maxSpeed / 60;

    const receiver = new PulseReceiver(simulation, inputs.pulse, inputs.direction, warn);
    const state = simulation.keep({ mode: "off" as ServoState, discarded: 0, pulsesSeen: 0 });
    const [ready, inPosition, alarm] = [outputs.ready, outputs.inPosition, outputs.alarm].map(
      (output) => new Delay(clock, output),
    );
    const owed = (): number => receiver.signed - state.discarded - shaft.revolutions * pulsesPerRevolution;
    const droop = (): number => (state.mode === "running" ? owed() : 0);
    const emptyDroop = (): void => {
      state.discarded += owed();
    };

    const baseCircuit = clock.alarm(() => send({ type: "energised" }));
    const send = (event: ServoEvent): void => {
      const before = state.mode;
      state.mode = nextServoState(before, event);
      if (state.mode === before) return;
      emptyDroop();
      baseCircuit.cancel();
      if (state.mode === "energising" && clock.started) baseCircuit.after(fromMilliseconds(parameters.readyDelay));
      else if (state.mode === "energising") send({ type: "energised" });
      ready.request(state.mode === "running", OUTPUT_DELAY);
      inPosition.request(state.mode === "running", OUTPUT_DELAY);
      alarm.request(state.mode === "alarm", OUTPUT_DELAY);
    };
    const readTerminals = (): void => {
      send({ type: "terminals", power: inputs.power.on, servoOn: inputs.servoOn.on });
      if (switches.tripped.on) send({ type: "trip" });
    };
    for (const line of [inputs.power, inputs.servoOn, switches.tripped]) line.onChange(readTerminals);
    inputs.clear.onChange((on) => on && emptyDroop());
    inputs.reset.onChange((on) => {
      if (on && !switches.tripped.on) send({ type: "reset" });
      readTerminals();
    });
    readTerminals();

    const wantedSpeed = (pulsesArrived: boolean): number => {
      if (!(owed() > 0 ? inputs.forwardEnable : inputs.reverseEnable).on) {
        if (pulsesArrived)
          warn(
            "limit",
            "A limit input is off, so pulses were thrown away. The PLC's position is now wrong: home again.",
          );
        emptyDroop();
      }
      const pulses = owed();
      if (Math.abs(pulses) > excessError * pulsesPerRevolution) {
        const text = `Excess error alarm: the motor fell ${Math.round(Math.abs(pulses))} pulses behind.`;
        warn("excess error", `${text} Free the mechanism, lengthen the ramp, lower the speed or raise positionGain.`);
        send({ type: "trip" });
        return 0;
      }
      inPosition.request(Math.abs(pulses) <= inPositionPulses + SETTLED_PULSES, OUTPUT_DELAY);
      if (Math.abs(pulses) < AT_REST_PULSES) return 0;
      const gain = Math.abs(pulses) < SETTLED_PULSES ? 1 / STEP_SECONDS : positionGain;
      return approach(0, (gain * pulses) / pulsesPerRevolution, topSpeed);
    };
    steps.each(() => {
      const pulsesArrived = receiver.total !== state.pulsesSeen;
      state.pulsesSeen = receiver.total;
      const running = state.mode === "running";
      if (pulsesArrived && !running) {
        warn(
          "not ready",
          "Pulses arrived while it was not ready, and were lost. Wait for its ready output before a move.",
        );
      }
      shaft.turn(approach(shaft.speed, running ? wantedSpeed(pulsesArrived) : 0, running ? driven : braked), STEP);
    });

    return {
      probes: {
        pulses: () => receiver.signed,
        droop,
        discarded: () => state.discarded + owed() - droop(),
        speed: () => shaft.speed * 60,
      },
    };
  },

  shape: ({ name }) => [
    box([64, 130, 170], [0, -65, 0], Finishes.enclosure),
    box([56, 2, 16], [0, -131, 68], Finishes.plate, { label: name }),
    box([40, 2, 20], [0, -131, 42], Finishes.black),
    box([10, 4, 10], [-9, -131, 42], { colour: COLOURS.green }, { glow: "ready" }),
    box([10, 4, 10], [9, -131, 42], { colour: COLOURS.red }, { glow: "alarm" }),
    ...[5, -28, -61].map((z) => box([16, 14, 26], [14, -137, z], Finishes.black)),
    box([14, 10, 90], [-16, -135, -28], Finishes.frame),
  ],
});
