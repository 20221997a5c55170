import fc from "fast-check";
import { expect, test } from "vitest";
import { blockAt, G, partAt, TABLE } from "../../support/handling.ts";
import { deepestOverlap } from "../../support/overlap.ts";
import { THOROUGH } from "../../support/thorough.ts";
import { mm, rig2 } from "../../support/twins.ts";

const whole = (min, max) => fc.integer({ min, max });
const turn = fc.oneof(fc.constant(0), whole(-45, 45));

// Things stand on a grid of three by three places in the middle of a table. Mechanisms come at them from four sides and from above.
const thing = fc.record({
  kind: fc.constantFrom("box", "box", "box", "cylinder", "ball", "block", "none"),
  size: fc.tuple(whole(30, 90), whole(30, 90), whole(10, 90)),
  off: fc.tuple(whole(-10, 10), whole(-10, 10)),
  mass: fc.constantFrom(0.05, 1, 1, 30, 300),
  turn,
});
const mover = fc.record({
  kind: fc.constantFrom("rod", "plate", "axis"),
  lane: whole(-170, 170),
  speed: whole(50, 600),
  bore: fc.constantFrom(16, 32, 40),
  times: fc.tuple(whole(100, 1000), whole(1500, 3000)),
});
const machine = fc.record({
  things: fc.array(thing, { minLength: 9, maxLength: 9 }),
  movers: fc.array(mover, { minLength: 5, maxLength: 5 }),
});

function componentsOf({ things, movers }) {
  const components = { table: TABLE };
  for (const [at, { kind, size, off, mass, turn }] of things.entries()) {
    const place = [150 * ((at % 3) - 1) + off[0], 150 * (Math.floor(at / 3) - 1) + off[1], 800];
    const sizes = { cylinder: [size[0], size[0], size[2]], ball: Array(3).fill(size[0]) }[kind] ?? size;
    if (kind === "block") components[`t${at}`] = blockAt(place, size, `turn: ${turn} deg`);
    else if (kind !== "none")
      components[`t${at}`] = partAt(place, sizes, `shape: ${kind}, mass: ${mass} kg`, `turn: ${turn} deg,`);
  }
  for (const [at, { kind, lane, speed, bore }] of movers.entries()) {
    const [cosine, sine] = [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
      [1, 0],
    ][at];
    const placed = (back, z) =>
      `at: ${mm(-back * cosine - lane * sine, lane * cosine - back * sine, z)}, turn: ${90 * at} deg`;
    const sizes = `bore: ${bore} mm, extendSpeed: ${speed} mm/s, retractSpeed: ${speed} mm/s`;
    if (at === 4) components.m4 = `cylinder, at: ${mm(lane, 0, 1000)}, tilt: -90 deg, stroke: 195 mm, ${sizes}`;
    else if (kind === "axis") {
      components[`m${at}`] = `linear-axis, ${placed(1000, 745)}, start: 10 mm, stroke: 500 mm, lead: ${speed / 25} mm`;
      components[`motor${at}`] = `induction-motor, drives: m${at}, ratedPower: 0.06 kW, motorInertia: 1 kgcm2`;
      components[`tool${at}`] = `block, mount: m${at}, at: ${mm(330, 0, -14)}, size: ${mm(660, 60, 40)}`;
    } else components[`m${at}`] = `cylinder, ${placed(320, 832)}, stroke: 500 mm, ${sizes}`;
    if (at < 4 && kind === "plate")
      components[`tool${at}`] = `block, mount: m${at}, at: ${mm(5, 0, -30)}, size: ${mm(10, 160, 60)}, friction: 0.15`;
  }
  return components;
}

/** The beds of the axes are sunk into the table, and a tool is mounted on its mechanism. */
const counts = (a, b) => !/^(m(\d) tool\2|m\d table)$/.test([a, b].sort().join(" "));

async function worstOf(design) {
  const components = componentsOf(design);
  const bench = await rig2(components);
  const { world } = bench.twin.plant;
  const worst = { overlap: { depth: 0 }, thrown: { speed: 0 } };
  for (let ms = 0; ms < 4000; ms += 7) {
    for (const [at, { times }] of design.movers.entries()) {
      const [out, back] = [ms >= times[0] && ms < times[1], ms >= times[1] + 50];
      const inputs = components[`motor${at}`]
        ? { [`motor${at}.forward`]: +out, [`motor${at}.reverse`]: +back }
        : { [`m${at}.solenoid`]: +out };
      bench.set(inputs);
    }
    const overlap = deepestOverlap(bench.run(7).twin, counts);
    if (overlap.depth > worst.overlap.depth) worst.overlap = overlap;
    for (const { run, pose, source } of world.parts) {
      const speed = Math.hypot(...run) / (world.step / 1e9);
      if (pose.at[2] > 800 && speed > worst.thrown.speed) worst.thrown = { speed, source, ms };
    }
  }
  bench.twin.dispose();
  return worst;
}

const designs = fc.sample(machine, { seed: 1, numRuns: THOROUGH ? 150 : 15, unbiased: true });

test("among random cylinders, axes, blocks and parts, nothing gets 1 mm into anything else, and no part is thrown", async () => {
  for (const [at, design] of designs.entries()) {
    const { overlap, thrown } = await worstOf(design);
    expect(overlap.depth, `machine ${at}: ${JSON.stringify(overlap)}`).toBeLessThan(1);
    // A part can leave a wedge at twice the speed of what pushes it, and can topple from a height of 90 mm.
    const fastest = Math.hypot(2 * Math.max(...design.movers.map(({ speed }) => speed)), Math.sqrt(2000 * G * 90));
    expect(thrown.speed, `machine ${at}: ${JSON.stringify(thrown)}`).toBeLessThan(fastest);
  }
});
