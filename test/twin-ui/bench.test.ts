import { expect, test } from "vitest";
import { Bench } from "../../twin-ui/worker/bench.ts";
import { Pacer } from "../../twin-ui/worker/pacer.ts";
import { machine } from "../support/twins.ts";

/** A pacer on a made-up wall clock, over a twin that needs `cost` real milliseconds for each virtual one. */
function paced(speed, cost) {
  let real = 0;
  const twin = {
    time: 0,
    runUntil(time) {
      real += ((time - twin.time) / 1e6) * cost;
      twin.time = time;
    },
  };
  const pacer = new Pacer(twin, () => real);
  pacer.setSpeed(speed);
  while (real < 2000) if (!pacer.turn()) real += 8;
  return { ratio: twin.time / 1e6 / real, achieved: pacer.achieved };
}

test.each([
  [0, 0.01, 0],
  [0.001, 0.01, 0.001],
  [10, 0.01, 10],
  [10, 0.5, 2],
  [Infinity, 0.01, 100],
])("asked for %f times real time at a cost of %f, the pacer achieves %f", (speed, cost, expected) => {
  for (const measured of Object.values(paced(speed, cost)))
    expect(Math.abs(measured - expected)).toBeLessThanOrEqual(0.02 * expected);
});

test("a click while the twin is paused lasts long enough for the program to see it", async () => {
  const { twin, get } = await machine(
    "components: { go: { type: push-button } }\nwiring: { X0: go.contact }",
    "LDP X0 / INC D0",
  );
  const bench = new Bench(twin, () => 0);
  bench.runUntil(1e6);
  bench.obey({ type: "work", control: "go.pressed", on: true });
  bench.obey({ type: "work", control: "go.pressed", on: false });
  for (let ms = 5; ms <= 200; ms += 5) bench.runUntil(ms * 1e6);
  expect([get("D0"), get("go.pressed")]).toEqual([1, 0]);
});
