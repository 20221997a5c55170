import { MILLISECOND, type Nanoseconds } from "../../engine/simulation/time.ts";

/** Real milliseconds of running before anything else gets a turn. */
const BUDGET = 12;
/** The most real time that is made up for after a stall. */
const LONGEST_LAG = 250;
const SLICE = 5 * MILLISECOND;
const SPEED_WINDOW = 500;

export interface Paced {
  readonly time: Nanoseconds;
  runUntil(time: Nanoseconds): void;
}

/** Keeps virtual time in step with real time. It decides only how far the twin has got, never what it does. */
export class Pacer {
  /** Virtual seconds for each real one, as measured. */
  achieved = 0;
  private speed = 0;
  private owed: Nanoseconds = 0;
  private lastTurn: number;
  private window: { real: number; virtual: Nanoseconds };

  constructor(
    private readonly twin: Paced,
    private readonly realMilliseconds: () => number,
  ) {
    this.lastTurn = realMilliseconds();
    this.window = { real: this.lastTurn, virtual: twin.time };
  }

  get running(): boolean {
    return this.speed > 0;
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    this.owed = 0;
    this.lastTurn = this.realMilliseconds();
    this.window = { real: this.lastTurn, virtual: this.twin.time };
    this.achieved = 0;
  }

  /** Runs for a moment. Returns whether the twin is still behind. */
  turn(): boolean {
    const { twin, speed } = this;
    if (speed === 0) return false;
    const start = this.realMilliseconds();
    const due = (real: number): Nanoseconds => (speed === Infinity ? Infinity : real * speed * MILLISECOND);
    this.owed = Math.min(this.owed + due(start - this.lastTurn), due(LONGEST_LAG));
    this.lastTurn = start;
    while (this.owed >= 1 && this.realMilliseconds() - start < BUDGET) {
      const slice = Math.floor(Math.min(this.owed, SLICE));
      this.owed -= slice;
      twin.runUntil(twin.time + slice);
    }
    const now = this.realMilliseconds();
    if (now - this.window.real >= SPEED_WINDOW) {
      this.achieved = (twin.time - this.window.virtual) / MILLISECOND / (now - this.window.real);
      this.window = { real: now, virtual: twin.time };
    }
    return this.owed >= 1;
  }
}
