import { describe, expect, test } from "vitest";
import { expectWithin, refusal, rig } from "../../support/twins.ts";

/** Of a tank of 500 mm, in litres a millimetre. */
const AREA = (Math.PI * 250 ** 2) / 1e6;
const stopped = async (components, wiring) => (await rig(components, wiring)).set({ "plc.run": 0 });

describe("a tank", () => {
  test("fills by the pump's flow, less what its lag loses", async () => {
    const bench = (await stopped({ tank: "tank", pump: "pump, on: tank, lag: 2 s" })).set({ "pump.speed": "12 mA" });
    for (const seconds of [2, 5, 60])
      expectWithin(
        bench.run(1000 * seconds - bench.ms).get("tank.level"),
        (0.5 / AREA) * (seconds - 2 * (1 - Math.exp(-seconds / 2))),
        0.01,
      );
  });

  test("drains as Torricelli has it, with the root of its level falling in a straight line", async () => {
    const bench = await stopped({
      tank: "tank, start: 1 m",
      valve: "process-valve, on: tank, ratedFlow: 2 l/s, start: 100 %",
    });
    const empty = (2 * 1000 * AREA) / 2;
    for (const share of [0.2, 0.5, 0.9])
      expectWithin(bench.run(1000 * share * empty - bench.ms).get("tank.level"), 1000 * (1 - share) ** 2, 0.01);
    expect(bench.run(30_000).get("tank.level")).toBeCloseTo(0, 6);
  });

  test("with both, takes the time of the closed form to each level on the way to its balance", async () => {
    const bench = await stopped({
      tank: "tank",
      pump: "pump, on: tank, lag: 0 s, ratedFlow: 3 l/s",
      valve: "process-valve, on: tank, ratedFlow: 4 l/s, start: 100 %",
    });
    bench.set({ "pump.speed": "on" });
    const k = 4 / Math.sqrt(1000);
    for (const level of [100, 300, 500]) {
      const out = k * Math.sqrt(level);
      expectWithin(
        bench.until(`tank.level > ${level} mm`, 600_000) / 1000,
        ((2 * AREA) / k ** 2) * (-out - 3 * Math.log(1 - out / 3)),
        0.01,
      );
    }
  });

  test("loses nothing to another that it is pumped into, and the pump then runs dry", async () => {
    const bench = await stopped(
      { low: "tank, start: 100 mm", high: "tank, diameter: 250 mm", pump: "pump, on: high, other: low" },
      { "pump.run": "on" },
    );
    expect(["low.level", "high.level"].map(bench.run(30_000).get)).toEqual([
      expect.closeTo(0, 6),
      expect.closeTo(400, 6),
    ]);
    expect(bench.messages).toMatch(/ran dry/);
  });

  test("works a float switch, and runs over", async () => {
    const bench = await stopped({
      tank: "tank, start: 900 mm",
      mains: "process-valve, on: tank, duty: fill, ratedFlow: 1 l/s, start: 100 %",
      high: "limit-switch, on: tank, above: 950 mm",
    });
    expectWithin(bench.until("not high.output"), 1000 * 50 * AREA, 0.001);
    expectWithin(bench.run(30_000 - bench.ms).get("tank.spilt"), 30 - 100 * AREA, 0.001);
    expect(bench.messages).toMatch(/overflowed/);
  });
});

describe("an oven", () => {
  const response = (seconds, power) => 400 * power * (1 - Math.exp(-(seconds - 10) / 120));

  test("stays cold for its dead time, and then rises with one lag", async () => {
    const bench = (await stopped({ oven: "oven" })).set({ "oven.heater": "7.5 V" });
    expect(bench.run(9990).get("oven.temperature")).toBe(20);
    for (const seconds of [12, 40, 130, 600])
      expectWithin(bench.run(1000 * seconds - bench.ms).get("oven.temperature") - 20, response(seconds, 0.75), 0.01);
  });

  test("takes the mean of PWM", async () => {
    const bench = await rig({ oven: "oven" }, { "oven.heater": "Y0" }, "LD M8000 / PWM K250 K1000 Y0");
    expectWithin(bench.run(100_000).get("oven.temperature") - 20, response(100, 0.25), 0.01);
  });

  test("cools three times as fast with its door open, and a shorted relay overheats it", async () => {
    const bench = (await stopped({ oven: "oven, start: 220 °C" })).set({ "oven.door": 1 }).run(40_000);
    expectWithin(bench.get("oven.temperature") - 20, 200 / Math.E, 0.01);
    expect(bench.set({ "oven.door": 0, "oven.relayShorted": 1 }).run(300_000).messages).toMatch(
      /hotter than its limit/,
    );
  });

  test("a share is not compared with a plain number", async () => {
    const { twin } = await stopped({ tank: "tank", valve: "process-valve, on: tank, start: 60 %" });
    expect(twin.condition("valve.opening > 50 %").holds()).toBe(true);
    expect((await refusal(() => twin.condition("valve.opening > 50")))[0].message).toMatch(/such as %/);
  });
});
