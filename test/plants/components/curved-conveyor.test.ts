import { expect, test } from "vitest";
import { G } from "../../support/handling.ts";
import { expectWithin, mm, placesOf, refusal, rig2 } from "../../support/twins.ts";

const DEG = Math.PI / 180;
const RUNNING = "speed: 500 mm/s, ramp: 0 ms";
const source = (on, position, more = "") =>
  `part-source, on: ${on}, position: ${position} mm, count: 1, housing: none, parts: [{ name: p, size: ${mm(150, 100, 60)}, ${more} }]`;
const headingOf = ({ twin }) => {
  const [, , z, w] = twin.plant.world.parts[0].pose.rotation;
  return (2 * Math.atan2(z, w)) / DEG;
};

test.each([
  ["left", 90, 1],
  ["right", 180, -1],
  ["right", 35, -1],
])("a part goes %s through %d deg from one belt to the next, on time and turned", async (side, angle, sign) => {
  const length = 700 * angle * DEG;
  const bench = await rig2(
    {
      a: `belt-conveyor, at: ${mm(-500, 0, 800)}, length: 500 mm, ${RUNNING}`,
      c: `curved-conveyor, after: a, side: ${side}, angle: ${angle} deg, ${RUNNING}`,
      b: `belt-conveyor, after: c, length: 600 mm, ${RUNNING}`,
      p: source("a", 100),
      first: "photo-eye, on: a, position: 350 mm",
      middle: `photo-eye, on: c, position: ${length / 2} mm`,
      last: "photo-eye, on: b, position: 250 mm",
    },
    { "a.run": "on", "b.run": "on", "c.run": "on" },
  );
  const [first, middle, last] = ["first", "middle", "last"].map((eye) => bench.until(`${eye}.output`));
  expectWithin(middle - first, 2 * (150 + length / 2), 0.02);
  expectWithin(last - first, 2 * (400 + length), 0.005);
  // At each joint a part lies on two belts that turn it differently. What that leaves does not grow with the angle.
  expect(Math.abs(headingOf(bench) - sign * angle)).toBeLessThan(1.5);
  const [[x, y, z]] = placesOf(bench);
  const across = -x * Math.sin(angle * DEG) + (sign * y - 700) * Math.cos(angle * DEG) + 700;
  expect(Math.abs(across)).toBeLessThan(5);
  expect([Math.round(z), bench.messages]).toEqual([830, ""]);
});

test("a source, a stop and a bin stand along its centre line", async () => {
  const bench = await rig2(
    {
      c: `curved-conveyor, at: ${mm(0, 0, 800)}, ${RUNNING}`,
      p: source("c", 300),
      stop: "part-stop, on: c, position: 700 mm",
      bin: "part-sink, on: c",
    },
    { "c.run": "on" },
  );
  const along = ([[x, y]]) => 700 * Math.atan2(x, 700 - y);
  expectWithin(along(placesOf(bench.set({ "stop.solenoid": 1 }).run(5))), 300, 0.002);
  expectWithin(along(placesOf(bench.run(1200))), 625, 0.02);
  expect(bench.set({ "stop.solenoid": 0 }).run(2000).get("bin.count")).toBe(1);
});

test("its parts load its motor", async () => {
  const bench = await rig2(
    {
      m: "induction-motor, drives: c",
      c: `curved-conveyor, at: ${mm(0, 0, 800)}, drag: 100 N, bedFriction: 0.3`,
      p: source("c", 200, "mass: 40 kg"),
    },
    { "m.forward": "on" },
  );
  expectWithin(bench.run(1500).get("m.torque"), ((100 + 0.3 * 40 * G) * 0.012) / (2 * Math.PI), 0.01);
});

test.each([
  [{ c: "curved-conveyor, radius: 250 mm" }, /too tight for its width. Use at least 300 mm/],
  [{ c: "curved-conveyor, tilt: 5 deg" }, /must be level/],
  [{ c: "curved-conveyor", g: "guide, on: c" }, /g.on: .* does not fit a curve/],
  [{ c: "curved-conveyor", d: "diverter, on: c, position: 100 mm" }, /does not fit a curve/],
  [{ c: "curved-conveyor", e: "photo-eye, on: c, position: 1200 mm" }, /Use at most 1099 mm/],
])("%j is refused", async (components, message) =>
  expect((await refusal(() => rig2(components)))[0].message).toMatch(message),
);
