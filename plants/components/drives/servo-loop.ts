import type { Drivetrain } from "../../physics/mechanisms/drivetrain.ts";
import { KGCM2 } from "../../physics/mechanisms/drivetrain.ts";
import type { Effort } from "../../physics/mechanisms/dynamics.ts";
import { approach, type Steps } from "../../physics/mechanisms/steps.ts";
import type { ServoParameters } from "./servo-parameters.ts";

/** The loop only ever approaches its target, so this last fraction of a pulse is taken in one step. */
export const SETTLED_PULSES = 1e-3;
const AT_REST_PULSES = 1e-6;

/** A proportional position loop with feed-forward, around a speed loop that lags by its bandwidth. */
export class ServoLoop {
  /** What the motor does when it is not driven. */
  readonly idle: Effort;
  /** Of the speed loop, with the inertia that it was worked out for. */
  private lag = { inertia: Number.NaN, share: 0 };

  constructor(
    private readonly parameters: ServoParameters,
    private readonly pulsesPerRevolution: number,
    private readonly train: Drivetrain,
    private readonly steps: Steps,
  ) {
    const { dynamicBrake, maxTorque } = parameters;
    const rotor = parameters.motorInertia * KGCM2;
    const stiffness = dynamicBrake > 0 ? (2 * Math.PI * rotor) / (dynamicBrake / 1000) : 0;
    this.idle = { speed: 0, stiffness, limit: maxTorque };
  }

  /** `arrived` is the pulses of the latest step. */
  effort(droop: number, arrived: number): Effort {
    return { speed: this.nextSpeed(droop, arrived), stiffness: Infinity, limit: this.parameters.maxTorque };
  }

  private get speedLag(): number {
    const { inertia } = this.train;
    if (inertia !== this.lag.inertia) {
      const { motorInertia, inertiaRatio, speedGain } = this.parameters;
      const trueRatio = inertia / (motorInertia * KGCM2);
      this.lag = { inertia, share: this.steps.lag((1 + trueRatio) / (1 + (inertiaRatio ?? trueRatio)) / speedGain) };
    }
    return this.lag.share;
  }

  private nextSpeed(droop: number, arrived: number): number {
    const { positionGain, feedForward, maxSpeed } = this.parameters;
    const { pulsesPerRevolution } = this;
    const { seconds } = this.steps;
    const { speed } = this.train;
    if (Math.max(Math.abs(droop), Math.abs(speed * seconds * pulsesPerRevolution)) < SETTLED_PULSES)
      return Math.abs(droop) < AT_REST_PULSES ? 0 : droop / pulsesPerRevolution / seconds;
    const hertz = positionGain * droop + ((feedForward / 100) * arrived) / seconds;
    return speed + this.speedLag * (approach(0, hertz / pulsesPerRevolution, maxSpeed / 60) - speed);
  }
}
