import { Signal } from "../../../engine/signals/signal.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder } from "../../physics/geometry/solid.ts";
import { KGCM2 } from "../../physics/mechanisms/drivetrain.ts";
import { NO_EFFORT } from "../../physics/mechanisms/dynamics.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import { DARK_GREY, fins, terminalScrews } from "../common/fittings.ts";
import { defineComponent } from "../definition/component.ts";
import { plain, quantity } from "../definition/parameters.ts";
import { figure, hindranceOf } from "./causes.ts";
import { atShaft, BRAKE, DRIVES, driveCase, Heat, holdingBrake, motorInertia, watchStall } from "./motor-parts.ts";

/** Shares of the rated current: without a load, and with the rotor locked. */
const [IDLE_CURRENT, LOCKED_CURRENT] = [0.5, 6];
/** The share of the synchronous speed from which more slip gives less torque. */
const BREAKDOWN_SLIP = 0.25;
/** With this lag in seconds, a locked rotor trips the relay from cold in 8 s, as a class 10 relay does. */
const RELAY_LAG = 214;
const RELAY_RESETS_BELOW = 0.9;
/** Below this, an inverter does not yet try to turn its motor. */
const STARTING_HERTZ = 0.5;
/** A change in one step that is less than this is no ramp. */
const STEADY_HERTZ = 1e-6;
const CONTACTOR_INPUTS = ["forward", "reverse", "slow"] as const;

export const inductionMotor = defineComponent({
  type: "induction-motor",
  summary:
    "A squirrel-cage motor with its overload relay, on contactors or on an inverter. Its torque rises with slip up to " +
    "the breakdown torque, and falls from there to the starting torque. Without a supply it coasts.",
  omits: "Electrical transients, star-delta starting, and the weakening of the field above the rated frequency.",
  place: "cabinet",
  links: DRIVES,
  parameters: {
    ratedPower: quantity("Rated power, at the shaft", "kW", [0.001, 1000], 0.4),
    ratedSpeed: quantity(
      "Speed at the rated power. The number of poles is calculated from it",
      "rpm",
      [100, 24_000],
      1400,
    ),
    ratedFrequency: quantity("The mains frequency", "Hz", [10, 400], 50),
    ratedCurrent: quantity("Rated current, for an inverter's current monitor", "A", [0.01, 2000], 1.1),
    startingTorque: quantity("In per cent of the rated torque", "%", [10, 500], 200),
    breakdownTorque: quantity("In per cent of the rated torque", "%", [100, 500], 250),
    slowRatio: plain("How many times slower the motor runs on its second winding", [1, 12], 2),
    motorInertia: motorInertia(10),
    ...BRAKE.parameters,
  },
  inputs: {
    forward: { summary: "The forward contactor's contact. forward and reverse on together cause a short circuit" },
    reverse: { summary: "The reverse contactor's contact" },
    slow: { summary: "Selects the slow winding" },
    ...BRAKE.inputs,
  },
  outputs: {
    overload:
      "The overload relay has tripped. This does not stop the motor by itself: wire it into the contactor circuit",
  },
  probes: {
    speed: { summary: "The motor's speed", unit: "rpm" },
    torque: { summary: "The motor's torque", unit: "Nm" },
    current: { summary: "The motor's current", unit: "A" },
    energised: { summary: "The motor has power", unit: "bit" },
    shorted: { summary: "Both contactors were closed together, and the fuses have blown", unit: "bit" },
  },
  faults: { fusesBlown: "The motor gets no power", ...BRAKE.faults },

  create(context) {
    const { parameters, simulation, inputs, outputs, switches, links } = context;
    const { ratedFrequency, ratedCurrent } = parameters;
    const { train } = links.drives;
    const ratedSpeed = parameters.ratedSpeed / 60;
    const polePairs = Math.floor(ratedFrequency / ratedSpeed);
    const ratedSlip = ratedFrequency / polePairs - ratedSpeed;
    if (!(ratedSlip > 0 && ratedSlip < 0.2 * ratedSpeed))
      context.reject(
        "ratedSpeed",
        `No motor runs at this speed on ${ratedFrequency} Hz. Use the speed on the nameplate, a little below the synchronous speed, such as ${28 * ratedFrequency} rpm.`,
      );
    const ratedTorque = (1000 * parameters.ratedPower) / (2 * Math.PI * ratedSpeed);
    const state = simulation.keep({ shorted: false, loading: 0, hertz: 0, rises: false });
    const energised = new Signal(simulation);
    const relay = new Heat(context, RELAY_LAG);

    for (const line of [inputs.forward, inputs.reverse]) {
      line.onChange(() => {
        if (!inputs.forward.on || !inputs.reverse.on) return;
        state.shorted = true;
        context.incident(
          "drive-alarm",
          "short circuit",
          "Forward and reverse were closed together, and the fuses blew. Interlock the contactors, and wait between the two.",
        );
      });
    }
    const mains = (): number | undefined =>
      inputs.forward.on === inputs.reverse.on
        ? undefined
        : ((inputs.forward.on ? 1 : -1) * ratedFrequency) / (inputs.slow.on ? parameters.slowRatio : 1);
    const hindrance = (): string | undefined =>
      hindranceOf(train, ratedTorque, `the ${figure(ratedTorque)} Nm of its ratedPower and ratedSpeed`);
    let supply = mains;
    let rampsDown = (): boolean => false;

    train.couple({
      inertia: parameters.motorInertia * KGCM2,
      brake: holdingBrake(context, energised),
      isEnergised: () => energised.on,
      slows: () => rampsDown(),
      effort() {
        const hertz = state.shorted || switches.fusesBlown.on ? undefined : supply();
        state.rises = Math.abs(hertz ?? 0) > state.hertz + STEADY_HERTZ;
        state.hertz = Math.abs(hertz ?? 0);
        const synchronous = (hertz ?? 0) / polePairs;
        const slip = Math.abs(synchronous - train.speed);
        const [idle, working] = [IDLE_CURRENT * IDLE_CURRENT, slip / ratedSlip];
        state.loading =
          hertz === undefined ? 0 : Math.min(LOCKED_CURRENT, Math.sqrt(idle + (1 - idle) * working * working));
        energised.set(hertz !== undefined);
        relay.step(state.loading);
        if (relay.trips && !outputs.overload.on)
          context.incident(
            "drive-alarm",
            "overload",
            `The overload relay tripped. ${hindrance() ?? "Starting takes too long, or comes too often. Start less often, or lighten the load."}`,
          );
        outputs.overload.set(relay.trips || (outputs.overload.on && relay.load > RELAY_RESETS_BELOW));
        if (hertz === undefined) return NO_EFFORT;
        const past = clamp(((slip * polePairs) / ratedFrequency - BREAKDOWN_SLIP) / (1 - BREAKDOWN_SLIP), 0, 1);
        const percent = parameters.breakdownTorque + past * (parameters.startingTorque - parameters.breakdownTorque);
        return { speed: synchronous, stiffness: ratedTorque / ratedSlip, limit: (ratedTorque * percent) / 100 };
      },
    });
    watchStall(
      context,
      train,
      // On a slow ramp a sound motor stands too, until its torque has grown to its load. The ramp of a locked one pauses.
      () => state.hertz >= STARTING_HERTZ && !state.rises,
      () =>
        `The motor has power but does not turn, and draws ${Number((state.loading * ratedCurrent).toPrecision(2))} A. ` +
        "Free the mechanism, release the brake or use a stronger motor.",
    );
    return {
      probes: {
        speed: () => train.speed * 60,
        torque: () => train.torque,
        current: () => state.loading * ratedCurrent,
        energised: () => energised.on,
        shorted: () => state.shorted,
      },
      ports: {
        windings: {
          ratedHertz: ratedFrequency,
          ratedAmperes: ratedCurrent,
          get loading(): number {
            return state.loading;
          },
          get motoring(): boolean {
            return train.torque * (supply() ?? 0) > 0;
          },
          hindrance,
          feed(hertz, slows) {
            const wired = CONTACTOR_INPUTS.find(context.isWired);
            if (wired) context.reject(wired, "An inverter feeds this motor. Wire the inverter, and remove this wire.");
            supply = hertz;
            if (slows) rampsDown = slows;
          },
        },
      },
    };
  },

  shape: ({ name }) => [
    ...driveCase(name, [56, 70, 96], "energised", "overload"),
    cylinder("y", 24, 10, [0, -75, -20], Finishes.black),
    ...atShaft([
      cylinder("x", 130, 12, [-6, 0, 0], Finishes.motor),
      cylinder("x", 104, 170, [-97, 0, 0], Finishes.motor),
      cylinder("x", 118, 46, [-203, 0, 0], Finishes.black),
      box([64, 64, 30], [-80, 0, 68], Finishes.motor),
    ]),
  ],
  trim: () => [
    ...bothSides((z) => terminalScrews(3, 16, [0, -70, z * 42])),
    ...atShaft([
      ...fins(122, 130, [-95, 0, 0], 9),
      cylinder("x", 84, 3, [-227, 0, 0], DARK_GREY),
      box([70, 70, 6], [-80, 0, 85], Finishes.motor),
      cylinder("x", 18, 18, [-120, 0, 70], Finishes.black),
      box([50, 2, 28], [-95, -62, 0], Finishes.steel),
    ]),
  ],
});
