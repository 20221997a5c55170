import { expect, test } from "vitest";
import { requireComplete } from "../../../plants/components/definition/completeness.ts";
import { boundsOf } from "../../../plants/physics/geometry/solid.ts";
import { isHard } from "../../../plants/physics/mechanisms/joint.ts";
import { stage } from "../../../plants/twin/scene/scene.ts";
import { fromFile, inProject, mm, rig2 } from "../../support/twins.ts";

const ENCLOSURES = ["control cabinet", "operator panel"];

async function sceneOf(components) {
  const { twin } = await rig2({ start: "push-button", ...components });
  const { bodies } = stage(twin).scene;
  const body = (name) => bodies.find((each) => each.name === name);
  return { body, bounds: (name) => boundsOf([body(name)]) };
}

const apart = (a, b) => [0, 1].some((axis) => a.max[axis] < b.min[axis] || b.max[axis] < a.min[axis]);

test("what the picture adds to a shape is well formed, and never hard", async () => {
  const { twin } = await fromFile(inProject("test/fixtures/every-component.twin.yaml"));
  const { bodies } = stage(twin).scene;
  const added = twin.plant.components.flatMap(({ spec, solids, behaviour }) => {
    const drawn = bodies.filter(({ name }) => name === spec.name).flatMap((body) => body.solids);
    requireComplete(spec.definition, behaviour, drawn);
    return drawn.filter((solid) => !solids.includes(solid)).map((solid) => isHard(solid, behaviour.joints));
  });
  expect(new Set(added)).toEqual(new Set([false]));
});

test("the cabinet and the desk stand on the floor, clear of the machine and of each other", async () => {
  const { bounds } = await sceneOf({ belt: "belt-conveyor" });
  const [cabinet, desk] = ENCLOSURES.map(bounds);
  expect([cabinet.min[2], desk.min[2]]).toEqual([0, 0]);
  expect([apart(cabinet, desk), apart(cabinet, bounds("belt")), apart(desk, bounds("belt"))]).not.toContain(false);
});

test("they stay where they are through a small edit, and leave an empty floor free", async () => {
  const [before, after, empty] = await Promise.all([
    sceneOf({ belt: `belt-conveyor, at: ${mm(100, 0, 800)}` }),
    sceneOf({ belt: `belt-conveyor, at: ${mm(120, 10, 850)}, length: 3000 mm` }),
    sceneOf({}),
  ]);
  expect(ENCLOSURES.map(after.bounds)).toEqual(ENCLOSURES.map(before.bounds));
  const middle = { min: [-800, -800], max: [800, 800] };
  expect(ENCLOSURES.map((name) => apart(empty.bounds(name), middle))).toEqual([true, true]);
});

test("a sensor in mid-air gets a stand, but one beside a post is fixed to that", async () => {
  const sensor = `distance-sensor, at: ${mm(0, 0, 900)}`;
  const alone = await sceneOf({ sensor });
  const beside = await sceneOf({ sensor, post: `block, at: ${mm(0, 120, 0)}, size: ${mm(60, 60, 1000)}` });
  expect(alone.bounds("sensor").min[2]).toBeCloseTo(0);
  expect(beside.bounds("sensor").min[2]).toBeGreaterThan(800);
  expect(beside.bounds("sensor").max[1]).toBeGreaterThanOrEqual(120 - 60 / 2);
});

test("a stand does not go through a conveyor", async () => {
  const { body } = await sceneOf({
    belt: `belt-conveyor, at: ${mm(0, 0, 800)}, width: 400 mm`,
    sensor: `distance-sensor, at: ${mm(1000, 0, 1300)}`,
  });
  const { frame, solids } = body("sensor");
  const low = solids.map((solid) => boundsOf([{ frame, solids: [solid] }])).filter(({ min }) => min[2] < 800);
  expect(new Set(low.map((each) => apart(each, { min: [0, -200], max: [2000, 200] })))).toEqual(new Set([true]));
});

test("the body behind a reaching arm stands on the floor, and is faint only if a beam crosses its way", async () => {
  const hand = `person, at: ${mm(0, 0, 1100)}, distance: 600 mm`;
  const withEyeAt = (y) => sceneOf({ hand, eye: `photo-eye, at: ${mm(-500, y, 500)}, range: 1000 mm` });
  const [ahead, behind] = await Promise.all([withEyeAt(500), withEyeAt(-400)]);
  const isFaint = ({ body }) => body("hand").solids.some(({ finish }) => finish.opacity > 0);
  expect([ahead, behind].map(isFaint)).toEqual([false, true]);
  expect(Math.abs(ahead.bounds("hand").min[2])).toBeLessThan(1);
});
