import type { Source } from "../../../engine/simulation/diagnostic.ts";
import type { Scenario, Step, Written } from "../tests/scenario.ts";

/** What may vary: a device, a component's parameter, or a constant of an instruction. Values are as they were written. */
export interface Variation {
  name: string;
  source: Source;
  range: { values: string[] } | { from: string; to: string; by?: string };
  instruction?: string;
  /** From 1. */
  operand?: number;
  step?: number;
  plc?: string;
}

export interface HomingStudy {
  source: Source;
  drive?: string;
  steps: Step[];
  across: Variation[];
}

/** A tuning as its file describes it. */
export interface TuningSpec {
  name: string;
  /** Its first `setUpSteps` steps are neither timed nor measured. */
  scenario: Scenario;
  setUpSteps: number;
  vary: Variation[];
  across: Variation[];
  limits: Written[];
  minimise: Written;
  accuracy?: Written;
  /** Points of the grid for each setting, and trials of the optimiser. */
  search: { grid?: number; trials: number; source: Source };
  homing?: HomingStudy;
}
