import { roughGap } from "../geometry/convex.ts";
import { dot, lengthOf, subtract, toLocal, toWorld, type Vector } from "../geometry/space.ts";
import { placeText } from "../incidents.ts";
import type { Part } from "../parts/part.ts";
import type { Body } from "./body.ts";
import type { Neighbours } from "./neighbours.ts";
import type { PhysicsScope } from "./scope.ts";

/** The cosine within which something stands against a part's way. */
const AGAINST = 0.3;
/** A carrier that goes less than this many millimetres in a step stands. */
const STANDING = 1e-3;

/**
 * A part that lies on a fork or a table, or is clamped there, cannot stop that: it only slips. So where it slips because it was carried into
 * something, that is reported as a collision. `slip` is the direction in which it is left behind.
 */
export function reportStrike(
  { report, relation, simulation, physicsStep }: PhysicsScope,
  near: Neighbours,
  carrier: Body,
  part: Part,
  slip: Vector,
  own: ReadonlySet<Part>,
): void {
  const { shape } = near.pieceOf(part);
  const spot = toLocal(carrier.place.pose, shape.at);
  const way = lengthOf(subtract(toWorld(carrier.frame.at(simulation.clock.now + physicsStep), spot), shape.at));
  if (way < STANDING) return;
  const opposes = (normal: Vector | undefined): boolean => normal !== undefined && dot(normal, slip) > AGAINST;
  const isForeign = (body: Body): boolean => body.owner !== carrier.owner && body.links.at(-1) !== carrier.links.at(-1);
  const solid = near.bodies.find(
    (body) =>
      isForeign(body) &&
      roughGap(body.place.extent, shape) < 1 &&
      body.place.pieces.some((piece) => opposes(near.normalFrom(piece, part))),
  );
  // Parts that come on to a turning table from a belt queue there, and that is no collision.
  const others = solid || carrier.links.at(-1)?.turns ? [] : near.partsNear(shape, 1);
  // Nor is it one where bulk goods tumble against each other.
  const stands = (other: Part): boolean =>
    !own.has(other) &&
    lengthOf(other.run) < way / 2 &&
    near.supportsOf(other).some(({ body }) => !body || body.owner !== carrier.owner);
  const struck = others.find((other) => stands(other) && opposes(near.normalFrom(near.pieceOf(other), part)));
  const other = solid?.owner ?? struck?.source;
  if (other === undefined || relation(carrier.owner, other) !== "collide") return;
  const mechanism = (
    carrier.links.findLast((link) => link.changeIn(simulation.clock.now, physicsStep) !== 0) ?? carrier
  ).owner;
  const event = `A part (${part.kind}) on ${carrier.owner} was carried into ${struck ? `another part (${struck.kind})` : other}`;
  const remedy = `Check the interlocks and the positions. If that is meant, add contacts: { touch: [[${carrier.owner}, ${other}]] } to the twin.`;
  const message = `${event}, near ${placeText(shape.at)}. ${remedy}`;
  const components = [mechanism, carrier.owner, other];
  report(`collision of what is on ${carrier.owner} ${other}`, { kind: "collision", components, message, at: shape.at });
}
