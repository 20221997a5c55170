import type { Vector } from "../../physics/geometry/space.ts";
import type { Drivetrain } from "../../physics/mechanisms/drivetrain.ts";
import type { Surroundings } from "../definition/component.ts";

/**
 * Reports a mechanism that runs into either end of its travel. `place` is where what moves is now.
 * One that `mayBeFree`, such as a flap, is meant to come to its stops unless it has a motor.
 */
export function watchHardStops(
  { steps, physics, incident }: Surroundings,
  train: Drivetrain,
  noun: string,
  place: () => Vector,
  mayBeFree = false,
): void {
  const { travel } = train;
  const ends = [
    { end: "reverse", way: -1, from: -Infinity, to: travel.min },
    { end: "forward", way: 1, from: travel.max, to: Infinity },
  ];
  for (const { end, way, from, to } of ends) {
    const report = (): void => {
      if (mayBeFree && !train.driven) return;
      const text = `The ${noun} ran into its ${end} hard stop. Check the target, the direction and the limit switches.`;
      incident("hard-stop", `${end} stop`, text, { at: place() });
    };
    const atStop = travel.watch({ from, to, hysteresis: 0.01 });
    atStop.onChange((on) => on && report());
    // One that starts at a stop never arrives there, but can be driven against it.
    if (atStop.on && physics.contacts)
      steps.each(() => atStop.on && travel.isBlocked(way) && train.drivenWay === way && report());
  }
}
