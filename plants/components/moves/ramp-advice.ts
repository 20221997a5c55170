import { asDevice } from "../../../engine/operands/operand.ts";
import { axisOf } from "../../../engine/pulse/axis.ts";
import { apexOf, pulsesBetween, type Ramp } from "../../../engine/pulse/profile.ts";
import type { HomeArrival, PulseOutput, PulseRun } from "../../../engine/pulse/pulse-output.ts";
import { countOf } from "../../../engine/simulation/wording.ts";
import { type PulseSteps, rounded } from "./pulse-steps.ts";

/** A move that gets this near to its speed has as good as reached it. */
const NEARLY = 0.9;
/** A ramp is far shorter than its setting at this share of it. */
const FAR_SHORTER = 0.25;
/** A ramp this short is not worth a word. */
const TRIFLING_SECONDS = 0.01;
const FACTORY_RAMP_SECONDS = 0.1;
/** For the instructions that ramp by the special registers, the position of the speed among their operands. */
const SPEED_OPERANDS: Record<string, number> = { DRVI: 1, DRVA: 1, DVIT: 1, ZRN: 0, PLSV: 0 };

function checkLength(steps: PulseSteps, { axis }: PulseOutput, { step, pulses, hertz }: PulseRun, ramp: Ramp): void {
  const apex = apexOf(ramp, pulses);
  const rampSeconds = (ramp.secondsUp * (hertz - ramp.biasHertz)) / (ramp.maximumHertz - ramp.biasHertz);
  if (apex >= NEARLY * hertz || rampSeconds <= TRIFLING_SECONDS) return;
  steps.warn(step, "short move", (mnemonic) => {
    const needed = Math.ceil(pulsesBetween(ramp, ramp.biasHertz, hertz) + pulsesBetween(ramp, hertz, ramp.biasHertz));
    const text = `${mnemonic} reaches only ${Math.round(apex)} Hz of its ${Math.round(hertz)} Hz: the move has ${countOf(pulses, "pulse")}, and the two ramps need ${needed}.`;
    return `${text} A higher speed gains nothing here. Shorten D${axis.acceleration}, or set the speed to ${Math.floor(apex)} Hz.`;
  });
}

/** The highest speed that any instruction with this ramp would run at now. Infinity if one of them cannot be told. */
function fastestWith(steps: PulseSteps, { axis }: PulseOutput): number {
  const speeds = steps.instructions.map(({ definition, operands, rules, form }) => {
    const output = asDevice(operands[rules.findIndex(({ pulses }) => pulses)]).number;
    const speed = operands[SPEED_OPERANDS[definition.mnemonic]];
    if (!speed || axisOf(steps.plc.model.family, output).maximumHertz !== axis.maximumHertz) return 0;
    return Math.abs(steps.valueOf(speed, form.width) ?? Infinity);
  });
  return Math.max(...speeds);
}

/** A slow jog beside fast moves is meant to have a short ramp. It is a mistake where no move comes near the maximum speed. */
function checkRampTime(steps: PulseSteps, output: PulseOutput, { step, hertz }: PulseRun, ramp: Ramp): void {
  const { maximumHertz, biasHertz, secondsUp } = ramp;
  const { acceleration, maximumHertz: maximum } = output.axis;
  const shareAt = (speed: number): number => (speed - biasHertz) / (maximumHertz - biasHertz);
  if (hertz <= biasHertz || shareAt(hertz) > FAR_SHORTER) return;
  const fastest = Math.max(hertz, fastestWith(steps, output));
  if (shareAt(fastest) > FAR_SHORTER) return;
  if (
    secondsUp === FACTORY_RAMP_SECONDS &&
    steps.uses.touches({ type: "D", number: acceleration }, "writes").length === 0
  )
    return;
  steps.warn(
    step,
    "short ramp",
    (mnemonic) => {
      const set = Math.round(1000 * secondsUp);
      const text = `${mnemonic} reaches its ${Math.round(hertz)} Hz in ${rounded(set * shareAt(hertz))} ms, not in the ${set} ms of D${acceleration}, which is the time to the ${maximumHertz} Hz of D${maximum}.`;
      return `${text} Set D${maximum} to the highest speed in use, ${Math.round(fastest)} Hz.`;
    },
    `D${maximum}`,
  );
}

function checkDog(steps: PulseSteps, { axis }: PulseOutput, arrival: HomeArrival): void {
  const { step, hertz, creepHertz, ramp, dogPulses } = arrival;
  if (NEARLY * hertz <= creepHertz) return;
  steps.warn(step, "short dog", (mnemonic) => {
    const needed = Math.ceil(dogPulses + pulsesBetween(ramp, hertz, creepHertz));
    const text = `${mnemonic} arrived home at ${Math.round(hertz)} Hz, not at its creep speed of ${Math.round(creepHertz)} Hz: the dog allows only ${countOf(Math.round(dogPulses), "pulse")} for slowing down, and the ramp needs ${needed}.`;
    return `${text} The home position then changes with the speed. Lengthen the dog, lower the return speed or shorten D${axis.deceleration}.`;
  });
}

/** Explains ramps that are not what the program seems to ask for. */
export function adviseOnRamps(steps: PulseSteps): void {
  for (const output of steps.plc.hardware.pulseOutputs) {
    output.onRun((run) => {
      if (!run.ramp) return;
      checkLength(steps, output, run, run.ramp);
      checkRampTime(steps, output, run, run.ramp);
    });
    output.onHome((arrival) => checkDog(steps, output, arrival));
  }
}
