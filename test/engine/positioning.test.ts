import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { plc } from "../support/twins.ts";

/** Seconds for a trapezoid, or for a triangle if the move is too short for its speed. */
function closedForm({ pulses, hertz, maximum, rampMs, bias }) {
  const slope = (maximum - bias) / (rampMs / 1000);
  const rampPulses = (hertz ** 2 - bias ** 2) / slope;
  if (pulses >= rampPulses) return (2 * (hertz - bias)) / slope + (pulses - rampPulses) / hertz;
  return (2 * (Math.sqrt(bias ** 2 + slope * pulses) - bias)) / slope;
}

async function drvi({ pulses, hertz, maximum, rampMs, bias }, sign = 1) {
  const bench = await plc(`LD M8000 / DDRVI K${sign * pulses} K${hertz} Y0 M5`, "FX1N");
  bench.set({ D8145: bias, "D8146:i32": maximum, D8148: rampMs }).watch("D8140:i32");
  return bench;
}

describe("DRVI", () => {
  test("gives exactly its pulses, in the time of the closed form", async () => {
    const moves = fc.record({
      pulses: fc.oneof(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 60_000 })),
      hertz: fc.integer({ min: 5000, max: 50_000 }),
      maximum: fc.integer({ min: 50_000, max: 100_000 }),
      rampMs: fc.integer({ min: 50, max: 2000 }),
      bias: fc.constantFrom(0, 300, 4000),
    });
    await fc.assert(
      fc.asyncProperty(moves, fc.constantFrom(1, -1), async (move, sign) => {
        const bench = await drvi(move, sign);
        const done = bench.until("M8029", 60_000);
        const { train, rises } = bench.twin.plc.outputs[0];
        expect([rises, bench.get("D8140:i32")]).toEqual([move.pulses, sign * move.pulses]);
        expect((train.runEnd - train.runStart) / 1e9).toBeCloseTo(closedForm(move), 8);
        // The instruction sees the end at its next execution, and the flag shows at the END after that.
        const late = done - train.runEnd / 1e6;
        expect(late).toBeGreaterThan(0);
        expect(late).toBeLessThan((2 * bench.twin.plc.lastScanLength) / 1e6);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test("5-160: its first pulse has the frequency of the manual's formula", async () => {
    const bench = await drvi({ pulses: 1000, hertz: 100_000, maximum: 100_000, rampMs: 200, bias: 0 });
    const edges = bench.edgesOf(0);
    bench.run(500);
    expect(edges).toHaveLength(2000);
    expect(1000 / (edges[2] - edges[0])).toBeCloseTo(500, 2);
  });

  test("holds its first pulse until the direction terminal has switched", async () => {
    const bench = await plc("LD M8000 / DRVI K10 K1000 Y0 Y4", "FX1N");
    const [pulse, direction] = [bench.edgesOf(0), bench.edgesOf(4)];
    bench.run(5);
    expect(pulse[0]).toBeGreaterThan(direction[0]);
  });

  test("says so when it cannot run at the speed that it is given", async () => {
    const fast = (await drvi({ pulses: 9000, hertz: 90_000, maximum: 50_000, rampMs: 100, bias: 0 })).run(100);
    expect(fast.twin.plc.outputs[0].train.hertzAt(fast.twin.time + 2e7)).toBe(50_000);
    expect(fast.messages).toMatch(/50000 Hz as its speed, not 90000/);
    const slow = (await drvi({ pulses: 9000, hertz: 100, maximum: 100_000, rampMs: 100, bias: 0 })).run(5);
    expect(slow.messages).toMatch(/707 Hz as its speed, not 100/);
  });
});

test("a minute at 100 kHz is exact", async () => {
  const bench = await plc("LD M8000 / DPLSY K100000 K6000000 Y0", "FX1N");
  const line = bench.twin.plc.outputs[0];
  bench.run(1).twin.runUntil(line.train.runStart + 30e9 - 1);
  expect(line.rises).toBe(3_000_000);
  bench.until("M8029", 31_000);
  expect([line.rises, bench.get("D8140:i32"), line.train.runEnd - line.train.runStart]).toEqual([
    6_000_000, 6_000_000, 60e9,
  ]);
});

test("ZRN with M8140 gives a clear pulse of 20 ms and up to a scan", async () => {
  const bench = await plc("LD M8000 / OUT M8140 / ZRN K5000 K1000 X0 Y1", "FX1N");
  const clear = bench.edgesOf(3);
  bench.set({ X0: 1 }).run(50).set({ X0: 0 }).run(100);
  expect(clear).toHaveLength(2);
  expect(clear[0]).toBeCloseTo(50 + 10 + 0.2, 6);
  expect(clear[1] - clear[0]).toBeGreaterThanOrEqual(20);
  expect(clear[1] - clear[0]).toBeLessThan(20.6);
});

test("however its drives come and go, the register, the count and the edges agree", async () => {
  const program = `LD M0 / DRVI D0 K30000 Y0 M9 / LD M1 / PLSY D1 K300 Y0 / LD M2 / PLSV D1 Y0 M9 / LD M3 / OUT M8145`;
  const actions = fc.array(
    fc.tuple(fc.constantFrom("M0", "M1", "M2", "M3", "D1"), fc.nat(20_000), fc.integer({ min: 1, max: 300 })),
    { maxLength: 25 },
  );
  await fc.assert(
    fc.asyncProperty(actions, async (script) => {
      const bench = (await plc(program, "FX1N")).set({ D0: 700, D1: 9000 });
      const edges = bench.edgesOf(0);
      for (const [name, value, tenths] of script)
        bench.set({ [name]: name === "D1" ? value : value % 2 }).run(tenths / 10);
      bench.set({ M0: 0, M1: 0, M2: 0 }).run(100);
      expect([bench.get("D8140:i32"), bench.twin.plc.outputs[0].rises]).toEqual([edges.length / 2, edges.length / 2]);
      expect(bench.get("M8147")).toBe(0);
    }),
    { seed: 2, numRuns: 150 },
  );
});
