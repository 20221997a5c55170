import { Box3, PerspectiveCamera, Ray, Triangle, Vector3 } from "three";
import { describe, expect, test, vi } from "vitest";
import { box, cylinder } from "../../plants/physics/geometry/solid.ts";
import { ORIGIN, turnedBy, upright } from "../../plants/physics/geometry/space.ts";
import { Batch } from "../../twin-ui/view/drawing/batch.ts";
import { Bodies } from "../../twin-ui/view/drawing/bodies.ts";
import { FORMS, outline } from "../../twin-ui/view/drawing/forms.ts";
import { cornersOfBox, frame, spaceOf, VIEWS } from "../../twin-ui/view/drawing/framing.ts";
import { Field, STRIDE } from "../../twin-ui/view/drawing/instance.ts";
import { Pace } from "../../twin-ui/view/pace.ts";

const GREY = { colour: "#808080" };
const STILL = { values: [], poses: [] };

const body = (name, solids, more) => ({ name, solids, frame: upright(ORIGIN), joints: {}, members: {}, ...more });

function shown(all, moment = STILL) {
  const batches = {};
  const lettering = { placeOf: vi.fn((text) => [0, 0, 24 * text.length, 48]) };
  const batchFor = (kind) => {
    batches[kind] = new Batch(outline("box", false), [{ material: undefined, layers: [0] }], true);
    return batches[kind];
  };
  const bodies = new Bodies(batchFor, lettering);
  const show = (others, at = STILL) => {
    bodies.show(others);
    bodies.follow(at);
  };
  show(all, moment);
  /** Its least and its greatest corner, in millimetres. */
  const extent = (name) => {
    const { min, max } = new Box3().setFromPoints(bodies.corners((each) => each.name === name));
    return [...min, ...max].map((metres) => Math.round(1000 * metres) + 0);
  };
  const drawn = (kind, field) =>
    Array.from(
      { length: batches[kind].flush() ?? batches[kind].children[0].geometry.instanceCount },
      (_, at) => batches[kind].data[at * STRIDE + field],
    );
  return { bodies, lettering, show, extent, drawn };
}

test("copies have the numbers of their instances, and what is too small to see is left out, unless it glows", () => {
  const batch = new Batch(outline("box", false), [{ material: undefined, layers: [0] }], false);
  const sizes = [100, 4, 4, 50];
  batch.resize(sizes.length);
  for (const [at, size] of sizes.entries()) batch.data.set([size, size, size], at * STRIDE + Field.size);
  batch.data[2 * STRIDE + Field.glow] = -1;
  const drawnFrom = (distance) => {
    batch.flush({ at: [distance, 0, 0], pixelAngle: 0.001 });
    const { index, drawRange, attributes } = batch.children[0].geometry;
    return Array.from({ length: drawRange.count / 36 }, (_, copy) =>
      attributes.extent.getX(index.getX(36 * copy + 35)),
    );
  };
  // A pixel covers 0.5 mm, 5 mm and 20 mm.
  expect([500, 5000, 20_000].map(drawnFrom)).toEqual([sizes, [100, 4, 50], [100, 4]]);
});

describe("forms", () => {
  // Each is 2 across, and the capsule is 4 long. A form with few sides falls short of the round one.
  const VOLUMES = { box: 8, rod: 2 * Math.PI, drum: 2 * Math.PI, capsule: (10 / 3) * Math.PI, ball: (4 / 3) * Math.PI };

  test.each(FORMS.flatMap((form) => [true, false].map((isDetailed) => [form, isDetailed])))(
    "a %s faces outwards, and has the volume of its formula (detailed: %s)",
    (form, isDetailed) => {
      const { attributes, index } = outline(form, isDetailed);
      const [half, bevel] = form === "capsule" ? [new Vector3(1, 1, 2), 1] : [new Vector3(1, 1, 1), 0.05];
      const read = (name, at) => new Vector3().fromBufferAttribute(attributes[name], index.getX(at));
      let volume = 0;
      for (let at = 0; at < index.count; at += 3) {
        const [a, b, c] = [at, at + 1, at + 2].map((each) =>
          read("position", each).multiply(half).addScaledVector(read("inset", each), bevel),
        );
        expect(new Triangle(a, b, c).getNormal(new Vector3()).dot(read("normal", at))).toBeGreaterThanOrEqual(0);
        volume += a.dot(b.clone().cross(c)) / 6;
      }
      expect(volume / VOLUMES[form]).toBeGreaterThan(isDetailed ? 0.96 : 0.88);
      expect(volume / VOLUMES[form]).toBeLessThan(1.0001);
    },
  );
});

describe("bodies", () => {
  test("a cylinder lies along its axis, a profile keeps its size, and a frame turns them", () => {
    const { extent } = shown([
      body("x", [cylinder("x", 20, 200, ORIGIN, GREY)]),
      body("y", [cylinder("y", 20, 200, ORIGIN, GREY)]),
      body("profile", [box([40, 600, 80], ORIGIN, GREY, { drawnAs: "profile" })]),
      body("turned", [box([200, 20, 40], [100, 0, 0], GREY)], { frame: { at: [0, 0, 500], rotation: turnedBy(90) } }),
    ]);
    expect(extent("x")).toEqual([-100, -10, -10, 100, 10, 10]);
    expect(extent("y")).toEqual([-10, -100, -10, 10, 100, 10]);
    expect(extent("profile")).toEqual([-20, -300, -40, 20, 300, 40]);
    expect(extent("turned")).toEqual([-10, 0, 480, 10, 200, 520]);
  });

  const ram = (slot) =>
    body("ram", ram.solids, { joints: { rod: { kind: "stretch", axis: "x", slot } }, members: { on: slot + 1 } });
  ram.solids = [
    cylinder("x", 20, 100, [50, 0, 0], GREY, { joint: "rod" }),
    box([10, 10, 10], [5, 0, 0], GREY, { glow: "on" }),
  ];

  test("a body follows its values, also when an edit has given it other slots", () => {
    const { bodies, show, extent, drawn } = shown([ram(0)], { values: [300, 0], poses: [] });
    expect([extent("ram"), drawn("box", Field.glow)]).toEqual([[0, -10, -10, 300, 10, 10], [-1]]);
    bodies.follow({ values: [200, 1], poses: [] });
    expect([extent("ram")[3], drawn("rod", Field.size + 2), drawn("box", Field.glow)]).toEqual([200, [200], [1]]);
    show([ram(2)], { values: [200, 1, 150, 0], poses: [] });
    expect([drawn("rod", Field.size + 2), drawn("box", Field.glow)]).toEqual([[150], [-1]]);
  });

  test("a moment that lacks its slots leaves a body at rest", () => {
    const display = body("display", [box([60, 2, 20], ORIGIN, GREY, { shows: "value" })], { members: { value: 9 } });
    const { extent, drawn } = shown([{ ...ram(5), poseSlot: 3 }, display]);
    expect(extent("ram")).toEqual([0, -10, -10, 100, 10, 10]);
    expect(drawn("label", Field.size).filter((width) => width !== 0)).toEqual([]);
  });

  test("an edit works out only the bodies that changed, and the batches hold what is left", () => {
    const plate = (x, label) => body(label, [box([60, 2, 20], [x, 0, 0], GREY, { label })]);
    const plates = Array.from({ length: 100 }, (_, at) => plate(at, `plate ${at}`));
    const { lettering, show, drawn } = shown(plates);
    lettering.placeOf.mockClear();
    show([plate(-5, "new"), { ...plates[7], frame: upright([0, 0, 0]) }]);
    expect(lettering.placeOf.mock.calls).toEqual([["new"]]);
    expect(drawn("box", Field.at)).toEqual([-5, 7]);
  });

  test("a ray finds the nearest body and its button, and goes through a pane and past a disc's corner", () => {
    const { bodies } = shown([
      body("pane", [box([900, 900, 4], [0, 0, 900], { ...GREY, opacity: 0.3 })]),
      body("disc", [
        cylinder("z", 400, 20, [0, 0, 490], GREY),
        cylinder("z", 30, 10, [0, 0, 505], GREY, { control: "pressed" }),
      ]),
      body("table", [box([600, 600, 100], [0, 0, 50], GREY)]),
    ]);
    const below = (x, y) => bodies.hit(new Ray(new Vector3(x, y, 2), new Vector3(0, 0, -1)));
    expect(below(0, 0)).toEqual({ body: "disc", control: "pressed", distance: expect.closeTo(1.49, 5) });
    expect(below(0.1, 0.1)).toEqual({ body: "disc", distance: expect.closeTo(1.5, 5) });
    expect(below(0.18, 0.18)).toEqual({ body: "table", distance: expect.closeTo(1.9, 5) });
    expect(below(0.31, 0)).toBeUndefined();
  });
});

describe("framing", () => {
  test.each(Object.keys(VIEWS).flatMap((view) => [0.6, 2.4].map((aspect) => [view, aspect])))(
    "%s has all points in the middle of a picture of %s to 1, and as large as was asked",
    (view, aspect) => {
      const camera = new PerspectiveCamera(28, aspect);
      camera.up.set(0, 0, 1);
      const points = [...cornersOfBox(new Box3(new Vector3(2, 1, 0), new Vector3(6, 2, 1))), new Vector3(3, 3, 2)];
      const target = frame(camera, points, VIEWS[view], 0.9);
      const { min, max } = new Box3().setFromPoints(points.map((point) => point.clone().project(camera)));
      expect(Math.max(max.x, max.y)).toBeCloseTo(0.9, 2);
      for (const off of [min.x + max.x, min.y + max.y, ...target.project(camera).toArray().slice(0, 2)])
        expect(off).toBeCloseTo(0, 2);
    },
  );

  test("a scene with only a cabinet gets metres of free floor, and a machine gets none", () => {
    const bounds = { min: [-300, 900, 0], max: [300, 1300, 1500] };
    const sizeWith = (name) => spaceOf({ bounds, bodies: [body(name, [])] }).getSize(new Vector3());
    expect(Math.min(sizeWith("control cabinet").x, sizeWith("control cabinet").y)).toBeGreaterThan(2.5);
    expect(sizeWith("belt").x).toBeCloseTo(0.6);
  });
});

describe("pace", () => {
  const framesUntilSlow = (timeOf) => {
    const pace = new Pace();
    return Array.from({ length: 500 }, (_, at) => pace.isTooSlowAfter(timeOf(at))).indexOf(true);
  };

  test("a slow start, hiccups and a screen of 30 Hz are not too slow", () => {
    expect(framesUntilSlow((at) => (at < 3 ? 3000 : at % 10 === 0 ? 900 : 34))).toBe(-1);
  });

  test.each([60, 400])("frames of %s ms are too slow within four seconds", (time) => {
    expect(framesUntilSlow(() => time)).toBeGreaterThan(3);
    expect(framesUntilSlow(() => time) * time).toBeLessThan(4000);
  });
});
