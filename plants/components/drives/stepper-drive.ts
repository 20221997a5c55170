import { z } from "zod";
import { MICROSECOND } from "../../../engine/simulation/time.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { box } from "../../physics/geometry/solid.ts";
import { KGCM2, STANDING } from "../../physics/mechanisms/drivetrain.ts";
import type { Effort } from "../../physics/mechanisms/dynamics.ts";
import { terminalScrews } from "../common/fittings.ts";
import { defineComponent } from "../definition/component.ts";
import { measure, plain, quantity } from "../definition/parameters.ts";
import { MOVE_PROBES, STEPPER_MEASURES } from "../moves/move.ts";
import { MoveMeter } from "../moves/move-meter.ts";
import { hindranceOf } from "./causes.ts";
import {
  atShaft,
  BRAKE,
  DRIVES,
  driveCase,
  holdingBrake,
  motorInertia,
  settlingWindow,
  windowOf,
} from "./motor-parts.ts";
import { PULSE_FAULTS, PULSE_INPUTS, PULSE_PARAMETERS, receiverFor } from "./pulse-receiver.ts";

/** The poles repeat after this many full steps. A rotor that is half of that behind falls to the next one. */
const POLE_STEPS = 4;
/** The share of its torque at rest with which the detents and the iron drag a rotor that is not in step. */
const DRAG = 0.05;
const AT_REST_PULSES = 1e-6;

const CURVE = "Write 1 to 50 points with rising speeds, such as [[0 rpm, 1.2 Nm], [600 rpm, 0.8 Nm]].";
const pullOut = z
  .array(z.tuple([measure("rpm", [0, 20_000]), measure("Nm", [0, 1000])], { error: CURVE }), { error: CURVE })
  .refine((points) => points.length > 0 && points.length <= 50 && points.every(([rpm], at) => at === 0 || rpm > points[at - 1][0]), { error: CURVE })
  // biome-ignore format: a table
  .prefault([
  ["0 rpm", "1.2 Nm"],
  ["300 rpm", "1 Nm"],
  ["1200 rpm", "0.35 Nm"],
  ["2400 rpm", "0 Nm"],
]).describe("The pull-out curve, as points of [speed, torque] joined by lines and flat beyond its ends");

function torqueAt(curve: [rpm: number, torque: number][], rpm: number): number {
  const next = curve.findIndex(([speed]) => speed > rpm);
  if (next <= 0) return curve[next < 0 ? curve.length - 1 : 0][1];
  const [[slow, more], [fast, less]] = [curve[next - 1], curve[next]];
  return more + ((less - more) * (rpm - slow)) / (fast - slow);
}

export const stepperDrive = defineComponent({
  type: "stepper-drive",
  summary:
    "A two-phase stepper motor and its drive, on pulse and sign, CW/CCW or A/B pulses. The rotor follows as long as the pull-out torque " +
    "allows. When the rotor is two full steps behind it slips, four steps at a time, and stalls until the pulses are slow " +
    "enough to catch it again. The PLC gets no signal of this.",
  omits: "Resonance, the rotor's lag under a torque that the motor can deliver, and current reduction at rest.",
  place: "cabinet",
  links: DRIVES,
  parameters: {
    ...PULSE_PARAMETERS,
    steps: plain("Full steps in a turn", [4, 10_000], 200, "whole number"),
    microsteps: plain("Pulses for a full step", [1, 256], 8, "whole number"),
    pullOut,
    motorInertia: motorInertia(0.3),
    directionSetUp: quantity(
      "For pulse-sign: a pulse that comes sooner than this after a change of direction moves the motor in the previous direction",
      "us",
      [0, 100_000],
      5,
    ),
    settlingWindow: settlingWindow("a full step"),
    ...BRAKE.parameters,
  },
  inputs: {
    ...PULSE_INPUTS,
    enable: { summary: "While off, the motor is free and pulses are ignored", unwired: "on" },
    ...BRAKE.inputs,
  },
  probes: {
    pulses: { summary: "Pulses received, forward minus reverse", prominent: true },
    lost: { summary: "Pulses that the rotor did not follow, forward minus reverse", prominent: true },
    stalled: { summary: "The rotor is out of step", unit: "bit" },
    speed: { summary: "The motor's speed", unit: "rpm" },
    torque: { summary: "The motor's torque", unit: "Nm" },
    margin: { summary: "The share of the pull-out torque that is unused at this speed", unit: "%" },
    energised: { summary: "The windings have current", unit: "bit" },
    ...MOVE_PROBES,
    ...STEPPER_MEASURES,
  },
  faults: { phaseLost: "A winding is open: the motor has a fifth of its torque", ...PULSE_FAULTS, ...BRAKE.faults },

  create(context) {
    const { parameters, simulation, steps, inputs, switches, links, warn } = context;
    const { train } = links.drives;
    const perTurn = parameters.steps * parameters.microsteps;
    const pole = POLE_STEPS * parameters.microsteps;
    const rotor = parameters.motorInertia * KGCM2;
    const receiver = receiverFor(context, Math.round(parameters.directionSetUp * MICROSECOND));
    const pace = receiver.followPace();
    const state = simulation.keep({
      lost: 0,
      signed: 0,
      stalled: false,
      limit: 0,
      strain: 0,
      hertz: 0,
      stoppedFrom: 0,
    });
    const holding = torqueAt(parameters.pullOut, 0);
    const free: Effort = { speed: 0, stiffness: Infinity, limit: DRAG * holding };
    // The field holds the rotor like a spring, which takes up a jolt that is shorter than its own swing.
    const yielding = (): number =>
      steps.lag(
        Math.sqrt(((rotor + train.inertia) * POLE_STEPS) / parameters.steps / Math.max(holding, Number.EPSILON)),
      );
    steps.each(() => {
      state.strain += yielding() * (train.torque - state.strain);
    });
    const marginAt = (torque: number): number =>
      state.stalled || state.limit === 0 ? 0 : Math.max(0, 100 * (1 - Math.abs(torque) / state.limit));
    const meter = new MoveMeter(simulation, steps, {
      ...{ name: context.name, train, receiver, pulsesPerTurn: perTurn, runOnSeconds: 0 },
      ...windowOf(context, train, 1 / parameters.steps),
      ratedTorque: Math.max(holding, Number.EPSILON),
      torque: () => state.strain,
      energised: () => inputs.enable.on,
      heading: () => receiver.signed - state.lost,
      stepper: { margin: () => marginAt(state.strain), lost: () => state.lost },
    });

    const explainSlip = (hertz: number): string => {
      if (state.stoppedFrom > 0 && !switches.phaseLost.on)
        return (
          `The motor lost steps when its pulses stopped at once, from ${Math.round(state.stoppedFrom)} Hz. The PLC's position is now wrong. ` +
          "Let the move slow down before it ends, or lower the speed."
        );
      const rpm = Math.round((60 * Math.abs(hertz)) / perTurn);
      const text = `The motor lost steps at ${Math.round(Math.abs(hertz))} Hz, where its pull-out torque is ${state.limit.toFixed(2)} Nm.`;
      const atRest = hindranceOf(train, holding, `the ${holding} Nm that pullOut gives at rest`);
      const cause = switches.phaseLost.on
        ? "A winding is open, so the motor has only a fifth of the torque of pullOut."
        : (atRest ??
          (train.steadyTorque(train.drivenWay) >= state.limit
            ? `At ${rpm} rpm, pullOut gives no more than the load needs at a steady speed. Lower the speed.`
            : `At ${rpm} rpm, pullOut gives too little for this change of speed. Lengthen the ramp, or lower the speed.`));
      return `${text} The PLC's position is now wrong. ${cause}`;
    };
    const follow = (): Effort => {
      const { hertz, rest } = pace();
      const commanded = (receiver.gain * hertz) / perTurn;
      state.limit = torqueAt(parameters.pullOut, Math.abs(commanded) * 60) * (switches.phaseLost.on ? 0.2 : 1);
      let lag = receiver.signed - receiver.gain * rest - state.lost - train.revolutions * perTurn;
      const slipped = pole * Math.round(lag / pole);
      state.lost += slipped;
      lag -= slipped;
      // Over one full step, in revolutions a second: the speed that the motor can give its load.
      const pullIn = Math.sqrt(state.limit / (Math.PI * (rotor + train.inertia)) / parameters.steps);
      const wasFollowing = !state.stalled && Math.abs(train.speed) > pullIn;
      if (hertz !== 0 || Math.abs(train.speed) < STANDING) state.stoppedFrom = 0;
      else if (wasFollowing && Math.abs((receiver.gain * state.hertz) / perTurn) > pullIn)
        state.stoppedFrom = Math.abs(state.hertz);
      state.hertz = hertz;
      state.stalled = (state.stalled || slipped !== 0) && Math.abs(commanded - train.speed) > pullIn;
      if (slipped !== 0) context.incident("lost-steps", "lost steps", explainSlip(hertz));
      if (state.stalled) return free;
      // It makes up its lag no faster than it could stop again.
      const behind = Math.abs(lag) < AT_REST_PULSES ? 0 : Math.abs(lag) / perTurn;
      const catching = Math.min(behind / steps.seconds / 2, (pullIn / 2) * Math.sqrt(behind * parameters.steps));
      return { speed: commanded + Math.sign(lag) * catching, stiffness: Infinity, limit: state.limit };
    };
    train.couple({
      inertia: rotor,
      brake: holdingBrake(context, inputs.enable),
      isEnergised: () => inputs.enable.on,
      slows: () => meter.slows,
      effort() {
        const arrived = receiver.signed - state.signed;
        state.signed += arrived;
        if (inputs.enable.on) return follow();
        if (arrived !== 0)
          warn(
            "disabled",
            "Pulses arrived while the drive was not enabled, and were lost. Enable the drive before a move.",
          );
        state.lost += arrived;
        state.lost += pole * Math.round((state.signed - state.lost - train.revolutions * perTurn) / pole);
        Object.assign(state, { stalled: false, limit: 0 });
        return free;
      },
    });
    return {
      ports: { meter },
      probes: {
        ...meter.probes,
        torqueMargin: () => meter.latest?.torqueMargin ?? 100,
        lostSteps: () => meter.latest?.lostSteps ?? 0,
        pulses: () => receiver.signed,
        lost: () => state.lost,
        stalled: () => state.stalled,
        speed: () => train.speed * 60,
        torque: () => train.torque,
        margin: () => marginAt(train.torque),
        energised: () => inputs.enable.on,
      },
    };
  },

  shape: ({ name }) => [
    ...driveCase(name, [50, 76, 120], "energised", "stalled", Finishes.black),
    box([16, 12, 60], [0, -82, -22], { colour: "#3fa45b" }),
    ...atShaft([
      box([56, 57, 57], [-38, 0, 0], Finishes.black),
      ...[-5, -71].map((x) => box([10, 58, 58], [x, 0, 0], Finishes.aluminium)),
    ]),
  ],
  trim: () => [
    ...[0, -14, -28, -42].flatMap((z) => terminalScrews(1, 0, [0, -88, z])),
    ...atShaft([box([14, 22, 10], [-60, 0, 33], Finishes.plate)]),
  ],
});
