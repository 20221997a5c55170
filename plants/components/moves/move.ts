/** The unit of a probe that has that of the mechanism which its component drives. */
export const TRAVEL = "mm or deg";

/** What is measured of every move. A drive has them as probes, for its latest. */
export const MEASURES = {
  commandedPulses: { summary: "Pulses that the PLC sent in the latest move. Reverse pulses count as negative" },
  receivedPulses: { summary: "Pulses that the drive received in the latest move, forward minus reverse" },
  moveTime: { summary: "Time from the move's first pulse to the end of its last pulse", unit: "ms" },
  settlingTime: {
    summary: "Time from the last pulse until the load stays within settlingWindow of the target",
    unit: "ms",
  },
  overshoot: { summary: "How far the load went past the target", unit: TRAVEL },
  followingError: {
    summary: "The largest following error: how far the motor was from the commanded position",
    unit: TRAVEL,
  },
  peakTorque: {
    summary: "The move's highest torque, in per cent of the rated torque (for a stepper, of its torque at rest)",
    unit: "%",
  },
  rmsTorque: {
    summary:
      "The move's RMS torque until it settled, in per cent of the rated torque (for a stepper, of its torque at rest)",
    unit: "%",
  },
  finalError: { summary: "How far the load is from the target, now or when the next move began", unit: TRAVEL },
} as const;

export const STEPPER_MEASURES = {
  torqueMargin: { summary: "The smallest unused share of the pull-out torque in the latest move", unit: "%" },
  lostSteps: { summary: "Pulses that the rotor did not follow in the latest move, in either direction" },
} as const;

export const MOVE_PROBES = {
  moves: { summary: "Moves so far. Each run of a pulse instruction is one move" },
  settled: { summary: "The pulses have ended, and the load will stay within settlingWindow", unit: "bit" },
  ...MEASURES,
} as const;

export type Measure = keyof typeof MEASURES | keyof typeof STEPPER_MEASURES;

export function isMeasure(name: string): name is Measure {
  return Object.hasOwn(MEASURES, name) || Object.hasOwn(STEPPER_MEASURES, name);
}

/** One move of one drive, in the units of the measures. */
export interface Move
  extends Record<keyof typeof MEASURES, number>,
    Partial<Record<keyof typeof STEPPER_MEASURES, number>> {
  drive: string;
  /** From 1, for each drive. */
  number: number;
  /** Seconds of virtual time. */
  start: number;
  /** That of its instruction, if it has one. */
  step?: number;
  unit: "mm" | "deg";
  /** What the commanded pulses stand for. */
  distance: number;
  /** If not, `settlingTime` is only how long it has had. */
  settled: boolean;
}
