import type { Tracer } from "../../engine/cpu/tracer.ts";
import type { Condition } from "../../plants/expression/evaluation.ts";
import type { Twin } from "../../plants/twin/twin.ts";
import type { Frame, RungPlace } from "./protocol.ts";

/** A condition that acts as it comes true. */
export class Edge {
  private before: boolean;

  constructor(readonly condition: Condition) {
    this.before = condition.holds();
  }

  rose(): boolean {
    const was = this.before;
    this.before = this.condition.holds();
    return this.before && !was;
  }
}

/** Where a twin is to stop: ahead of rungs, as conditions come true, and at the end of a step. */
export class Breakpoints {
  conditions: Edge[] = [];
  private rungs: readonly RungPlace[] = [];
  private reason = "";

  constructor(private readonly twin: Twin) {}

  get held(): Frame["held"] {
    const plc = this.twin.plcs.findIndex(({ tracer }) => tracer?.heldAt !== undefined);
    return plc < 0 ? undefined : { plc, position: this.twin.plcs[plc].tracer?.heldAt as number };
  }

  /** Why the twin has stopped short. */
  get why(): string {
    const { held } = this;
    return held
      ? `Stopped before step ${this.twin.plcs[held.plc].program.instructions[held.position].step}`
      : this.reason;
  }

  setRungs(rungs: readonly RungPlace[]): void {
    this.rungs = rungs;
    this.arm("breakpoints");
  }

  /** With the number of a PLC, that one stops at every rung. */
  arm(what: "breakpoints" | "nothing" | number): void {
    for (const [at, { tracer, program }] of this.twin.plcs.entries()) {
      const steps = what === "nothing" ? [] : this.rungs.filter(({ plc }) => plc === at).map(({ step }) => step);
      const { networks } = tracer as Tracer;
      const positions = networks
        .map(({ first }) => first)
        .filter((first) => steps.includes(program.instructions[first].step));
      tracer?.stopAt(what === at ? "every rung" : positions);
    }
  }

  /** For `runUntil` to observe with. */
  reached(): boolean {
    const [first] = this.conditions.filter((edge) => edge.rose());
    if (first) this.reason = `Stopped when ${first.condition.text} became true`;
    return first !== undefined;
  }
}
