import type { Stage } from "../signals/pulse-train.ts";

/** The ramp of the positioning instructions, from D8145 to D8148. */
export interface Ramp {
  biasHertz: number;
  maximumHertz: number;
  /** The time from the bias speed to the maximum speed, whatever speed a move asks for. */
  seconds: number;
}

function slopeOf(ramp: Ramp): number {
  return (ramp.maximumHertz - ramp.biasHertz) / ramp.seconds;
}

/** 5-160: the first ramp step, below which the output does not go. */
export function lowestHertz(ramp: Ramp): number {
  return Math.min(ramp.maximumHertz, Math.max(ramp.biasHertz, Math.sqrt(ramp.maximumHertz / (2 * ramp.seconds))));
}

function pulsesBetween(ramp: Ramp, fromHertz: number, toHertz: number): number {
  return Math.abs(toHertz * toHertz - fromHertz * fromHertz) / (2 * slopeOf(ramp));
}

function change(ramp: Ramp, fromHertz: number, toHertz: number): Stage {
  const slope = slopeOf(ramp);
  const seconds = Math.abs(toHertz - fromHertz) / slope;
  return { hertz: fromHertz, hertzPerSecond: toHertz < fromHertz ? -slope : slope, seconds };
}

/** A steady frequency for so many pulses, which may be Infinity. At 0 Hz it waits for ever. */
export function steady(hertz: number, pulses: number): Stage {
  return { hertz, hertzPerSecond: 0, seconds: hertz === 0 ? Infinity : pulses / hertz };
}

/** A trapezoid from the bias speed and back to it, or a triangle if the move is too short to reach its speed. */
export function trapezoid(ramp: Ramp, hertz: number, pulses: number): Stage[] {
  const { biasHertz } = ramp;
  const peak = Math.min(hertz, Math.sqrt(biasHertz * biasHertz + slopeOf(ramp) * pulses));
  const cruise = pulses - 2 * pulsesBetween(ramp, biasHertz, peak);
  return [change(ramp, biasHertz, peak), steady(peak, cruise), change(ramp, peak, biasHertz)];
}

/** A ramp to another speed, which is then kept. */
export function rampAndHold(ramp: Ramp, fromHertz: number, toHertz: number): Stage[] {
  return [change(ramp, fromHertz, toHertz), steady(toHertz, Infinity)];
}

/** The earliest ramped stop on a whole pulse, for a run that has reached `phase`. */
export function rampDown(ramp: Ramp, hertz: number, phase: number): { pulses: number; stages: Stage[] } {
  const braking = pulsesBetween(ramp, hertz, ramp.biasHertz);
  const pulses = Math.floor(phase + braking) + 1;
  return { pulses, stages: [steady(hertz, pulses - phase - braking), change(ramp, hertz, ramp.biasHertz)] };
}

/** PLSR (5-81): nine steps of a tenth of the speed each, then the full speed, and the same steps down. */
export function staircase(hertz: number, pulses: number, rampSeconds: number, lowestHertz: number): Stage[] {
  const steps = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((tenths) => ({
    hertz: Math.max(lowestHertz, (tenths * hertz) / 10),
    hertzPerSecond: 0,
    seconds: rampSeconds / 9,
  }));
  const rampPulses = steps.reduce((sum, step) => sum + step.hertz * step.seconds, 0);
  return [...steps, steady(hertz, pulses - 2 * rampPulses), ...steps.toReversed()];
}
