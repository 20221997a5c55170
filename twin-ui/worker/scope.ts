import { CSV, Trace, VCD } from "../../adapters/reports/trace.ts";
import type { Nanoseconds } from "../../engine/simulation/time.ts";
import type { Playhead } from "../../plants/twin/history/history.ts";
import { type Channel, Sweep } from "../../plants/twin/history/sweep.ts";
import type { ScopePicture, ScopeSetup } from "./protocol.ts";

/** The share of the picture that lies ahead of the trigger. */
const LEAD = 0.2;

/** Chooses the stretch that the scope shows, and has a spare twin draw it. */
export class Scope {
  private sweep: Sweep;
  private trigger: Nanoseconds | undefined;
  /** It stays until it is drawn, so that a twin which runs flat out still gets whole pictures. */
  private goal: { from: Nanoseconds; to: Nanoseconds; complete: boolean } | undefined;
  private drawn = { key: "", complete: false };
  private now = -1;
  private standing = false;

  constructor(
    private readonly spare: Playhead,
    private readonly setup: ScopeSetup,
    private readonly channels: (Channel & { name: string })[],
  ) {
    this.sweep = new Sweep(spare, channels, setup.span);
  }

  /** The spare twin has been used for something else. */
  disturb(): void {
    this.sweep = new Sweep(this.spare, this.channels, this.setup.span);
    this.goal = undefined;
    this.drawn = { key: "", complete: false };
  }

  /** A trigger counts only once the picture of the one before is full. */
  triggered(time: Nanoseconds): void {
    const { trigger } = this;
    if (trigger === undefined || time < trigger || time > trigger + (1 - LEAD) * this.setup.span) this.trigger = time;
  }

  /** Returns whether there is more to do. */
  work(now: Nanoseconds, mayGoOn: () => boolean): boolean {
    const { history } = this.spare;
    this.standing = now === this.now;
    this.now = now;
    if (!this.goal || this.goal.complete || this.standing || this.goal.to > history.end) {
      const from = this.startAt(now);
      const to = Math.min(from + this.setup.span, this.setup.from === undefined ? now : history.end);
      this.goal = { from, to, complete: false };
    }
    this.goal.complete = this.goal.to < this.goal.from || this.sweep.work(this.goal.from, this.goal.to, mayGoOn);
    return !this.goal.complete;
  }

  /** Nothing, if the page has this one already, or if the twin runs and a part would replace a whole one. */
  picture(): ScopePicture | undefined {
    const { goal, sweep, setup, trigger } = this;
    const key = JSON.stringify([goal, sweep.columns.length, this.spare.history.rewrites]);
    if (!goal || key === this.drawn.key || (!goal.complete && this.drawn.complete && !this.standing)) return undefined;
    this.drawn = { key, complete: goal.complete };
    const channels = this.channels.map(({ name, bit, unit, comment }) => ({ name, bit, unit, comment }));
    const { from, complete } = goal;
    return {
      from,
      to: from + setup.span,
      start: sweep.first * sweep.pitch,
      pitch: sweep.pitch,
      channels,
      columns: sweep.columns,
      trigger,
      complete,
    };
  }

  /** The stretch that is shown, as `run --trace` writes it. */
  export(format: "csv" | "vcd"): string {
    const { spare } = this;
    const { twin } = spare;
    const { from = 0, to = 0 } = this.goal ?? {};
    const parts: string[] = [];
    const channels = this.channels.map(({ name }) => ({ name, ...twin.watch(name) }));
    const trace = new Trace(channels, format === "csv" ? CSV : VCD, (text) => parts.push(text));
    const observe = (): false => {
      if (twin.time >= from) trace.sample(twin.time);
      return false;
    };
    spare.approach(from, false);
    spare.runUntil(to, observe);
    trace.sample(to, "end");
    this.disturb();
    return parts.join("");
  }

  private startAt(now: Nanoseconds): Nanoseconds {
    const { setup, trigger } = this;
    const start = trigger === undefined || trigger > now ? now - setup.span : trigger - LEAD * setup.span;
    return Math.max(this.spare.history.start, Math.round(setup.from ?? start));
  }
}
