import type { Simulation } from "../../engine/simulation/simulation.ts";
import { toSeconds } from "../../engine/simulation/time.ts";
import type { Vector } from "./geometry/space.ts";

export const INCIDENT_KINDS = ["hard-stop", "collision", "crush", "lost-steps", "drive-alarm", "lost-part"] as const;

export type IncidentKind = (typeof INCIDENT_KINDS)[number];

/** Something that would damage or stop the real machine. */
export interface Incident {
  kind: IncidentKind;
  /** Seconds of virtual time. */
  time: number;
  /** The first is the one that the message is about. */
  components: string[];
  message: string;
  /** Where it happened. */
  at: Vector;
}

/** Reports an incident, and a warning with the same text. Of the reports on one topic, only the first counts. */
export type ReportIncident = (topic: string, incident: Omit<Incident, "time">) => void;

/** The incidents of a run, in the order in which they happened. */
export class Incidents {
  private readonly state: { all: Incident[]; topics: Set<string> };

  constructor(private readonly simulation: Simulation) {
    this.state = simulation.keep({ all: [], topics: new Set() });
  }

  get all(): readonly Incident[] {
    return this.state.all;
  }

  add(topic: string, { kind, components, message, at }: Omit<Incident, "time">): void {
    if (this.state.topics.has(topic)) return;
    this.state.topics.add(topic);
    this.state.all.push({ kind, time: toSeconds(this.simulation.clock.now), components, message, at });
  }
}

/** A place, for a message. */
export const placeText = (at: Vector): string =>
  at.map((length, axis) => `${"xyz"[axis]} = ${Math.round(length) || 0} mm`).join(", ");
