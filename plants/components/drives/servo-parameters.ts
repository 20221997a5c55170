import type { z } from "zod";
import { refuse } from "../../../engine/simulation/diagnostic.ts";
import { plainText, quote } from "../../../engine/simulation/wording.ts";
import { plain, plainNumber, quantity, written } from "../definition/parameters.ts";
import { BRAKE, motorInertia, settlingWindow } from "./motor-parts.ts";
import { PULSE_PARAMETERS } from "./pulse-receiver.ts";

export const USUAL_PULSES = 10_000;

function parseGear(text: string): number {
  const [, numerator, denominator = "1"] = /^(\d{1,8})(?: *\/ *(\d{1,8}))?$/.exec(plainText(text).trim()) ?? [];
  const ratio = Number(numerator) / Number(denominator);
  if (ratio >= 0.001 && ratio <= 100_000) return ratio;
  return refuse(`${quote(text)} is not an electronic gear. Write CMX/CDV, such as 8192/125, from 1/1000 to 100000.`);
}

export const SERVO_PARAMETERS = {
  ...PULSE_PARAMETERS,
  pulsesPerRevolution: plainNumber([1, 10_000_000])
    .optional()
    .describe(
      `Command pulses for one turn of the motor, in place of electronicGear. The default is ${USUAL_PULSES} if both are left out`,
    ),
  electronicGear: written(parseGear, "8192/125").optional().describe("CMX/CDV: encoder steps for each command pulse"),
  encoderResolution: plain("The encoder's steps in a turn, for electronicGear", [100, 1e8], 131_072, "whole number"),
  positionGain: quantity("The position loop's gain", "1/s", [1, 500], 35),
  feedForward: quantity(
    "Feed-forward: the share of the commanded speed that bypasses the position loop",
    "%",
    [0, 100],
    0,
  ),
  speedGain: quantity(
    "The speed loop's bandwidth. Below four times positionGain, moves overshoot",
    "rad/s",
    [5, 20_000],
    800,
  ),
  inertiaRatio: plainNumber([0, 300])
    .optional()
    .describe(
      "Load inertia divided by rotor inertia, as set in the amplifier. Too low a value slows the speed loop. Default: the true ratio",
    ),
  inPositionPulses: plain("The droop within which inPosition is on", [0, 100_000], 10, "whole number"),
  settlingWindow: settlingWindow("inPositionPulses"),
  excessError: quantity("The droop that raises an alarm", "rev", [0.01, 1000], 3),
  maxSpeed: quantity("The motor's top speed", "rpm", [1, 20_000], 4500),
  ratedTorque: quantity("The torque that the motor can deliver continuously", "Nm", [0.001, 10_000], 1.3),
  maxTorque: quantity("The motor's peak torque, or the torque limit", "Nm", [0.001, 10_000], 3.8),
  thermalTime: quantity(
    "The overload alarm comes when the RMS torque over about this time passes 115 % of the rated torque",
    "s",
    [0.1, 10_000],
    25,
  ),
  motorInertia: motorInertia(0.67),
  dynamicBrake: quantity(
    "The time constant with which the motor without a load stops when it is not driven. At 0 it coasts",
    "ms",
    [0, 10_000],
    10,
  ),
  ...BRAKE.parameters,
  readyDelay: quantity(
    "Time from power and servoOn to ready. At time 0 the amplifier has already started",
    "ms",
    [0.1, 60_000],
    20,
  ),
  outputPulses: plain("Pulses of a and b in a turn", [1, 1_000_000], 1000, "whole number"),
  absolutePosition: plain(
    "The position that DABS reads at time 0, in command pulses. A clear sets the current position to 0",
    [-2e9, 2e9],
    0,
    "whole number",
  ),
};

export type ServoParameters = z.output<z.ZodObject<typeof SERVO_PARAMETERS>>;
