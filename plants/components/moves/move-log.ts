import type { Axis } from "./axis.ts";
import type { Move } from "./move.ts";

export const MOST_MOVES = 100_000;

/** Gathers the moves that begin from now on. It only looks, and knows nothing of a restore. */
export class MoveLog {
  /** Whether there were more than it holds. */
  overflowed = false;
  private readonly ended: Move[] = [];
  private readonly before: number[];

  constructor(private readonly axes: readonly Axis[]) {
    this.before = axes.map(({ meter }) => meter.moves);
    for (const [at, { meter }] of axes.entries()) {
      meter.onMove((move) => {
        if (this.ended.length >= MOST_MOVES) this.overflowed = true;
        else if (move.number > this.before[at]) this.ended.push(move);
      });
    }
  }

  /** In the order of their starts. The latest of each drive is as it stands now. */
  get moves(): Move[] {
    const latest = this.axes.flatMap(({ meter: { latest } }, at) =>
      latest && latest.number > this.before[at] ? latest : [],
    );
    return [...this.ended, ...(this.overflowed ? [] : latest)].sort((a, b) => a.start - b.start);
  }
}
