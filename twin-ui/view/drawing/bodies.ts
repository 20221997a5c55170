import { Group, type Ray, type Vector3 } from "three";
import type { Solid } from "../../../plants/physics/geometry/solid.ts";
import type { Body, Moment } from "../../../plants/twin/scene/scene.ts";
import type { Batch } from "./batch.ts";
import { DrawnBody, KINDS, type Kind } from "./drawn-body.ts";
import { STRIDE } from "./instance.ts";
import type { Lettering } from "./lettering.ts";
import { cornersOf, distanceTo } from "./measuring.ts";

export interface BodyHit {
  /** In metres. */
  distance: number;
  body: string;
  control?: string;
}

type Motion = Pick<Moment, "values" | "poses">;

/** The solids of all bodies, in one batch for each kind. */
export class Bodies extends Group {
  private readonly batches: Map<Kind, Batch>;
  private drawn: DrawnBody[] = [];
  /** For each body, the place of its first instance in each batch. */
  private firsts: Map<Kind, number>[] | undefined;

  constructor(
    batchFor: (kind: Kind) => Batch,
    private readonly lettering: Lettering,
  ) {
    super();
    this.batches = new Map(KINDS.map((kind) => [kind, batchFor(kind)]));
    this.add(...this.batches.values());
  }

  /** A body whose `solids` were shown before keeps its instances. */
  show(bodies: Body[]): void {
    const known = new Map<Solid[], DrawnBody>(this.drawn.map((each) => [each.body.solids, each]));
    this.drawn = bodies.map((body) => {
      const kept = known.get(body.solids);
      known.delete(body.solids);
      return kept ? Object.assign(kept, { body }) : new DrawnBody(body, this.lettering);
    });
    this.firsts = undefined;
  }

  follow(motion: Motion): void {
    const changed = this.drawn.map((each) => each.follow(motion));
    const isNew = !this.firsts;
    if (isNew && this.lettering.isFull) {
      // Most of it is texts that have since been edited.
      this.lettering.clear();
      this.drawn = this.drawn.map(({ body }) => new DrawnBody(body, this.lettering));
      for (const each of this.drawn) each.follow(motion);
    }
    this.firsts ??= this.allot();
    for (const [at, each] of this.drawn.entries()) {
      if (!isNew && !changed[at]) continue;
      for (const [kind, first] of this.firsts[at]) this.batches.get(kind)?.write(each.numbersOf(kind), first);
    }
  }

  private allot(): Map<Kind, number>[] {
    const counts = new Map<Kind, number>();
    const firsts = this.drawn.map(({ instances }) => {
      const own = new Map<Kind, number>();
      for (const [kind, { length }] of instances) {
        const first = counts.get(kind) ?? 0;
        own.set(kind, first);
        counts.set(kind, first + length / STRIDE);
      }
      return own;
    });
    for (const [kind, batch] of this.batches) batch.resize(counts.get(kind) ?? 0);
    return firsts;
  }

  /** The nearest body on a ray, and the nearest of its controls on that ray. A ray goes through beams and panes. */
  hit(ray: Ray): BodyHit | undefined {
    const hits: BodyHit[] = [];
    for (const each of this.drawn)
      for (const { kind, form, start, solid } of each.pieces) {
        const distance = kind === form ? distanceTo(ray, each.numbersOf(kind), start, form) : undefined;
        if (distance !== undefined) hits.push({ distance, body: each.body.name, control: solid.control });
      }
    const [nearest] = hits.sort((a, b) => a.distance - b.distance);
    return (
      nearest && { ...nearest, control: hits.find(({ body, control }) => body === nearest.body && control)?.control }
    );
  }

  /** Of the solids as they stand now, in metres. */
  corners(isWanted: (body: Body) => boolean): Vector3[] {
    return this.drawn
      .filter(({ body }) => isWanted(body))
      .flatMap((each) => each.pieces.flatMap(({ kind, start }) => cornersOf(each.numbersOf(kind), start)));
  }
}
