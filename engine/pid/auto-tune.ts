import { Action, type Fail, Word } from "./parameters.ts";

const SMALLEST_GAP = 150;

/** A step response so far. Its steepest stretch ended at `steepAt` seconds, having risen to `steepRise`. */
export interface TuningState {
  start: number;
  last: number;
  seconds: number;
  slope: number;
  steepAt: number;
  steepRise: number;
}

export const IDLE_TUNING: TuningState = { start: 0, last: 0, seconds: 0, slope: 0, steepAt: 0, steepRise: 0 };

function end(block: Int16Array): void {
  block[Word.action] &= ~Action.autoTune;
}

export function beginTuning(state: TuningState, block: Int16Array, setPoint: number, input: number, fail: Fail): void {
  Object.assign(state, IDLE_TUNING, { start: input });
  if (Math.abs(setPoint - input) >= SMALLEST_GAP) return;
  fail(
    6750,
    `PID cannot auto-tune: the input is within ${SMALLEST_GAP} of the set point. Start further from the set point.`,
  );
  end(block);
}

/**
 * One sample of the step response to an output that the program holds. A third of the way to the set point, the
 * steepest slope and the dead time give the parameters by Ziegler and Nichols.
 */
export function sampleTuning(
  state: TuningState,
  block: Int16Array,
  setPoint: number,
  input: number,
  output: number,
  milliseconds: number,
  fail: Fail,
): void {
  const gap = setPoint - state.start;
  const rise = Math.sign(gap) * (input - state.start);
  const slope = ((rise - state.last) * 1000) / milliseconds;
  Object.assign(state, { last: rise, seconds: state.seconds + milliseconds / 1000 });
  if (slope > state.slope) Object.assign(state, { slope, steepAt: state.seconds, steepRise: rise });
  if (3 * Math.abs(rise) < Math.abs(gap)) return;
  end(block);
  if (rise < 0)
    fail(
      6751,
      "PID cannot auto-tune: the input moves away from the set point. Check the action direction (forward or reverse).",
    );
  else if (output === 0)
    fail(6752, "PID cannot auto-tune: the input moved without an output. Set the output to at least half first.");
  if (rise < 0 || output === 0) return;

  const deadTime = Math.max(state.steepAt - state.steepRise / state.slope, milliseconds / 1000);
  const word = (value: number): number => Math.min(32_767, Math.max(1, Math.round(value)));
  block[Word.action] = (block[Word.action] & ~Action.reverse) | (gap * output > 0 ? Action.reverse : 0);
  block[Word.gainPercent] = word((120 * Math.abs(output)) / (state.slope * deadTime));
  block[Word.integralTime] = word(20 * deadTime);
  block[Word.derivativeTime] = word(50 * deadTime);
}
