import type { Simulation } from "../../../engine/simulation/simulation.ts";
import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import type { ReportIncident } from "../incidents.ts";
import type { Steps } from "../mechanisms/steps.ts";
import type { PartsWorld } from "../parts/parts-world.ts";
import type { Assembly } from "./assembly.ts";
import type { Relation } from "./pairs.ts";

/** What contacts and loads work with. */
export interface PhysicsScope {
  simulation: Simulation;
  steps: Steps;
  /** That of the loose parts. */
  physicsStep: Nanoseconds;
  world: PartsWorld | undefined;
  assembly: Assembly;
  report: ReportIncident;
  /** Of two components, by name. */
  relation(a: string, b: string): Relation;
}
