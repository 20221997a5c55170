import { MILLISECOND } from "../../../engine/simulation/time.ts";
import { countOf } from "../../../engine/simulation/wording.ts";
import type { Axis } from "./axis.ts";
import { LATE_DIRECTION } from "./pulse-command.ts";
import { type PulseSteps, rounded } from "./pulse-steps.ts";

/** Explains pulses that relay logic steers between cw and ccw only after they have begun. */
export function adviseOnSteering(steps: PulseSteps, axes: readonly Axis[]): void {
  const { simulation } = steps.plc.hardware;
  for (const { name, meter, sources } of axes) {
    const { receiver } = meter.drive;
    if (receiver.hasSign || sources.length !== 1 || sources[0].plc !== steps.plc) continue;
    const { output } = sources[0];
    /** Of the latest run that got to the drive: the way of its first pulse, and how many went that way. */
    const state = simulation.keep({ runStart: -1, way: 0, pulses: 0 });
    receiver.onPulse(() => {
      const { runStart, runEnd } = output.train;
      const since = simulation.clock.now - runStart;
      if (since < 0 || since > LATE_DIRECTION || simulation.clock.now >= runEnd || receiver.takesWhole(output.train))
        return;
      if (runStart !== state.runStart) Object.assign(state, { runStart, way: receiver.way, pulses: 0 });
      if (receiver.way === state.way) state.pulses++;
      else
        steps.warn(output.owner, "steering", (mnemonic) => {
          const text = `The pulses of ${mnemonic} changed over between cw and ccw of ${name} ${rounded(since / MILLISECOND)} ms after they began, so ${countOf(state.pulses, "pulse")} went the wrong way.`;
          return `${text} Switch the direction first, and start the pulses when its output and its relay have followed.`;
        });
    });
  }
}
