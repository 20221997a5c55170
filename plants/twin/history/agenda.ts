import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import type { Twin } from "../twin.ts";
import { type Action, BEFORE_START, type Entry, perform } from "./actions.ts";

/** Runs a twin forwards only, and does things to it as their times come. It keeps nothing, and tells `onDone` of each. */
export class Agenda {
  private readonly due: Entry[];

  constructor(
    readonly twin: Twin,
    entries: readonly Entry[],
    private readonly onDone?: (entry: Entry) => void,
  ) {
    this.due = entries.toSorted((a, b) => a.time - b.time).reverse();
  }

  get time(): Nanoseconds {
    return this.twin.time;
  }

  runUntil(end: Nanoseconds, observe?: () => boolean): void {
    const { twin, due } = this;
    for (let next = due.at(-1); next && next.time <= end; next = due.at(-1)) {
      const { time, action } = next;
      due.pop();
      if (time !== BEFORE_START) twin.runUntil(time, observe);
      this.act(action, time);
      if (time !== BEFORE_START) observe?.();
    }
    twin.runUntil(end, observe);
  }

  act(action: Action, time = this.twin.time): void {
    perform(this.twin, action);
    this.onDone?.({ time, action });
  }
}
