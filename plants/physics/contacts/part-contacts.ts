import { toSeconds } from "../../../engine/simulation/time.ts";
import { extentAround, roughGap } from "../geometry/convex.ts";
import { separation } from "../geometry/distance.ts";
import { lengthOf, type Vector } from "../geometry/space.ts";
import { type Load, NEWTON, NO_LOAD, resist, spareOf } from "../mechanisms/load.ts";
import type { Travel } from "../mechanisms/travel.ts";
import type { NewPart, Part } from "../parts/part.ts";
import type { PartsWorld } from "../parts/parts-world.ts";
import { type Body, partPiece } from "./body.ts";
import { type Approach, packOf, takeBackJams } from "./jams.ts";
import { Neighbours } from "./neighbours.ts";
import { type Presser, Pressing } from "./pressing.ts";
import { type PushLoad, pushLoadOf } from "./push-load.ts";
import { type Pushed, PushSearch } from "./push-search.ts";
import type { RestingParts } from "./resting.ts";
import type { PhysicsScope } from "./scope.ts";
import { GIVE, LOOK_BEYOND, RELEASE, Stop } from "./stop.ts";

/** A drive that keeps this share of its speed as it takes a part along does not notice the blow. */
const UNSHAKEN = 0.9;
/** After a jam, a mechanism squeezes the parts up to this many millimetres deep, and goes on only as they yield. */
const SQUEEZE = 0.3;
/** One that stands on parts stays there until they have given way by this many millimetres. */
const STAYS = 0.1;
/** It trusts them again once it has come this many millimetres further. */
const PAST_JAM = 2;
/** The solver works a step ahead, from the speed at its start. A mechanism at a part outruns that by at most so many millimetres. */
const MOST_AHEAD = 0.3;
/** A blow that would move a clamped part less than this many millimetres does not move it. A step of the solver would move it more. */
const KNOCK = 1;

const velocitiesOf = (parts: [Part, Pushed][]): Map<Part, Vector> =>
  new Map(parts.map(([part, { velocity }]) => [part, velocity]));

/** Why a travel stops at a part: the part cannot give way, or the travel waits for the next step of the parts, at this `speed`. */
type Reason = { kind: "stall" } | { kind: "wait"; speed: number };

/** One direction of a travel. */
interface Side extends Presser {
  stop: Stop<Reason>;
  load: Load;
  state: {
    /** Places of the travel: up to where the latest search has looked, and where the solver has it at the end of its step. */
    looked: number;
    solved: number;
    /** Where parts jammed, as long as it is careful of them. */
    jam: number | undefined;
    /** Whether it has to be searched even while it stands. */
    busy: boolean;
  };
}

/** Lets mechanisms push the loose parts that they have the force for, and stops them on those that cannot give way. */
export class PartContacts {
  private readonly sides: Side[];
  private readonly pressing: Pressing;
  private readonly seconds: number;
  /** Within one step of the parts: those that are pushed, those that are about to get a blow, and the travels that are at any. */
  private readonly sliding = new Set<Part>();
  private readonly struck = new Set<Part>();
  private readonly approaches: (Approach & { side: Side })[] = [];

  constructor(
    private readonly scope: PhysicsScope,
    private readonly world: PartsWorld,
    private readonly resting: RestingParts,
    /** Called when a travel that stood at a part goes on within a step of the mechanisms. */
    private readonly onRelease: () => void,
  ) {
    const { simulation, assembly } = scope;
    this.seconds = toSeconds(world.step);
    this.sides = [...assembly.travels].flatMap(([travel, owner], at) =>
      ([1, -1] as const).map((way) => ({
        index: 2 * at + (way > 0 ? 0 : 1),
        owner,
        travel,
        stop: new Stop<Reason>(simulation, travel, way),
        load: travel.addLoad(),
        state: simulation.keep({ looked: travel.position, solved: travel.position, jam: undefined, busy: false }),
      })),
    );
    this.pressing = new Pressing(scope, world);
    const { stoppable } = world.obstacles;
    for (const { owner } of assembly.bodies) stoppable.add(owner);
    for (const { owner, links } of assembly.bodies) if (links.some(({ travel }) => !travel)) stoppable.delete(owner);
    world.solidAt = (part) => this.solidAt(part);
    world.beforeStep(() => this.beforeParts());
    world.afterSolving(() => this.afterParts());
  }

  /** Called at each step of the mechanisms, for one that sets off or speeds up between two steps of the parts. */
  step(): void {
    const { world, seconds } = this;
    if (world.parts.length === 0) return;
    for (const side of this.sides) {
      const { travel, way } = side.stop;
      if (travel.stands) continue;
      const speed = way * travel.speed;
      if (speed <= 0) continue;
      const { about } = side.stop;
      if (about?.kind === "wait") about.speed = speed;
      if (about || way * (side.state.looked - travel.position) >= speed * seconds) continue;
      this.search(side, new Neighbours(this.scope, (part) => world.presentPose(part)), false);
    }
  }

  private beforeParts(): void {
    let near: Neighbours | undefined;
    let released = false;
    if (this.sliding.size > 0) this.sliding.clear();
    if (this.struck.size > 0) this.struck.clear();
    if (this.approaches.length > 0) this.approaches.length = 0;
    this.pressing.rubbing.clear();
    for (const side of this.sides) {
      const { travel, way } = side.stop;
      side.state.looked = travel.position;
      const { busy, jam } = side.state;
      const isIdle = this.world.parts.length === 0 && !side.stop.about && jam === undefined;
      if (!busy && (isIdle || way * travel.speed <= 0)) continue;
      near ??= new Neighbours(this.scope, ({ pose }) => pose);
      const stood = travel.speed === 0;
      this.search(side, near, true);
      released ||= stood && travel.speed !== 0;
    }
    if (released) this.onRelease();
    const end = this.scope.simulation.clock.now + this.world.step;
    for (const { state, stop } of this.sides) state.solved = stop.travel.at(end);
    this.pressing.clamps.step(this.sliding);
  }

  private search(side: Side, near: Neighbours, isPartsStep: boolean): void {
    const { stop, state, load } = side;
    const { travel, way } = stop;
    const { steps, simulation } = this.scope;
    const reached = stop.isReached ? stop.about : undefined;
    const speed = Math.max(0, way * travel.speed, reached?.kind === "wait" ? reached.speed : 0);
    const bodies = near.bodies.filter((body) => body.isMovedBy(travel));
    let rate = 1e-3;
    for (const body of bodies) rate = Math.max(rate, body.fastestPointBy(body.twistBy(travel)));
    const most = 2 * speed * this.seconds + LOOK_BEYOND / rate;
    const search = new PushSearch(near, travel, way, most, speed * steps.seconds, simulation.clock.now, steps.length);
    const parts = this.candidates(travel, near, most * rate);
    for (const body of bodies) search.from(body, parts);
    const { pushed, nearby, stall, first } = search;
    const bears = this.resting.carriedBy(travel).size > 0 || bodies.some(({ part }) => part !== undefined);
    const moved = way > 0 ? load.forwardInertia : load.reverseInertia;
    if (state.busy) Object.assign(load, NO_LOAD);
    state.looked = travel.position + way * 2 * speed * this.seconds;
    state.busy = pushed.size > 0 || (bears && speed > 0);

    const pushes = first !== undefined && first.entry.at < speed * this.seconds + LOOK_BEYOND / rate / 2;
    if (isPartsStep && nearby.size > 0)
      this.approaches.push({
        side,
        parts: [...new Set([...nearby, ...pushed.keys()])],
        shift: speed * this.seconds * rate,
        pushes,
      });

    const closing = first?.entry.hit.closing ?? rate;
    if (!first || Math.abs(travel.position - (state.jam ?? 0)) * closing > PAST_JAM) state.jam = undefined;
    const stallRoom = stall ? stall.lock.room + GIVE / stall.entry.hit.closing : Infinity;
    const jamRoom = first && state.jam !== undefined ? this.roomInJam(near, search) / closing : Infinity;
    const room = Math.min(stallRoom, jamRoom, first ? this.roomAtClamp(side, near, search, speed * closing) : Infinity);
    if (first && reached?.kind === "stall" && room * closing <= STAYS) {
      const push = stall && stallRoom * closing <= STAYS ? stall : first;
      if (isPartsStep) this.pressing.press(side, push, stop.newtons(push.entry.hit.closing));
      return;
    }
    this.pressing.release(side);
    if (room < Infinity) stop.set(room, { kind: "stall" });
    else stop.clear();
    if (way * travel.speed < speed) travel.move(way * speed, steps.length);
    const blow = pushed.size > 0 ? this.push(side, near, search, speed, moved) : Infinity;
    if (!state.busy) return;
    const solved = isPartsStep
      ? Math.max(0, way * travel.speed) * this.seconds
      : way * (state.solved - travel.position);
    const touch = bears ? 0 : (first?.entry.at ?? 0);
    // One that is deep in a part already waits for the solver.
    const ahead = first && first.entry.at * closing < -SQUEEZE ? 0 : MOST_AHEAD;
    const wait = Math.min(blow, Math.max(0, solved, touch) + ahead / rate);
    if (wait < room) stop.set(wait, { kind: "wait", speed: Math.max(0, way * travel.speed) });
  }

  /** How many millimetres a travel may go on against parts that have jammed. */
  private roomInJam(near: Neighbours, { pushed, first }: PushSearch): number {
    const { depth } = packOf(near, pushed.keys());
    const gap = first ? first.entry.at * first.entry.hit.closing : 0;
    return depth > SQUEEZE ? 0 : Math.max(0, gap) + SQUEEZE - depth / 2;
  }

  /** How far a travel can go before it meets a part that another one clamps too hard for it. It meets that at `approach` millimetres a second. */
  private roomAtClamp({ index, stop }: Side, near: Neighbours, { pushed }: PushSearch, approach: number): number {
    const { drive, speed } = stop.travel;
    const gripOn = (part: Part): number => this.pressing.clamps.gripOn(part, index);
    let room = Infinity;
    for (const [part, { start }] of pushed) if (gripOn(part) > 0) room = Math.min(room, start);
    if (room === Infinity || !drive) return Infinity;
    const met = [...pushed].filter(([, { start, velocity }]) => (start - room) * lengthOf(velocity) <= RELEASE);
    const { resistance } = pushLoadOf(near, velocitiesOf(met), gripOn, this.seconds);
    const excess = resistance - spareOf(drive, stop.way);
    return excess * KNOCK > (drive.inertia * Math.abs(speed) * approach) / 2 ? room : Infinity;
  }

  /** The parts that a travel may push. Those that it carries matter only near something that it does not. */
  private candidates(travel: Travel, near: Neighbours, reach: number): readonly Part[] {
    const carried = this.resting.carriedBy(travel);
    if (carried.size === 0) return near.parts;
    const [own, others] = [true, false].map((is) => near.parts.filter(({ handle }) => carried.has(handle) === is));
    const load = extentAround(own.map((part) => near.pieceOf(part).shape));
    const isNear = (body: Body): boolean =>
      !body.isMovedBy(travel) &&
      roughGap(body.place.extent, load) <= reach &&
      body.place.pieces.some(({ shape }) => roughGap(shape, load) <= reach);
    return near.bodies.some(isNear) || near.partsNear(load, reach, others).length > 0 ? near.parts : others;
  }

  /**
   * Puts the parts that a travel touches on its load, and those that it meets in the step ahead. It has `moved` so much inertia
   * of parts so far. Where its drive cannot bring further ones up to speed within a step, it meets them with a blow.
   * It returns how far ahead such a blow comes.
   */
  private push(side: Side, near: Neighbours, { pushed }: PushSearch, speed: number, moved: number): number {
    const { travel, way } = side.stop;
    const { drive } = travel;
    const { seconds } = this;
    const carried = this.resting.carriedBy(travel);
    const loose = [...pushed].filter(([part]) => !carried.has(part.handle));
    const within = (units: number) =>
      loose.filter(([, { start, velocity }]) => (start - units) * lengthOf(velocity) <= RELEASE);
    const loadOf = (parts: typeof loose): PushLoad =>
      pushLoadOf(near, velocitiesOf(parts), (part) => this.pressing.clamps.gripOn(part, side.index), seconds);
    /** Its speed once it has taken a load along, if its drive goes on pushing for so long. */
    const speedWith = ({ inertia, momentum, resistance }: PushLoad, time: number): number => {
      if (!drive) return speed;
      const had = Math.max(momentum, Math.min(moved, inertia) * speed);
      return (
        (drive.inertia * speed + had + Math.max(0, spareOf(drive, way) - resistance) * time) / (drive.inertia + inertia)
      );
    };
    const [touching, next, soon] = [0, 1, 2].map((count) => within(count * speed * seconds));
    let [taken, load] = [touching, loadOf(touching)];
    let blow = Infinity;
    if (speedWith(load, seconds) < UNSHAKEN * speed) travel.move(way * speedWith(load, 0), this.scope.steps.length);
    else if (soon.length > touching.length && speedWith(loadOf(soon), seconds) < UNSHAKEN * speed) {
      for (const [part, { start }] of soon.filter((each) => !touching.includes(each))) {
        this.struck.add(part);
        blow = Math.min(blow, start);
      }
    } else if (next.length > touching.length) [taken, load] = [next, loadOf(next)];
    resist(side.load, way, load.resistance, load.inertia);
    if (speed === 0) return blow;
    const newtons = Math.min(load.resistance, drive ? spareOf(drive, way) : Infinity) / NEWTON;
    for (const [part, { closing }] of taken) {
      this.sliding.add(part);
      if (closing) this.world.press(part, newtons / closing, side.owner);
      if (closing && drive) this.pressing.pinch(part, travel, spareOf(drive, way) / NEWTON / closing);
    }
    return blow;
  }

  private afterParts(): void {
    const end = this.scope.simulation.clock.now + this.world.step;
    // The solver gives a part the speed of a body that only just reaches it, though that body then stands or strikes a blow.
    for (const { side, parts, pushes } of this.approaches) {
      const arrives = pushes && side.stop.isReachedAt(end) && !side.stop.isReached;
      for (const part of parts) if (arrives || this.struck.has(part)) this.world.steady(part);
    }
    for (const { side } of takeBackJams(this.scope, this.world, this.approaches)) {
      side.stop.set(0, { kind: "stall" });
      side.state.jam = side.state.solved = side.stop.travel.position;
    }
  }

  private solidAt(part: NewPart): string | undefined {
    const { shape } = partPiece(part, part.pose);
    const { bodies, heldBodies } = this.scope.assembly;
    return [...bodies, ...heldBodies].find(
      ({ links, place }) =>
        links.length > 0 &&
        roughGap(place.extent, shape) < 0 &&
        place.pieces.some(
          (piece) =>
            piece.meetsParts && roughGap(piece.shape, shape) < 0 && separation(piece.shape, shape, 0).distance === 0,
        ),
    )?.owner;
  }
}
