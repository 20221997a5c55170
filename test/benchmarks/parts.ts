import { loadRapier } from "../../plants/physics/parts/rapier.ts";
import { leastOf, report, SECOND, secondsOf, twinOf } from "./measuring.ts";

// Belts of 18 m at 0.1 m/s, side by side, each with up to 50 boxes of 100 mm at a pitch of 200 mm, and with an eye.
const [PER_BELT, PITCH, SIDE, SPEED, LENGTH, APART] = [50, 200, 100, 100, 18_000, 600];
const STEP = 0.005;

const beltsFor = (count) => Array.from({ length: Math.ceil(count / PER_BELT) }, (_, belt) => belt);
const placesFor = (count) =>
  Array.from({ length: count }, (_, at) => [
    200 + (at % PER_BELT) * PITCH - LENGTH / 2,
    Math.floor(at / PER_BELT) * APART,
    800 + SIDE / 2,
  ]);

async function twinWith(count, rides) {
  const components = beltsFor(count).flatMap((belt) => [
    `  b${belt}: { type: belt-conveyor, length: ${LENGTH} mm, speed: ${SPEED} mm/s, at: [${-LENGTH / 2} mm, ${belt * APART} mm, 800 mm] }`,
    `  e${belt}: { type: photo-eye, on: b${belt}, position: 1500 mm }`,
  ]);
  const twin = await twinOf(
    "LD M8000 / OUT Y0",
    "FX2N",
    `components:\n${components.join("\n")}\nwiring: { ${beltsFor(count).map((belt) => `b${belt}.run: Y0`)} }`,
  );
  const { world } = twin.plant;
  world.rides = rides;
  const box = {
    kind: "box",
    source: "",
    shape: "box",
    size: [SIDE, SIDE, SIDE],
    kilograms: 1,
    material: "cardboard",
    colour: "brown",
  };
  for (const at of placesFor(count)) world.add({ ...box, pose: { at, rotation: [0, 0, 0, 1] } });
  twin.runUntil(SECOND);
  return (steps) => secondsOf(() => twin.runUntil(twin.time + steps * STEP * SECOND)) / steps;
}

/** The same belts and boxes, with Rapier's own settings. Nothing reads where the boxes are. */
async function bareWith(count) {
  const { World, RigidBodyDesc, ColliderDesc } = await loadRapier();
  const world = Object.assign(new World({ x: 0, y: 0, z: -9.81 }), { timestep: STEP });
  const belts = beltsFor(count).map((belt) => {
    const home = { x: 0, y: (belt * APART) / 1000, z: 0.78 };
    const body = world.createRigidBody(RigidBodyDesc.kinematicVelocityBased().setLinvel(SPEED / 1000, 0, 0));
    world.createCollider(ColliderDesc.cuboid(LENGTH / 2000, 0.2, 0.02), body);
    return () => body.setTranslation(home, true);
  });
  for (const at of placesFor(count)) {
    const body = world.createRigidBody(RigidBodyDesc.dynamic().setTranslation(...at.map((mm) => mm / 1000)));
    world.createCollider(ColliderDesc.cuboid(...Array(3).fill(SIDE / 2000)).setMass(1), body);
  }
  const run = (steps) =>
    secondsOf(() => {
      for (let step = 0; step < steps; step++) {
        for (const putBack of belts) putBack();
        world.step();
      }
    }) / steps;
  run(200);
  return run;
}

export async function parts() {
  for (const [count, steps, goal] of [
    [10, 1000, 1.3],
    [100, 400, 1.3],
    [1000, 60, 1 / 3],
  ]) {
    const runs = [await twinWith(count, true), await twinWith(count, false), await bareWith(count)];
    const [riding, solved, bare] = (await leastOf(runs.map((run) => () => run(steps)))).map((seconds) => 1e6 * seconds);
    report(`${count} parts on running belts`, [riding, bare], "µs a step", "bare Rapier", [
      "<=",
      Number(goal.toFixed(3)),
    ]);
    report(
      "  with every part left to the solver",
      [solved, bare],
      "µs a step",
      "bare Rapier",
      count < 1000 ? ["<=", goal] : undefined,
    );
  }
}
