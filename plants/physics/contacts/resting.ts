import { MILLISECOND, toSeconds } from "../../../engine/simulation/time.ts";
import {
  add,
  dot,
  GRAVITY,
  inverse,
  lengthOf,
  ORIGIN,
  type Pose,
  rotate,
  scale,
  subtract,
  toWorld,
  type Vector,
  within,
} from "../geometry/space.ts";
import { velocityAt } from "../geometry/sweep.ts";
import { clamp } from "../mechanisms/steps.ts";
import type { Travel } from "../mechanisms/travel.ts";
import type { Part } from "../parts/part.ts";
import type { PartsWorld } from "../parts/parts-world.ts";
import type { Body } from "./body.ts";
import { Neighbours } from "./neighbours.ts";
import type { PhysicsScope } from "./scope.ts";
import { pressOnFragileParts } from "./squeezing.ts";
import { reportStrike } from "./strikes.ts";

/** How often it is worked out what lies on what. */
const PERIOD = 20 * MILLISECOND;
/** A surface that moves less than this many millimetres in that time stands. */
const STANDING = 0.02;
/** A part that loses this share of its surface's way, twice running, is held back by something. */
const HELD_BACK = 0.7;
/** A part that has gone less than this many millimetres with its surface is not being carried, as a stack on a feeder's slide is not. */
const CARRIED = 10;

/** A part whose weight is on a mechanism, also through other parts. */
export interface Rest {
  part: number;
  body: string;
  /** The share of the part that is on this body. */
  share: number;
  /** In the body's frame: the part's pose, and the direction in which it slips, if it does. */
  pose: Pose;
  slip: Vector | undefined;
  /** The share of its weight that slipping takes. */
  friction: number;
  /** For the next look: where the spot under it was, how far the body's skin had run, and whether the part lagged. */
  spot: Vector;
  skin: number;
  lags: boolean;
  /** How far it has gone with the body, since that last turned back. */
  along: Vector;
}

const NOTHING: ReadonlySet<number> = new Set();

/** Knows which loose parts lie on the mechanisms, and whether each goes along or slips. */
export class RestingParts {
  private readonly state: { rests: readonly Rest[]; due: number };
  private readonly carriers: readonly Body[];
  private carried = { rests: [] as readonly Rest[], byTravel: new Map<Travel, Set<number>>() };

  constructor(
    private readonly scope: PhysicsScope,
    private readonly world: PartsWorld,
  ) {
    const { simulation, assembly } = scope;
    this.state = simulation.keep({ rests: [], due: 0 });
    this.carriers = assembly.bodies.filter(
      ({ links, surface }) => links.some(({ travel }) => travel?.drive) || surface?.travel?.drive?.free === false,
    );
    const hasFragile = world.samples.some(({ strength }) => strength < Infinity);
    world.beforeStep(() => {
      const { now } = simulation.clock;
      if (now < this.state.due) return;
      this.state.due = now + PERIOD;
      if (world.parts.length === 0 && this.state.rests.length === 0) return;
      const near = new Neighbours(scope, ({ pose }) => pose);
      this.look(near);
      if (hasFragile) pressOnFragileParts(near, world);
    });
  }

  /** It is a new list whenever anything in it has changed. */
  get all(): readonly Rest[] {
    return this.state.rests;
  }

  /** The handles of the parts that lie on what a travel moves. */
  carriedBy(travel: Travel): ReadonlySet<number> {
    const { rests } = this.state;
    if (rests.length === 0) return NOTHING;
    if (this.carried.rests !== rests) this.carried = { rests, byTravel: new Map() };
    const { byTravel } = this.carried;
    const isCarried = ({ body }: Rest): boolean => this.scope.assembly.body(body)?.isMovedBy(travel) ?? false;
    if (!byTravel.has(travel)) byTravel.set(travel, new Set(rests.filter(isCarried).map(({ part }) => part)));
    return byTravel.get(travel) as Set<number>;
  }

  private look(near: Neighbours): void {
    const before = new Map(this.state.rests.map((rest) => [`${rest.body} ${rest.part}`, rest]));
    const rests: Rest[] = [];
    for (const body of [...this.carriers, ...this.scope.assembly.heldBodies]) {
      const held = this.world.partOf(body.part);
      if (held) held.burden = 0;
      const parts = near.partsNearBody(body, 1);
      if (parts.length === 0) continue;
      const borne = new Map<Part, { share: number; friction: number }>();
      for (const part of parts) {
        const support = near.supportsOf(part).find((each) => each.body === body);
        if (support) borne.set(part, { share: support.share, friction: support.friction * support.normal[2] });
      }
      const leftBehind = new Map<Part, Vector>();
      // From the bottom up, so that a part's share is whole before it is handed on.
      const waiting = [...borne.keys()];
      while (waiting.length > 0) {
        const part = waiting.sort((a, b) => b.pose.at[2] - a.pose.at[2]).pop() as Part;
        const { share, friction } = borne.get(part) as { share: number; friction: number };
        const rest = this.restOf(part, body, share, friction, before.get(`${body.id} ${part.handle}`));
        rests.push(rest);
        if (held) held.burden += share * part.kilograms;
        if (rest.slip && rest.lags && !body.surface && lengthOf(rest.along) > CARRIED)
          leftBehind.set(part, rotate(body.place.pose.rotation, rest.slip));
        for (const above of near.partsOn(part)) {
          const known = borne.get(above.part);
          if (!known) waiting.push(above.part);
          borne.set(above.part, { share: (known?.share ?? 0) + share * above.share, friction });
        }
      }
      for (const [part, slip] of leftBehind) reportStrike(this.scope, near, body, part, slip, new Set(borne.keys()));
    }
    if (rests.length > 0 || before.size > 0) this.state.rests = rests;
  }

  private restOf(part: Part, body: Body, share: number, friction: number, before: Rest | undefined): Rest {
    const { pose: frame } = body.place;
    const pose = within(frame, part.pose);
    const skin = body.surface?.travel?.position ?? 0;
    const rest: Rest = {
      part: part.handle,
      body: body.id,
      share,
      pose,
      slip: undefined,
      friction,
      spot: part.pose.at,
      skin,
      lags: false,
      along: before?.along ?? ORIGIN,
    };
    if (!before) return rest;
    const skinWay = scale(velocityAt(body.skinTwist, part.pose.at), skin - before.skin);
    const surfaceWay = add(subtract(toWorld(frame, before.pose.at), before.spot), skinWay);
    const slipped = subtract(subtract(part.pose.at, before.spot), surfaceWay);
    const [way, slip] = [lengthOf(surfaceWay), lengthOf(slipped)];
    // The solver alone leaves a part half a step behind a surface that speeds up. That is less than half of this.
    const isFast = slip > friction * GRAVITY * 1000 * toSeconds(this.world.step) * toSeconds(PERIOD) + STANDING;
    if (way < STANDING && !isFast) return { ...rest, slip: before.slip, lags: before.lags };
    const lost = way > 0 ? -dot(slipped, surfaceWay) / (way * way) : 0;
    const earlier = dot(rest.along, surfaceWay) < 0 ? ORIGIN : rest.along;
    rest.along = add(earlier, scale(surfaceWay, clamp(1 - lost, 0, 1)));
    rest.lags = lost > HELD_BACK;
    if (isFast || (rest.lags && before.lags)) rest.slip = rotate(inverse(frame.rotation), scale(slipped, 1 / slip));
    return rest;
  }
}
