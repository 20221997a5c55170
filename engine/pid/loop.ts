import { Action, type Fail, Word } from "./parameters.ts";

const [LEAST, MOST] = [-32_768, 32_767];

/** What a loop remembers between samples. */
export interface LoopState {
  filtered: number;
  filteredBefore: number;
  error: number;
  derivative: number;
  /** The output with its fraction, and the hundredths of it that were last stored in the block. */
  output: number;
  stored: number;
}

export const IDLE_LOOP: LoopState = { filtered: 0, filteredBefore: 0, error: 0, derivative: 0, output: 0, stored: 0 };

function storedOutput(block: Int16Array): number {
  return (block[Word.previousOutputTimes100 + 1] << 16) | (block[Word.previousOutputTimes100] & 0xffff);
}

function keepOutput(state: LoopState, block: Int16Array, output: number): void {
  Object.assign(state, { output, stored: Math.round(100 * output) });
  block.set([state.stored, state.stored >> 16], Word.previousOutputTimes100);
}

/** The loop begins from the output that the program has given it, and from no error. */
export function beginLoop(state: LoopState, block: Int16Array, input: number, output: number): void {
  Object.assign(state, IDLE_LOOP, { filtered: input, filteredBefore: input });
  keepOutput(state, block, output);
}

function raiseAlarms(block: Int16Array, inputChange: number, outputChange: number, fail: Fail): void {
  const pair = (option: number, first: number, change: number): number => {
    if (!(block[Word.action] & option)) return 0;
    const [rise, fall] = [block[first], block[first + 1]];
    if (rise >= 0 && fall >= 0) return (change > rise ? 1 : 0) | (-change > fall ? 2 : 0);
    fail(6749, `PID raises no alarm, because a threshold at S3+${first} is negative. Make both thresholds positive.`);
    return 0;
  };
  if (!(block[Word.action] & (Action.inputAlarms | Action.outputAlarms))) return;
  block[Word.alarms] =
    pair(Action.inputAlarms, Word.inputRiseAlarm, inputChange) |
    (pair(Action.outputAlarms, Word.outputRiseAlarm, outputChange) << 2);
}

function limitOutput(block: Int16Array, output: number, fail: Fail): number {
  if (!(block[Word.action] & Action.limits)) return output;
  const [upper, lower] = [block[Word.outputRiseAlarm], block[Word.outputFallAlarm]];
  if (upper < lower)
    fail(6748, "PID has swapped its output limits. Put the upper limit at S3+22, and the lower at S3+23.");
  return Math.min(Math.max(upper, lower), Math.max(Math.min(upper, lower), output));
}

/** One sample of the velocity form on 5-127. Returns the new output. */
export function sampleLoop(
  state: LoopState,
  block: Int16Array,
  setPoint: number,
  input: number,
  milliseconds: number,
  fail: Fail,
): number {
  const held = (value: number, code: number, what: string): number => {
    if (value < LEAST || value > MOST)
      fail(code, `PID has limited its ${what} to the 16-bit range. Lower its gains, or scale its values down.`);
    return Math.min(MOST, Math.max(LEAST, value));
  };
  const sense = block[Word.action] & Action.reverse ? -1 : 1;
  const filtered = input + (block[Word.filterPercent] / 100) * (state.filtered - input);
  const change = held(filtered - state.filtered, 6742, "input's change");
  const error = held(sense * (filtered - setPoint), 6743, "deviation");
  const integralTime = 100 * block[Word.integralTime];
  const integral = held(integralTime === 0 ? 0 : (milliseconds / integralTime) * error, 6744, "integral term");
  const derivativeTime = 10 * block[Word.derivativeTime];
  const lag = (block[Word.derivativeGainPercent] / 100) * derivativeTime;
  const curvature = held(
    (derivativeTime * sense * (change - (state.filtered - state.filteredBefore))) / (milliseconds + lag),
    6745,
    "derivative gain's product",
  );
  const derivative = held(curvature + (lag * state.derivative) / (milliseconds + lag), 6746, "derivative term");

  const before = storedOutput(block) === state.stored ? state.output : storedOutput(block) / 100;
  const step = (block[Word.gainPercent] / 100) * (error - state.error + integral + derivative);
  const output = held(limitOutput(block, before + step, fail), 6747, "output");
  raiseAlarms(block, change, output - before, fail);
  Object.assign(state, { filteredBefore: state.filtered, filtered, error, derivative });
  keepOutput(state, block, output);
  // Through the hundredths, so that 99.99999 is not cut to 99.
  return Math.trunc(state.stored / 100);
}
