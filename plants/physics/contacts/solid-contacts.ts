import { roughGap } from "../geometry/convex.ts";
import { separation } from "../geometry/distance.ts";
import { dot, rotate, scale, type Vector } from "../geometry/space.ts";
import { addTwist, type Hit, STILL, sweep, type Twist } from "../geometry/sweep.ts";
import { placeText } from "../incidents.ts";
import type { Travel } from "../mechanisms/travel.ts";
import type { Part } from "../parts/part.ts";
import type { Body, Piece } from "./body.ts";
import { FreeMechanisms, type Lever } from "./free-mechanisms.ts";
import { type Pair, PairFinder } from "./pairs.ts";
import type { PhysicsScope } from "./scope.ts";
import { closingBy, GIVE, LOOK_BEYOND, RELEASE, Rubbing, Stop } from "./stop.ts";

/** A travel that has less than this share in closing a gap only slides along it. */
const LEAST_SHARE = 0.05;
/** A held part was taken while it lay a little inside its table, and can go back there. In millimetres. */
const HELD_GIVE = 0.08;
/** The cosine within which a held part is set down, or put in the way that its holder faces. */
const SQUARE_ON = 0.7;

/** What a travel is about to meet, or stands on. */
interface Contact {
  pair: string;
  point: Vector;
  /** From the pair's first body to its second. */
  normal: Vector;
  /** Millimetres for one unit of the travel. */
  closing: number;
  friction: number;
  /** The values of the pair's links, when it was last seen to stand there. */
  values?: number[];
}

const travelsIn = (pairs: readonly Pair[]): Travel[] => [
  ...new Set(pairs.flatMap(({ sides }) => sides.flatMap(({ link }) => link.travel ?? []))),
];

const canMeet = ({ a, b }: Pair, first: Piece, second: Piece): boolean =>
  (a.part === undefined || second.meetsParts) && (b.part === undefined || first.meetsParts);

/** Stops each mechanism on the solids in its way. A part that a gripper or a head holds counts as a solid of that. */
export class SolidContacts {
  private readonly stops: Stop<Contact>[];
  private readonly rubbing: Rubbing;
  private readonly free: FreeMechanisms;
  /** So many steps are looked ahead, since the loose parts must know of a stop one step of theirs before it comes. */
  private readonly horizon: number;
  /** It is `active` for one more step after its last pair has gone, to take its stops away. */
  private readonly state: { pressed: boolean; active: boolean };
  private readonly coming = new Map<Stop<Contact>, { room: number; contact: Contact }>();
  private held: readonly Body[] = [];
  private pairs: readonly Pair[];

  constructor(
    private readonly scope: PhysicsScope,
    private readonly fixedPairs: readonly Pair[],
  ) {
    const { simulation, steps, world, assembly } = scope;
    const travels = world ? [...assembly.travels.keys()] : travelsIn(fixedPairs);
    this.pairs = fixedPairs;
    this.stops = travels.flatMap((travel) =>
      ([1, -1] as const).map((way) => new Stop<Contact>(simulation, travel, way)),
    );
    this.rubbing = new Rubbing([...travels, ...assembly.bodies.flatMap(({ surface }) => surface?.travel ?? [])]);
    const withFree = fixedPairs.filter(
      (pair) => pair.meantToTouch && travelsIn([pair]).some(({ drive }) => drive?.free),
    );
    this.free = new FreeMechanisms(simulation, steps, travelsIn(withFree));
    this.horizon = scope.physicsStep / steps.length + 1;
    this.state = simulation.keep({ pressed: false, active: false });
  }

  /** Called once each mechanism has chosen its speed for the step ahead. */
  step(): void {
    const { simulation, steps, assembly } = this.scope;
    const { state, coming } = this;
    this.followGrips();
    if (this.pairs.length === 0 && !state.active) return;
    if (state.pressed) this.rubbing.clear();
    state.pressed = false;
    state.active = this.pairs.length > 0;
    for (const stop of this.stops) if (stop.about && !(stop.isReached && this.stands(stop))) stop.clear();
    for (const link of assembly.links) link.sample(simulation.clock.now, steps.length);
    for (const pair of this.pairs) this.look(pair);
    this.free.settle();
    if (coming.size === 0) return;
    for (const [stop, { room, contact }] of coming) stop.set(room, contact);
    coming.clear();
  }

  private followGrips(): void {
    const { assembly, simulation } = this.scope;
    const held = assembly.heldBodies;
    if (held === this.held) return;
    const finder = new PairFinder(simulation.clock.now, this.scope.relation);
    const pairs = held.flatMap((body, at) =>
      [...assembly.bodies, ...held.slice(0, at)].flatMap((other) => finder.pairOf(body, other) ?? []),
    );
    this.held = held;
    this.pairs = [...this.fixedPairs, ...pairs];
  }

  /** Looks at a pair only when it could have used up its clearance. */
  private look(pair: Pair): void {
    const { a, b, sides } = pair;
    let [used, speed] = [0, 0];
    for (const { link, rate, seen } of sides) {
      used += rate * Math.abs(link.value - seen);
      speed += rate * Math.abs(link.change);
    }
    const reach = speed > 0 ? speed * this.horizon + LOOK_BEYOND : 0;
    if (pair.clearance - used > reach) return;

    const { now } = this.scope.simulation.clock;
    const twists: Twist[] = [STILL, STILL];
    for (const side of sides) {
      const at = side.sign > 0 ? 0 : 1;
      twists[at] = addTwist(twists[at], side.link.twistAt(now), side.link.change);
      side.seen = side.link.value;
    }
    pair.clearance = Infinity;
    for (const first of a.place.pieces) {
      for (const second of b.place.pieces) {
        const rough = roughGap(first.shape, second.shape);
        if (rough >= Math.max(pair.clearance, reach) || !canMeet(pair, first, second)) continue;
        const { distance, from } = separation(first.shape, second.shape);
        pair.clearance = Math.min(pair.clearance, distance);
        if (distance === 0 && sides.some(({ link }) => !link.travel)) this.passThrough(pair, from);
        const hit =
          speed > 0 && distance <= reach && sweep(first.shape, twists[0], second.shape, twists[1], reach / speed);
        if (hit) this.meet(pair, hit, Math.min(first.friction, second.friction));
      }
    }
  }

  /** Plans a stop for each travel that closes the gap. The hit's unit is the step. */
  private meet(pair: Pair, hit: Hit, friction: number): void {
    const { simulation, steps } = this.scope;
    const { from: point, normal } = hit;
    const stepOf = (travel: Travel): number => travel.at(simulation.clock.now + steps.length) - travel.position;
    const levers = travelsIn([pair]).map((travel) => ({
      travel,
      closing: closingBy(travel, pair.a, pair.b, point, normal),
    }));
    const closers = levers.filter(({ travel, closing }) => closing * stepOf(travel) > LEAST_SHARE * hit.closing);
    if (pair.meantToTouch && this.givesWay(levers, closers, hit)) return;
    const until = Math.max(0, hit.touch + (pair.a.part === undefined ? GIVE : HELD_GIVE) / hit.closing);
    for (const { travel, closing } of closers) {
      const end = travel.position + stepOf(travel) * hit.meet;
      if (end < travel.min || end > travel.max) continue;
      const stop = this.stops.find((each) => each.travel === travel && each.way * closing > 0) as Stop<Contact>;
      const room = Math.abs(stepOf(travel)) * until;
      if (room >= (this.coming.get(stop)?.room ?? Infinity)) continue;
      this.coming.set(stop, { room, contact: { pair: pair.id, point, normal, closing: Math.abs(closing), friction } });
    }
  }

  private givesWay(levers: Lever[], closers: Lever[], hit: Hit): boolean {
    const pusher = closers.find(({ travel }) => !travel.drive?.free);
    const free = levers.find(
      ({ travel, closing }) => travel.drive?.free && Math.abs(closing) > LEAST_SHARE && !travel.isBlocked(-closing),
    );
    if (!pusher || !free) return false;
    if (hit.touch < 1) this.free.push(pusher, free, hit.closing * (1 - Math.max(0, hit.touch)));
    return true;
  }

  /** Whether what a travel has reached is really there, and still is. If so, the two press on each other. */
  private stands(stop: Stop<Contact>): boolean {
    const contact = stop.about as Contact;
    const pair = this.pairs.find(({ id }) => id === contact.pair);
    if (!pair) return false;
    const { simulation, world, assembly } = this.scope;
    const { now } = simulation.clock;
    const values = pair.sides.map(({ link }) => link.joint.at(now));
    if (!contact.values?.every((value, at) => value === values[at])) {
      const hit = this.hitBy(stop, pair, LOOK_BEYOND / contact.closing);
      if (!hit || hit.touch * hit.closing > RELEASE) return false;
      const isNew = !contact.values;
      Object.assign(contact, { values, point: hit.from, normal: hit.normal, closing: hit.closing });
      if (isNew && this.isCollision(stop.travel, pair, contact)) this.collide(stop.travel, pair, contact);
    }
    const newtons = stop.newtons(contact.closing);
    this.rubbing.add(pair.a, pair.b, contact.point, contact.normal, contact.friction * newtons, stop.travel);
    this.state.pressed = true;
    const [presser] = this.namesOf(stop.travel, pair);
    for (const body of [pair.a, pair.b]) {
      const part = this.partOf(body);
      if (!part) continue;
      world?.press(part, newtons, presser);
      if (!assembly.movesMember(stop.travel, body.owner)) world?.pinch(part, newtons);
    }
    return true;
  }

  /** The first contact of a pair if one travel alone moves. */
  private hitBy({ travel, way }: Stop<Contact>, pair: Pair, most: number): Hit | undefined {
    const [ofA, ofB] = [pair.a, pair.b].map((body) => addTwist(STILL, body.twistBy(travel), way));
    let first: Hit | undefined;
    for (const a of pair.a.place.pieces) {
      for (const b of pair.b.place.pieces) {
        const hit = canMeet(pair, a, b) ? sweep(a.shape, ofA, b.shape, ofB, most) : undefined;
        if (hit && hit.touch < (first?.touch ?? Infinity)) first = hit;
      }
    }
    return first;
  }

  private partOf({ part }: Body): Part | undefined {
    return this.scope.world?.partOf(part);
  }

  /** To press on a held part is to clamp it. To carry one into something is a collision, unless that puts it in its place. */
  private isCollision(travel: Travel, { a, b, meantToTouch }: Pair, { normal }: Contact): boolean {
    if (meantToTouch || a.part === undefined) return !meantToTouch;
    const [mover, towards] = a.isMovedBy(travel) ? [a, normal] : [b, scale(normal, -1)];
    return mover.part !== undefined && !isPlacing(mover, towards);
  }

  /** The mechanism, what it carries into the other, and that other with the mechanism that carries it. */
  private namesOf(travel: Travel, { a, b, sides }: Pair): string[] {
    const own = sides.find(({ link }) => link.travel === travel) ?? sides[0];
    const [mover, other] = own.sign > 0 ? [a, b] : [b, a];
    const carriers = sides.filter(({ sign }) => sign !== own.sign).map(({ link }) => link.owner);
    return [own.link.owner, mover.owner, other.owner, ...carriers];
  }

  private collide(travel: Travel, pair: Pair, { point }: Contact): void {
    const components = this.namesOf(travel, pair);
    const [mechanism, mover, other] = components;
    const what = (name: string): string => {
      const part = this.partOf(pair.a.owner === name ? pair.a : pair.b);
      return part ? `the part (${part.kind}) in ${name}` : name;
    };
    const event = mechanism === what(mover) ? "The mechanism ran into" : `The mechanism moved ${what(mover)} into`;
    const remedy = `Check the interlocks and the positions. If the two are meant to touch, add contacts: { touch: [[${mover}, ${other}]] } to the twin.`;
    const message = `${event} ${what(other)} at ${placeText(point)}. ${remedy}`;
    this.scope.report(topicOf(pair), { kind: "collision", components, message, at: point });
  }

  private passThrough(pair: Pair, at: Vector): void {
    const [mover, other] = pair.sides.some(({ link, sign }) => !link.travel && sign > 0)
      ? [pair.a, pair.b]
      : [pair.b, pair.a];
    const message = `The component is inside ${other.owner}, near ${placeText(at)}. The twin cannot stop a joint that has no Travel.`;
    this.scope.report(topicOf(pair), { kind: "collision", components: [mover.owner, other.owner], message, at });
  }
}

const topicOf = ({ a, b }: Pair): string => `collision ${[a.owner, b.owner].sort().join()}`;

/** Whether a held part that meets something in this direction is being set down, or put in the way that its holder faces. */
export function isPlacing({ place }: Body, towards: Vector): boolean {
  return -towards[2] > SQUARE_ON || dot(rotate(place.pose.rotation, [0, 0, -1]), towards) > SQUARE_ON;
}
