import { deserialize, serialize } from "node:v8";
import { describe, expect, test } from "vitest";
import { fromFile, inProject, plc } from "../../support/twins.ts";

const example = async (name) =>
  (await fromFile(inProject(`examples/${name}/${name}.twin.yaml`)))
    .run(10)
    .set({ "start.pressed": 1 })
    .run(100)
    .set({ "start.pressed": 0 });

const throughBytes = (state) => deserialize(serialize(state));

describe.each([
  ["servo-axis", 9000, [1234.5678, 4500, 4500.0003]],
  ["conveyor-sorter", 30_000, [7777.7777, 15_000, 15_002.5]],
])("%s", (name, length, halfways) => {
  test.each(halfways)("saved at %f ms and restored into a new twin ends as a run that was not", async (halfway) => {
    const straight = await example(name);
    straight.run(length - straight.ms);

    const first = await example(name);
    const saved = throughBytes(first.run(halfway - first.ms).twin.save());
    if (first.twin.plant.world) expect(first.twin.plant.world.parts.length).toBeGreaterThan(2);
    const second = await fromFile(inProject(`examples/${name}/${name}.twin.yaml`));
    second.twin.restore(saved);
    second.run(length - second.ms);
    expect(second.twin.save()).toEqual(straight.twin.save());
  });

  test("can go back to one state again and again", async () => {
    const bench = await example(name);
    const saved = bench.run(6000).twin.save();
    const end = bench.run(3000).twin.save();
    bench.set({ "estop.pressed": 1 }).run(500);
    for (let round = 0; round < 2; round++) {
      bench.twin.restore(saved);
      expect(bench.run(3000).twin.save()).toEqual(end);
    }
  });

  test("runs the same however it is cut into pieces and looked at", async () => {
    const [whole, pieces] = [await example(name), await example(name)];
    const probes = pieces.twin.spec.components.flatMap((each) =>
      Object.keys(each.definition.probes ?? {}).map((probe) => `${each.name}.${probe}`),
    );
    for (let piece = 0; piece < 5000; piece++) probes.map(pieces.run(1.337).get);
    expect(pieces.twin.save()).toEqual(whole.run(pieces.ms - whole.ms).twin.save());
  });
});

test.each([
  ["rotary-table", { "station.value": 3, "go.pressed": 1, "load.pressed": 1 }, 2500],
  ["cut-to-length", { "hmi.start": 1 }, 2500],
  ["tank-level", { "hmi.run": 1 }, 2500],
  ["oven", { "hmi.start": 1 }, 9000],
  ["pick-and-place", { "home.pressed": 1 }, 6500, { "mode.position": "auto", "start.pressed": 1 }],
  ["ore-truck", { "start.pressed": 1 }, 8000],
  ["drill-station", { "start.pressed": 1 }, 2400],
  ["stacker-crane", { "deliver.pressed": 1 }, 3500, { "deliver.pressed": 0, "store.pressed": 1 }],
  ["ball-sorter", { "start.pressed": 1 }, 2000],
  ["inverter-line", { "start.pressed": 1 }, 6500],
])(
  "%s, restored into a new twin in the middle of its work, goes on as the first does",
  async (name, start, halfway, then = {}) => {
    const open = () => fromFile(inProject(`examples/${name}/${name}.twin.yaml`));
    const [first, second] = [await open(), await open()];
    second.twin.restore(
      throughBytes(
        first
          .run(10)
          .set(start)
          .run(100)
          .set(then)
          .run(halfway + 0.123)
          .twin.save(),
      ),
    );
    expect(second.run(5000).twin.save()).toEqual(first.run(5000).twin.save());
  },
);

test("a state saved inside a loop inside a subroutine goes on from there", async () => {
  const program = "LD M8000 / CALL P0 / INC D1 / FEND / P0 / FOR K50 / LD M8000 / REF Y0 K8 / INC D0 / NEXT / SRET";
  const [first, second] = [await plc(program), await plc(program)];
  second.twin.restore(first.run(3).twin.save());
  expect(["D0", "D1"].map(second.scan().get)).toEqual([50, 1]);
});

test("a state of another program, or of a later version, is refused", async () => {
  const { twin } = await plc("LD X0 / OUT Y0");
  const other = (await plc("LD X0 / OUT Y1")).twin.save();
  expect(() => twin.restore(other)).toThrow(/a different program or machine/);
  expect(() => twin.restore({ ...twin.save(), version: 2 })).toThrow(/version 2/);
});
