import type { Source } from "../../engine/simulation/diagnostic.ts";
import type { Nanoseconds } from "../../engine/simulation/time.ts";
import type { Assignment } from "../twin/spec.ts";

export type Step = { source: Source } & (
  | { kind: "press"; control: string; duration: Nanoseconds }
  | { kind: "hold" | "release"; control: string }
  | { kind: "set"; assignments: Assignment[] }
  | { kind: "wait"; duration: Nanoseconds }
  /** The condition must come true within the duration. */
  | { kind: "until"; condition: string; duration: Nanoseconds }
  /** The condition must be true now, and stay so for the duration. */
  | { kind: "expect"; condition: string; duration: Nanoseconds }
);

export interface Rule {
  kind: "never" | "always";
  condition: string;
  source: Source;
}

/** One test: things done to a fresh twin, and what must follow. */
export interface Scenario {
  name: string;
  source: Source;
  presets: Assignment[];
  rules: Rule[];
  steps: Step[];
}
