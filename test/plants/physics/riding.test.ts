import { expect, test } from "vitest";
import { fromFile, inProject, rig } from "../../support/twins.ts";

/** The times at which the eyes switch, with parts riding and with all of them left to the solver, and the share that rode. */
async function bothWays(build, eyes, seconds, steer) {
  const runs = [];
  for (const rides of [true, false]) {
    const bench = await build();
    const { plant } = bench.twin;
    plant.world.rides = rides;
    const edges = eyes.map(() => []);
    for (const [at, eye] of eyes.entries())
      plant.component(eye).outputs.output.onChange(() => edges[at].push(bench.ms));
    let [seated, all] = [0, 0];
    for (let tenth = 0; tenth < 10 * seconds; tenth++) {
      bench.run(100).set(steer(tenth) ?? {});
      seated += plant.world.parts.filter(({ seat }) => seat).length;
      all += plant.world.parts.length;
    }
    runs.push({ bench, edges, rode: seated / all });
  }
  const [riding, plain] = runs;
  expect(plain.rode).toBe(0);
  expect(riding.edges.map(({ length }) => length)).toEqual(plain.edges.map(({ length }) => length));
  expect(Math.min(...plain.edges.map(({ length }) => length))).toBeGreaterThan(5);
  expect(Math.max(...riding.edges.flat().map((time, at) => Math.abs(time - plain.edges.flat()[at])))).toBeLessThan(2);
  return riding;
}

test("in the sorter, the eyes switch within 2 ms of when they do with the solver alone", async () => {
  const sorter = () => fromFile(inProject("examples/conveyor-sorter"));
  const { rode, bench } = await bothWays(sorter, ["entryEye", "heightEye", "gateEye"], 30, (tenth) => ({
    "start.pressed": tenth === 1,
  }));
  expect(rode).toBeGreaterThan(0.7);
  expect(["tallBin.wrong", "lowBin.wrong"].map(bench.get)).toEqual([0, 0]);
});

test.each([0, 35])(
  "on belts turned by %d degrees, also through a seam, a halt, a reversal and a queue at a stop",
  async (degrees) => {
    const line = () =>
      rig({
        first: `belt-conveyor, length: 2 m, speed: 400 mm/s, at: [0 mm, 0 mm, 800 mm], turn: ${degrees} deg`,
        second: "belt-conveyor, after: first, length: 2 m, speed: 400 mm/s",
        feed: "part-source, on: first, position: 200 mm, every: 1 s, count: 8",
        gate: "part-stop, on: second, position: 1500 mm",
        early: "photo-eye, on: first, position: 1500 mm",
        late: "photo-eye, on: second, position: 300 mm",
      });
    const belts = (input, on) => ({ [`first.${input}`]: on, [`second.${input}`]: on });
    const steering = {
      0: { ...belts("run", 1), "gate.solenoid": 1 },
      85: belts("run", 0),
      95: { ...belts("run", 1), ...belts("reverse", 1) },
      100: belts("reverse", 0),
    };
    const { rode, bench } = await bothWays(line, ["early", "late"], 18, (tenth) => steering[tenth]);
    expect(rode).toBeGreaterThan(0.3);
    expect([bench.twin.plant.world.parts.length, bench.messages]).toEqual([8, ""]);
  },
);
