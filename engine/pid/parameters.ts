/** Offsets in the block of a PID instruction (5-128, 10-26). */
export const Word = {
  sampleMilliseconds: 0,
  action: 1,
  filterPercent: 2,
  gainPercent: 3,
  /** In 100 ms. */
  integralTime: 4,
  derivativeGainPercent: 5,
  /** In 10 ms. */
  derivativeTime: 6,
  /** 32 bits. A program may write it, to hold the output (10-24). */
  previousOutputTimes100: 18,
  inputRiseAlarm: 20,
  inputFallAlarm: 21,
  /** Or the output's upper limit. */
  outputRiseAlarm: 22,
  /** Or the output's lower limit. */
  outputFallAlarm: 23,
  alarms: 24,
} as const;

/** Bits of the action word. */
export const Action = { reverse: 1, inputAlarms: 2, outputAlarms: 4, autoTune: 16, limits: 32 } as const;

export const SHORT_BLOCK = 20;
export const LONG_BLOCK = 25;

/** Raises an operation error. */
export type Fail = (code: number, message: string) => void;

// biome-ignore format: a table
const LIMITS: [word: number, least: number, most: number, code: number, name: string][] = [
  [Word.sampleMilliseconds,    1, 32_767, 6730, "sampling time"],
  [Word.filterPercent,         0, 99,     6732, "input filter"],
  [Word.gainPercent,           0, 32_767, 6733, "proportional gain"],
  [Word.integralTime,          0, 32_767, 6734, "integral time"],
  [Word.derivativeGainPercent, 0, 200,    6735, "derivative gain"],
  [Word.derivativeTime,        0, 32_767, 6736, "derivative time"],
];

/** Whether the loop can run with these parameters. */
export function checkParameters(block: Int16Array, fail: Fail): boolean {
  const broken = LIMITS.find(([word, least, most]) => block[word] < least || block[word] > most);
  if (!broken) return true;
  const [word, least, most, code, name] = broken;
  fail(
    code,
    `PID has stopped, because its ${name} at S3+${word} is ${block[word]}. Keep it within ${least} to ${most}.`,
  );
  return false;
}
