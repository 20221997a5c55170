import { Delay } from "../../../engine/signals/delay.ts";
import { Signal } from "../../../engine/signals/signal.ts";
import { fromMilliseconds, MICROSECOND } from "../../../engine/simulation/time.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder } from "../../physics/geometry/solid.ts";
import { KGCM2 } from "../../physics/mechanisms/drivetrain.ts";
import type { Effort } from "../../physics/mechanisms/dynamics.ts";
import { EncoderScale, Quadrature } from "../../physics/mechanisms/encoder-scale.ts";
import { terminalScrews } from "../common/fittings.ts";
import { defineComponent } from "../definition/component.ts";
import { MOVE_PROBES } from "../moves/move.ts";
import { MoveMeter } from "../moves/move-meter.ts";
import { ABSOLUTE_TERMINALS, serveAbsolutePosition } from "./absolute-transfer.ts";
import { atShaft, BRAKE, DRIVES, driveCase, Heat, holdingBrake, watchStall, windowOf } from "./motor-parts.ts";
import { PULSE_FAULTS, PULSE_INPUTS, receiverFor } from "./pulse-receiver.ts";
import { excessErrorMessage, overloadMessage } from "./servo-alarms.ts";
import { SETTLED_PULSES, ServoLoop } from "./servo-loop.ts";
import { SERVO_PARAMETERS, USUAL_PULSES } from "./servo-parameters.ts";
import { nextServoState, type ServoEvent, type ServoState } from "./servo-states.ts";

const OUTPUT_DELAY = 100 * MICROSECOND;

export const servoAmplifier = defineComponent({
  type: "servo-amplifier",
  summary:
    "A servo amplifier and its motor, in position control from pulse and sign, CW/CCW or A/B pulses. Pulses add to a droop counter, and " +
    "the motor runs at the droop times the position gain, so it lags the command by speed / gain, less the feed-forward.",
  omits:
    "The encoder's steps, filters, and the fall of the peak torque with speed. The speed loop is a lag that compensates " +
    "for load torque at once, within the torque limit: a high gain never makes it oscillate. The DABS lines are separate terminals.",
  place: "cabinet",
  links: DRIVES,
  parameters: SERVO_PARAMETERS,
  inputs: {
    ...PULSE_INPUTS,
    power: { summary: "The main supply. Turning it off also clears an alarm", unwired: "on" },
    servoOn: { summary: "SON: servo on", unwired: "on" },
    clear: { summary: "CR: empties the droop counter when it turns on" },
    reset: { summary: "RES: clears an alarm when it turns on" },
    forwardEnable: { summary: "LSP: while off, forward pulses and droop are discarded", unwired: "on" },
    reverseEnable: { summary: "LSN: while off, reverse pulses and droop are discarded", unwired: "on" },
    ...BRAKE.inputs,
    ...ABSOLUTE_TERMINALS.inputs,
  },
  outputs: {
    ready: "RD: on while the amplifier follows pulses. Also used as the brake interlock",
    inPosition: "INP: on while the amplifier is ready and the droop is within inPositionPulses",
    alarm: "On during an alarm. For an ALM terminal, which is normally on, wire `not amp.alarm`",
    a: "The encoder's phase A, which leads going forward",
    b: "The encoder's phase B",
    z: "The encoder's zero pulse, one pulse wide, once in each turn",
    ...ABSOLUTE_TERMINALS.outputs,
  },
  probes: {
    pulses: { summary: "Pulses received, forward minus reverse", prominent: true },
    droop: { summary: "Droop pulses: pulses received that the motor has not turned yet", prominent: true },
    discarded: {
      summary: "Pulses received but never turned: while not ready, at a limit, or after a clear. Forward minus reverse",
    },
    speed: { summary: "The motor's speed", unit: "rpm" },
    torque: { summary: "The motor's torque", unit: "Nm" },
    load: { summary: "RMS torque over about thermalTime, in per cent of the rated torque", unit: "%" },
    ...MOVE_PROBES,
  },
  faults: {
    tripped: "The amplifier is in alarm, and cannot be reset",
    encoderLost: "a, b and z stay off",
    ...PULSE_FAULTS,
    ...BRAKE.faults,
  },

  create(context) {
    const { parameters, simulation, steps, inputs, outputs, switches, links, warn } = context;
    const { clock } = simulation;
    const { train } = links.drives;
    const { electronicGear, inPositionPulses, excessError, outputPulses } = parameters;
    if (electronicGear && parameters.pulsesPerRevolution)
      context.reject(
        "electronicGear",
        "electronicGear and pulsesPerRevolution set the same thing. Use only one of the two.",
      );
    const pulsesPerRevolution = electronicGear
      ? parameters.encoderResolution / electronicGear
      : (parameters.pulsesPerRevolution ?? USUAL_PULSES);

    const receiver = receiverFor(context);
    const loop = new ServoLoop(parameters, pulsesPerRevolution, train, steps);
    const heat = new Heat(context, parameters.thermalTime);
    const energised = new Signal(simulation);
    const brake = holdingBrake(context, energised);
    const state = simulation.keep({
      mode: "off" as ServoState,
      discarded: 0,
      signed: 0,
      home: -parameters.absolutePosition,
    });
    const [ready, inPosition, alarm] = [outputs.ready, outputs.inPosition, outputs.alarm].map(
      (output) => new Delay(clock, output),
    );
    const turned = (): number => train.revolutions * pulsesPerRevolution;
    const owed = (): number => receiver.signed - state.discarded - turned();
    const droop = (): number => (energised.on ? owed() : 0);
    const emptyDroop = (): void => {
      state.discarded += owed();
      state.signed = receiver.signed;
    };
    const inPositionTurns = (inPositionPulses + SETTLED_PULSES) / pulsesPerRevolution;
    const meter = new MoveMeter(simulation, steps, {
      ...{ name: context.name, train, receiver, pulsesPerTurn: pulsesPerRevolution },
      ...windowOf(context, train, inPositionTurns),
      inPositionWindow: inPositionTurns * train.lead,
      ratedTorque: parameters.ratedTorque,
      runOnSeconds: 1 / parameters.positionGain / 2,
      torque: () => train.torque,
      energised: () => energised.on,
      heading: () => turned() + droop(),
    });

    const baseCircuit = clock.alarm(() => send({ type: "energised" }));
    const send = (event: ServoEvent): void => {
      const before = state.mode;
      state.mode = nextServoState(before, event);
      if (state.mode === before) return;
      emptyDroop();
      baseCircuit.cancel();
      if (state.mode === "energising" && clock.started) baseCircuit.after(fromMilliseconds(parameters.readyDelay));
      else if (state.mode === "energising") send({ type: "energised" });
      energised.set(state.mode === "running");
      ready.request(energised.on, OUTPUT_DELAY);
      inPosition.request(energised.on, OUTPUT_DELAY);
      alarm.request(state.mode === "alarm", OUTPUT_DELAY);
    };
    const readTerminals = (): void => {
      send({ type: "terminals", power: inputs.power.on, servoOn: inputs.servoOn.on && !inputs.absMode.on });
      if (switches.tripped.on) send({ type: "trip" });
    };
    for (const line of [inputs.power, inputs.servoOn, inputs.absMode, switches.tripped]) line.onChange(readTerminals);
    inputs.clear.onChange((on) => {
      if (!on) return;
      meter.forgive(droop());
      emptyDroop();
      state.home = turned();
    });
    inputs.reset.onChange((on) => {
      if (on && !switches.tripped.on && !heat.trips) send({ type: "reset" });
      readTerminals();
    });
    readTerminals();
    serveAbsolutePosition(context, () => turned() - state.home);

    const trip = (topic: string, message: string): Effort => {
      context.incident("drive-alarm", topic, message);
      send({ type: "trip" });
      return loop.idle;
    };
    const follow = (pulsesArrived: boolean): Effort => {
      if (!(owed() > 0 ? inputs.forwardEnable : inputs.reverseEnable).on) {
        if (pulsesArrived)
          warn("limit", "A limit input is off, so pulses were discarded. The PLC's position is now wrong: home again.");
        emptyDroop();
      }
      const pulses = owed();
      if (Math.abs(pulses) > excessError * pulsesPerRevolution)
        return trip("excess error", excessErrorMessage(parameters, train, pulses));
      if (heat.trips) return trip("overload", overloadMessage(parameters, train));
      inPosition.request(Math.abs(pulses) <= inPositionPulses + SETTLED_PULSES, OUTPUT_DELAY);
      const arrived = receiver.signed - state.signed;
      state.signed += arrived;
      return loop.effort(pulses, arrived);
    };
    train.couple({
      inertia: parameters.motorInertia * KGCM2,
      brake,
      isEnergised: () => energised.on,
      slows: () => meter.slows || !(train.speed > 0 ? inputs.forwardEnable : inputs.reverseEnable).on,
      effort() {
        const pulsesArrived = receiver.takeNews();
        heat.step(energised.on ? train.torque / parameters.ratedTorque : 0);
        if (energised.on) return follow(pulsesArrived);
        if (pulsesArrived)
          warn(
            "not ready",
            "Pulses arrived while the amplifier was not ready, and were lost. Wait for its ready output before a move.",
          );
        return loop.idle;
      },
    });
    watchStall(
      context,
      train,
      () => energised.on && Math.abs(train.torque) >= parameters.maxTorque,
      () =>
        `The motor has stalled at its torque limit of ${parameters.maxTorque} Nm, ${Number(Math.abs(meter.lag).toPrecision(3))} ${train.unit} short of the commanded position. ` +
        "That limit is its maxTorque. Unless it is meant to press, free the mechanism, release the brake or use a stronger motor.",
    );

    const encoder = new Quadrature(
      new EncoderScale(simulation, train.motorTravel, (4 * outputPulses) / train.lead),
      outputPulses,
    );
    switches.encoderLost.onChange((lost) => encoder.setDead({ a: lost, b: lost, z: lost }));
    return {
      lines: encoder.tracks,
      ports: { meter },
      probes: {
        ...meter.probes,
        pulses: () => receiver.signed,
        droop,
        discarded: () => state.discarded + owed() - droop(),
        speed: () => train.speed * 60,
        torque: () => train.torque,
        load: () => 100 * heat.load,
      },
    };
  },

  shape: ({ name, parameters }) => {
    const length = parameters.brakeTorque > 0 ? 135 : 105;
    return [
      ...driveCase(name, [64, 130, 170], "ready", "alarm"),
      ...[5, -28, -61].map((z) => box([16, 14, 26], [14, -137, z], Finishes.black)),
      box([14, 10, 90], [-16, -135, -28], Finishes.frame),
      ...atShaft([
        box([length, 66, 66], [-length / 2, 0, 0], Finishes.motor),
        cylinder("x", 60, 36, [-length - 18, 0, 0], Finishes.black),
        box([26, 24, 16], [28 - length, 0, 41], Finishes.black),
      ]),
    ];
  },
  trim: () => [
    ...[5, -12, -29, -46, -63].flatMap((z) => terminalScrews(1, 0, [-16, -140, z])),
    ...atShaft([box([12, 70, 70], [-5, 0, 0], Finishes.aluminium), box([22, 20, 14], [-40, 0, 40], Finishes.moving)]),
  ],
});
