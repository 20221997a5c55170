import { convexAt, gapAlong, roughGap } from "../../plants/physics/geometry/convex.ts";
import { separation } from "../../plants/physics/geometry/distance.ts";
import { compose, UPRIGHT } from "../../plants/physics/geometry/space.ts";
import { carries, displacement, isHard } from "../../plants/physics/mechanisms/joint.ts";

/** Every solid and every loose part of a twin as it is now, with the name of its owner. */
export function shapesOf({ plant, time }) {
  const solids = plant.components.flatMap(({ spec, frame, solids, behaviour: { joints = {} } }) =>
    solids
      .filter((solid) => spec.definition.place === "floor" && !spec.definition.drawnOnly && isHard(solid, joints))
      .map(({ round, size, at, rotation = UPRIGHT, joint: name }) => {
        const joint = joints[name];
        const home =
          joint && carries(joint) ? compose(frame.at(time), displacement(joint, joint.at(time))) : frame.at(time);
        const pose = compose(home, { at, rotation });
        return { owner: spec.name, kind: round ? "cylinder" : "box", along: round, size, pose };
      }),
  );
  const parts = (plant.world?.parts ?? []).map((part) => ({
    owner: part.source,
    kind: part.shape,
    size: part.size,
    pose: plant.world.presentPose(part),
  }));
  return [...solids, ...parts];
}

/** The two owners that are deepest inside each other, among the pairs that `counts` accepts. */
export function deepestOverlap(twin, counts) {
  const shapes = shapesOf(twin).map(({ owner, kind, size, pose, along }) => ({
    owner,
    ...convexAt(kind, size, pose, 2, along),
  }));
  let deepest = { depth: 0 };
  for (const [at, a] of shapes.entries()) {
    for (const b of shapes.slice(0, at)) {
      if (a.owner === b.owner || roughGap(a, b) > 0 || !counts(a.owner, b.owner)) continue;
      // The overlap along any one direction is at least the true depth.
      const along = (skin) => {
        const [first, second] = [a, b].map((shape) => ({ ...shape, skin: Math.min(skin, shape.skin) }));
        return -gapAlong(a, b, separation(first, second).normal);
      };
      const depth = Math.min(...[0.2, 0.5, 2].map(along));
      if (depth > deepest.depth) deepest = { depth, pair: [a.owner, b.owner], time: twin.time / 1e9 };
    }
  }
  return deepest;
}
