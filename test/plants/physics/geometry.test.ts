import fc from "fast-check";
import { expect, test } from "vitest";
import { convexAt } from "../../../plants/physics/geometry/convex.ts";
import { separation } from "../../../plants/physics/geometry/distance.ts";
import { chain, dot, inverse, rotate, subtract, toLocal, turnedBy } from "../../../plants/physics/geometry/space.ts";
import { STILL, sweep } from "../../../plants/physics/geometry/sweep.ts";

const triple = (least, most) => fc.tuple(...Array(3).fill(fc.integer({ min: least, max: most })));
const angle = fc.oneof(fc.constantFrom(0, 90), fc.integer({ min: -180, max: 180 }));
const shape = fc
  .tuple(fc.constantFrom("box", "cylinder", "ball"), triple(2, 300), triple(-250, 250), angle, angle)
  .map(([kind, [x, y, z], at, turn, tilt]) => ({
    kind,
    size: [x, kind === "box" ? y : x, kind === "ball" ? x : z],
    pose: { at, rotation: chain(turnedBy(turn), turnedBy(tilt, "y")) },
  }));
const bare = ({ kind, size, pose }) => convexAt(kind, size, pose, 0);

const gapOf = (a, b) => separation(bare(a), bare(b)).distance;

/** How far a point is outside a shape. */
function outside({ kind, size, pose }, point) {
  const [x, y, z] = toLocal(pose, point).map(Math.abs);
  if (kind === "ball") return Math.hypot(x, y, z) - size[0] / 2;
  return Math.max(
    z - size[2] / 2,
    ...(kind === "box" ? [x - size[0] / 2, y - size[1] / 2] : [Math.hypot(x, y) - size[0] / 2]),
  );
}

function reach({ kind, size, pose }, way) {
  const [x, y, z] = rotate(inverse(pose.rotation), way).map(Math.abs);
  return (
    (kind === "ball"
      ? size[0]
      : z * size[2] + (kind === "box" ? x * size[0] + y * size[1] : Math.hypot(x, y) * size[0])) / 2
  );
}

test("a distance is proved from both sides: by two points that are so near, and by a slab that is so thick", () => {
  let apart = 0;
  fc.assert(
    fc.property(shape, shape, (a, b) => {
      const { distance, normal, from, to } = separation(bare(a), bare(b));
      const slab = dot(subtract(b.pose.at, a.pose.at), normal) - reach(a, normal) - reach(b, normal);
      if (distance === 0) return void expect(slab).toBeLessThan(1e-3);
      apart++;
      expect(Math.max(outside(a, from), outside(b, to), distance - slab)).toBeLessThan(1e-6);
      expect(Math.hypot(...subtract(to, from)) - distance).toBeLessThan(0.01);
    }),
    { seed: 1, numRuns: 5000 },
  );
  expect(apart).toBeGreaterThan(2500);
});

test("a shape that is moved as far as a sweep allows has met nothing on its way, and touches if there was a hit", () => {
  let hits = 0;
  fc.assert(
    fc.property(shape, shape, triple(-150, 150), (a, b, aside) => {
      fc.pre(gapOf(a, b) > 1);
      const shift = b.pose.at.map((length, axis) => length - a.pose.at[axis] + aside[axis]);
      const after = (units) => ({
        ...a,
        pose: { ...a.pose, at: a.pose.at.map((length, axis) => length + units * shift[axis]) },
      });
      const hit = sweep(bare(a), { ...STILL, shift }, bare(b), STILL, 2);
      for (let tenth = 1; tenth < 10; tenth++)
        expect(gapOf(after(((hit?.meet ?? 2) * tenth) / 10), b)).toBeGreaterThan(0);
      if (hit && ++hits) expect(Math.abs(gapOf(after(hit.meet), b))).toBeLessThan(0.021);
    }),
    { seed: 1, numRuns: 500 },
  );
  expect(hits).toBeGreaterThan(200);
});
