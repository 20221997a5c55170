import { toSeconds } from "../../../engine/simulation/time.ts";
import { extentAround, gapAlong, roughGap } from "../geometry/convex.ts";
import { separation } from "../geometry/distance.ts";
import { lengthOf } from "../geometry/space.ts";
import { velocityAt } from "../geometry/sweep.ts";
import { placeText } from "../incidents.ts";
import { type Load, NEWTON, NO_LOAD, resist, spareOf } from "../mechanisms/load.ts";
import type { Travel } from "../mechanisms/travel.ts";
import type { NewPart, Part } from "../parts/part.ts";
import type { PartsWorld } from "../parts/parts-world.ts";
import { type Body, partPiece } from "./body.ts";
import { Clamps } from "./clamps.ts";
import { Neighbours } from "./neighbours.ts";
import { type PushLoad, pushLoadOf } from "./push-load.ts";
import { PushSearch, type Stall } from "./push-search.ts";
import type { RestingParts } from "./resting.ts";
import type { PhysicsScope } from "./scope.ts";
import { isPlacing } from "./solid-contacts.ts";
import { GIVE, LOOK_BEYOND, RELEASE, Rubbing, Stop } from "./stop.ts";

/** A drive that keeps this share of its speed as it takes a part along does not notice the blow. */
const UNSHAKEN = 0.9;
/** A part that the solver leaves this many millimetres inside something did not get out of the way. */
const JAMMED = 0.7;
/** After a jam, a mechanism squeezes the parts by this many millimetres, and goes on only as they yield. */
const SQUEEZE = 0.25;

/** Why a travel stops at a part: the part cannot give way, or it is so heavy that the two share their momentum at this `speed`. */
type Reason = { kind: "stall" } | { kind: "blow"; speed: number };

/** One direction of a travel. */
interface Side {
  index: number;
  owner: string;
  stop: Stop<Reason>;
  load: Load;
  /** It is `clear` of parts up to that place, as of the latest search. It is `careful` after a jam. */
  state: { clear: number; careful: boolean; busy: boolean };
}

/** Lets mechanisms push the loose parts that they have the force for, and stops them on those that cannot give way. */
export class PartContacts {
  private readonly sides: Side[];
  private readonly clamps: Clamps;
  private readonly rubbing: Rubbing;
  private readonly seconds: number;
  /** Within one step of the parts: those that are pushed, and the searches that trusted a part to get out of the way. */
  private readonly sliding = new Set<Part>();
  private readonly trusting: { side: Side; search: PushSearch }[] = [];

  constructor(
    private readonly scope: PhysicsScope,
    private readonly world: PartsWorld,
    private readonly resting: RestingParts,
  ) {
    const { simulation, assembly } = scope;
    this.seconds = toSeconds(world.step);
    this.sides = [...assembly.travels].flatMap(([travel, owner], at) =>
      ([1, -1] as const).map((way) => ({
        index: 2 * at + (way > 0 ? 0 : 1),
        owner,
        stop: new Stop<Reason>(simulation, travel, way),
        load: travel.addLoad(),
        state: simulation.keep({ clear: travel.position, careful: false, busy: false }),
      })),
    );
    this.clamps = new Clamps(scope, world);
    this.rubbing = new Rubbing([
      ...assembly.travels.keys(),
      ...assembly.bodies.flatMap(({ surface }) => surface?.travel ?? []),
    ]);
    world.solidAt = (part) => this.solidAt(part);
    world.beforeStep(() => this.beforeParts());
    world.afterSolving(() => this.takeBackJams());
  }

  /** Called at each step of the mechanisms, for one that sets off or speeds up between two steps of the parts. */
  step(): void {
    const { world, seconds } = this;
    for (const side of this.sides) {
      const { travel, way } = side.stop;
      const speed = way * travel.speed;
      if (speed <= 0 || way * (side.state.clear - travel.position) >= speed * seconds) continue;
      this.search(side, new Neighbours(this.scope, (part) => world.presentPose(part)), false);
    }
  }

  private beforeParts(): void {
    let near: Neighbours | undefined;
    this.sliding.clear();
    this.trusting.length = 0;
    this.rubbing.clear();
    for (const side of this.sides) {
      const { travel, way } = side.stop;
      side.state.clear = travel.position;
      if (way * travel.speed <= 0 && !side.state.busy) continue;
      near ??= new Neighbours(this.scope, ({ pose }) => pose);
      this.search(side, near, true);
    }
    this.clamps.step(this.sliding);
  }

  private search(side: Side, near: Neighbours, isPartsStep: boolean): void {
    const { stop, state, load, index } = side;
    const { travel, way } = stop;
    const { steps, simulation } = this.scope;
    const reached = stop.isReached ? stop.about : undefined;
    const speed = Math.max(0, way * travel.speed, reached?.kind === "blow" ? reached.speed : 0);
    const bodies = near.bodies.filter((body) => body.isMovedBy(travel));
    const rate = Math.max(1e-3, ...bodies.map((body) => fastestPointOf(body, travel)));
    const most = 2 * speed * this.seconds + LOOK_BEYOND / Math.min(rate, 1e3);
    const search = new PushSearch(near, travel, way, most, speed * steps.seconds, state.careful, simulation.clock.now);
    const parts = this.candidates(travel, near, most * rate);
    for (const body of bodies) search.from(body, parts);
    state.clear = travel.position + way * 2 * speed * this.seconds;

    const { stall } = search;
    const closing = stall?.entry.hit.closing ?? 1;
    const room = stall ? stall.room + (state.careful ? SQUEEZE : GIVE) / closing : Infinity;
    const stands = stall !== undefined && reached?.kind === "stall" && room * closing <= RELEASE;
    const moved = way > 0 ? load.forwardInertia : load.reverseInertia;
    state.busy = search.pushed.size > 0;
    if (!stall || way * travel.speed < 0) state.careful = false;
    Object.assign(load, NO_LOAD);
    if (stands) return void (isPartsStep && this.press(side, stall));
    this.clamps.set(index, []);
    if (stall) stop.set(room, { kind: "stall" });
    else stop.clear();
    if (!state.busy) return;
    if (isPartsStep && search.escaping.size > 0 && speed > 0) this.trusting.push({ side, search });
    this.push(side, near, search, speed, room, moved);
  }

  /** The parts that a travel may push. Those that it carries matter only near something that it does not. */
  private candidates(travel: Travel, near: Neighbours, reach: number): readonly Part[] {
    const carried = this.resting.carriedBy(travel);
    if (carried.size === 0) return near.parts;
    const [own, others] = [true, false].map((is) => near.parts.filter(({ handle }) => carried.has(handle) === is));
    const load = extentAround(own.map((part) => near.pieceOf(part).shape));
    const isNear = (body: Body): boolean =>
      !body.isMovedBy(travel) && body.place.pieces.some(({ shape }) => roughGap(shape, load) <= reach);
    return near.bodies.some(isNear) || near.partsNear(load, reach, others).length > 0 ? near.parts : others;
  }

  /**
   * Puts the parts that a travel touches on its load, and those that it meets in the step ahead. It has `moved` so much inertia
   * of parts so far. Where its drive cannot bring further ones up to speed within a step, it meets them with a blow.
   */
  private push(side: Side, near: Neighbours, { pushed }: PushSearch, speed: number, room: number, moved: number): void {
    const { travel, way } = side.stop;
    const { drive } = travel;
    const { seconds } = this;
    const carried = this.resting.carriedBy(travel);
    const loose = [...pushed].filter(([part]) => !carried.has(part.handle));
    const within = (units: number) =>
      loose.filter(([, { start, velocity }]) => (start - units) * lengthOf(velocity) <= RELEASE);
    const loadOf = (parts: typeof loose): PushLoad => {
      const moving = new Map(parts.map(([part, { velocity }]) => [part, velocity]));
      return pushLoadOf(near, moving, (part) => this.clamps.gripOn(part, side.index), seconds);
    };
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
    if (speedWith(load, seconds) < UNSHAKEN * speed) travel.move(way * speedWith(load, 0), this.scope.steps.length);
    else if (way * travel.speed < speed) travel.move(way * speed, this.scope.steps.length);
    else if (soon.length > touching.length && speedWith(loadOf(soon), seconds) < UNSHAKEN * speed) {
      const first = Math.min(...soon.filter((each) => !touching.includes(each)).map(([, { start }]) => start));
      if (first < room) side.stop.set(first, { kind: "blow", speed });
    } else if (next.length > touching.length) [taken, load] = [next, loadOf(next)];
    resist(side.load, way, load.resistance, load.inertia);
    if (speed === 0) return;
    const newtons = Math.min(load.resistance, drive ? spareOf(drive, way) : Infinity) / NEWTON;
    for (const [part, { closing }] of taken) {
      this.sliding.add(part);
      if (closing) this.world.press(part, newtons / closing, side.owner);
    }
  }

  /** A travel stands on a chain of parts, with all its force. */
  private press(
    { stop, owner, index, state }: Side,
    { parts, pusher, backing, entry, friction, backFriction }: Stall,
  ): void {
    const { from: point, normal, closing } = entry.hit;
    const newtons = stop.newtons(closing);
    for (const part of parts) this.world.press(part, newtons, owner);
    this.rubbing.add(pusher, backing, point, normal, friction * newtons, stop.travel);
    // The parts stay with the side that grips them better. A belt that does takes them along.
    const keeper = entry.friction > backFriction ? pusher : backing;
    const isKept = !state.careful && !keeper.surface;
    this.clamps.set(index, parts, isKept ? keeper : undefined, (entry.friction + backFriction) * newtons);
    const held = this.world.parts.find(({ handle }) => handle === pusher.part);
    if (!held) return;
    this.world.press(held, newtons, owner);
    if (isPlacing(pusher, normal)) return;
    const event = `The mechanism moved the part (${held.kind}) in ${pusher.owner} into a part (${parts[0].kind}) that cannot give way`;
    const message = `${event}, at ${placeText(point)}. Check the path, and that the place is free.`;
    const components = [owner, pusher.owner, backing.owner];
    this.scope.report(`collision ${pusher.owner} part`, { kind: "collision", components, message, at: point });
  }

  /** The solver has run ahead of the clock. Where it shows a part stuck that was trusted to escape, that step is taken back. */
  private takeBackJams(): void {
    if (this.trusting.length === 0) return;
    const near = new Neighbours(this.scope, ({ pose }) => pose);
    const end = this.scope.simulation.clock.now + this.world.step;
    const depthOf = (part: Part): number => {
      const { shape } = near.pieceOf(part);
      const solids = near.bodies.flatMap((body) => body.piecesIn(body.frame.at(end)));
      const others = near.partsNear(shape, 0).flatMap((other) => (other === part ? [] : near.pieceOf(other)));
      const depths = [...solids, ...others].map(({ shape: other, meetsParts }) =>
        meetsParts && roughGap(shape, other) < 0 ? -gapAlong(shape, other, separation(shape, other).normal) : 0,
      );
      return Math.max(...depths);
    };
    for (const { side, search } of this.trusting) {
      if (![...search.escaping].some((part) => depthOf(part) > JAMMED)) continue;
      for (const part of search.pushed.keys()) this.world.takeBack(part);
      side.stop.set(0, { kind: "stall" });
      side.state.careful = true;
    }
  }

  private solidAt(part: NewPart): string | undefined {
    const { shape } = partPiece(part, part.pose);
    const { bodies, heldBodies } = this.scope.assembly;
    return [...bodies, ...heldBodies].find(
      ({ links, place }) =>
        links.length > 0 &&
        place.pieces.some(
          (piece) =>
            piece.meetsParts && roughGap(piece.shape, shape) < 0 && separation(piece.shape, shape, 0).distance === 0,
        ),
    )?.owner;
  }
}

/** How many millimetres some point of a body moves, at most, for one unit of a travel. */
function fastestPointOf(body: Body, travel: Travel): number {
  const twist = body.twistBy(travel);
  const { at, extent } = body.place.extent;
  return lengthOf(velocityAt(twist, at)) + lengthOf(twist.spin) * lengthOf(extent);
}
