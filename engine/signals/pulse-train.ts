import type { Simulation } from "../simulation/simulation.ts";
import { type Nanoseconds, SECOND } from "../simulation/time.ts";

/** A stretch of steady or steadily changing frequency. The last stage of a plan may be endless. */
export interface Stage {
  hertz: number;
  hertzPerSecond: number;
  seconds: number;
}

interface Segment {
  start: Nanoseconds;
  /** Edges of the runs before this one; always even. */
  edgesBefore: number;
  /** Pulses of this run at `start`, with their fraction. */
  phase: number;
  hertz: number;
  hertzPerSecond: number;
  /** Length of this run in pulses: Infinity if it is endless, 0 between runs. */
  pulses: number;
}

const pause = (start: Nanoseconds, edgesBefore: number): Segment => ({
  start,
  edgesBefore,
  phase: 0,
  hertz: 0,
  hertzPerSecond: 0,
  pulses: 0,
});

function phaseIn(segment: Segment, time: Nanoseconds): number {
  const elapsed = time - segment.start;
  const meanHertz = segment.hertz + (segment.hertzPerSecond * elapsed) / (2 * SECOND);
  return segment.phase + (meanHertz * elapsed) / SECOND;
}

function edgesIn(segment: Segment, time: Nanoseconds): number {
  return segment.edgesBefore + Math.min(2 * segment.pulses, Math.floor(2 * phaseIn(segment, time)) + 1);
}

/**
 * Pulses as a function of time. Nothing toggles: the count at any time and the time of any edge are computed.
 * A pulse is on for its first half and off for its second (5-79), and counts when it turns on.
 * Times from the clock's present on can be asked about, and changed.
 */
export class PulseTrain {
  private readonly state: { segments: Segment[]; runStart: Nanoseconds; pulsesBeforeRun: number };
  private readonly listeners: (() => void)[] = [];

  constructor(private readonly simulation: Simulation) {
    this.state = simulation.keep({ segments: [pause(0, 0)], runStart: 0, pulsesBeforeRun: 0 });
  }

  /** When the latest run began, or will begin. */
  get runStart(): Nanoseconds {
    return this.state.runStart;
  }

  get pulsesBeforeRun(): number {
    return this.state.pulsesBeforeRun;
  }

  /** When the latest run is over: Infinity if it is endless. */
  get runEnd(): Nanoseconds {
    const last = this.state.segments[this.state.segments.length - 1];
    return last.pulses === 0 ? last.start : Infinity;
  }

  /** Rising and falling edges so far. The output is on while this is odd. */
  edgesAt(time: Nanoseconds): number {
    return edgesIn(this.segmentAt(time), time);
  }

  pulsesAt(time: Nanoseconds): number {
    return Math.ceil(this.edgesAt(time) / 2);
  }

  /** Pulses of the present run, with their fraction. */
  phaseAt(time: Nanoseconds): number {
    return phaseIn(this.segmentAt(time), time);
  }

  hertzAt(time: Nanoseconds): number {
    const segment = this.segmentAt(time);
    return Math.max(0, segment.hertz + (segment.hertzPerSecond * (time - segment.start)) / SECOND);
  }

  /** The first nanosecond at which `edgesAt` reaches `edge`, or Infinity if it never does. */
  timeOfEdge(edge: number): Nanoseconds {
    const { segments } = this.state;
    for (const [index, segment] of segments.entries()) {
      if (edgesIn(segment, segment.start) >= edge) return segment.start;
      const end = segments[index + 1]?.start ?? Infinity;
      const reached = end === Infinity ? segment.hertz > 0 : edgesIn(segment, end - 1) >= edge;
      if (!reached) continue;
      const pulses = (edge - 1 - segment.edgesBefore) / 2 - segment.phase;
      const finalHertz = Math.sqrt(Math.max(0, segment.hertz * segment.hertz + 2 * segment.hertzPerSecond * pulses));
      let time = segment.start + Math.ceil((2 * pulses * SECOND) / (segment.hertz + finalHertz));
      // Rounding can leave the closed form a nanosecond off the count, which is the authority.
      time = Math.min(time, end - 1);
      while (edgesIn(segment, time) < edge) time++;
      while (edgesIn(segment, time - 1) >= edge) time--;
      return time;
    }
    return Infinity;
  }

  /** Begins a run of `pulses`, whose first pulse turns on at `time`. The stages must cover exactly that many. */
  start(time: Nanoseconds, pulses: number, stages: Stage[]): void {
    const edgesBefore = 2 * this.pulsesAt(time);
    this.state.runStart = time;
    this.state.pulsesBeforeRun = edgesBefore / 2;
    this.replaceFrom(time, { edgesBefore, phase: 0, pulses }, stages);
  }

  /** Carries the present run on from `time` along other stages, to a length of `pulses` in all. */
  replan(time: Nanoseconds, pulses: number, stages: Stage[]): void {
    const from = Math.max(time, this.state.runStart);
    const { edgesBefore } = this.segmentAt(from);
    this.replaceFrom(from, { edgesBefore, phase: this.phaseAt(from), pulses }, stages);
  }

  /** Ends the run at once, cutting short a pulse that is on. */
  stop(time: Nanoseconds): void {
    if (time >= this.runEnd) return;
    this.replaceFrom(time, { edgesBefore: 2 * this.pulsesAt(time - 1), phase: 0, pulses: 0 }, []);
  }

  /** Called whenever the future of the train changes. */
  onReplan(listener: () => void): void {
    this.listeners.push(listener);
  }

  private replaceFrom(
    time: Nanoseconds,
    run: Pick<Segment, "edgesBefore" | "phase" | "pulses">,
    stages: Stage[],
  ): void {
    const present = this.segmentAt(this.simulation.clock.now - 1);
    const segments = this.state.segments.filter(({ start }) => start >= present.start && start < time);
    const { edgesBefore, pulses } = run;
    let { phase } = run;
    let start = time;
    for (const { hertz, hertzPerSecond, seconds } of stages) {
      const length = Math.round(seconds * SECOND);
      if (length <= 0) continue;
      const segment = { start, edgesBefore, phase, hertz, hertzPerSecond, pulses };
      segments.push(segment);
      start += length;
      if (start !== Infinity) phase = phaseIn(segment, start);
    }
    if (start !== Infinity) segments.push(pause(start, edgesBefore + 2 * pulses));
    this.state.segments = segments;
    for (const listener of this.listeners) listener();
  }

  private segmentAt(time: Nanoseconds): Segment {
    const { segments } = this.state;
    let index = segments.length - 1;
    while (index > 0 && segments[index].start > time) index--;
    return segments[index];
  }
}
