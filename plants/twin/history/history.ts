import { MILLISECOND, type Nanoseconds } from "../../../engine/simulation/time.ts";
import type { Twin, TwinState } from "../twin.ts";
import { type Action, BEFORE_START, type Entry, perform } from "./actions.ts";

const MOST_CHECKPOINTS = 64;
const MOST_ACTIONS = 50_000;
/** A replay begins this long before the moment that is wanted, so that a whole scan has been seen by then. */
const LEAD_IN = 50 * MILLISECOND;

export interface Checkpoint {
  time: Nanoseconds;
  /** How many entries had been carried out. */
  done: number;
  state: TwinState;
}

/** A run as what was done to it, and some saved states. From those any moment of it is made again exactly. */
export class History {
  /** The entry with the number `forgotten` comes first. */
  readonly entries: Entry[];
  forgotten = 0;
  readonly checkpoints: Checkpoint[];
  end: Nanoseconds = 0;
  /** Counts how often a future has been dropped, which makes whatever was drawn of it wrong. */
  rewrites = 0;

  constructor(fresh: Twin, entries: Entry[] = []) {
    this.entries = [...entries];
    this.checkpoints = [{ time: 0, done: 0, state: fresh.save() }];
  }

  get start(): Nanoseconds {
    return this.checkpoints[0].time;
  }

  /** They thin out with age, so that memory is bounded and the recent past is quickest to reach. */
  keep(checkpoint: Checkpoint): void {
    const { checkpoints } = this;
    checkpoints.push(checkpoint);
    while (this.entries.length > MOST_ACTIONS && checkpoints.length > 1) {
      checkpoints.shift();
      this.entries.splice(0, checkpoints[0].done - this.forgotten);
      this.forgotten = checkpoints[0].done;
    }
    if (checkpoints.length <= MOST_CHECKPOINTS) return;
    const gaps = checkpoints
      .slice(1, -1)
      .map(({ time }, at) => (checkpoints[at + 2].time - checkpoints[at].time) / (checkpoint.time - time));
    checkpoints.splice(1 + gaps.indexOf(Math.min(...gaps)), 1);
  }

  dropAfter(time: Nanoseconds, done: number): void {
    if (time < this.end || done < this.forgotten + this.entries.length) this.rewrites++;
    this.entries.length = done - this.forgotten;
    this.checkpoints.length = this.checkpoints.findLastIndex((each) => each.time <= time && each.done <= done) + 1;
    this.end = time;
  }
}

/** A twin that is somewhere in a history. Several can be in the same one. */
export class Playhead {
  private done = 0;

  constructor(
    readonly twin: Twin,
    readonly history: History,
  ) {}

  /** Runs on, and does again what was done. Returns whether it stopped short, as `Twin.runUntil` does. */
  runUntil(time: Nanoseconds, observe?: () => boolean): boolean {
    const { twin, history } = this;
    for (let entry = this.next; entry && entry.time <= time; entry = this.next) {
      if (entry.time !== BEFORE_START && twin.runUntil(entry.time, observe)) return true;
      perform(twin, entry.action);
      this.done++;
      if (entry.time !== BEFORE_START && observe?.()) return true;
    }
    const stopped = twin.runUntil(time, observe);
    history.end = Math.max(history.end, twin.time);
    return stopped;
  }

  /** Does something new, which drops whatever came after this moment. A refused action changes nothing. */
  act(action: Action): void {
    const { twin, history } = this;
    this.runUntil(twin.time);
    perform(twin, action);
    history.dropAfter(twin.time, this.done++);
    history.entries.push({ time: twin.time, action });
  }

  /** Saves the present, if that is new. */
  checkpoint(): void {
    const { twin, history, done } = this;
    if (twin.time > history.checkpoints[history.checkpoints.length - 1].time)
      history.keep({ time: twin.time, done, state: twin.save() });
  }

  goTo({ state, done }: Checkpoint): void {
    this.twin.restore(state);
    this.done = done;
  }

  /** Goes to where running on reaches a time soonest. Unless its present state is `trusted`, that is a checkpoint. */
  approach(time: Nanoseconds, trusted = true): void {
    const { checkpoints } = this.history;
    const nearest = checkpoints.findLast((each) => each.time <= time - LEAD_IN) ?? checkpoints[0];
    if (!trusted || this.twin.time > time || this.twin.time < nearest.time) this.goTo(nearest);
  }

  private get next(): Entry | undefined {
    return this.history.entries[this.done - this.history.forgotten];
  }
}
