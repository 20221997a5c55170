import { describe, expect, test } from "vitest";
import { plc } from "../support/twins.ts";

const scanMicroseconds = async (program, model) => (await plc(program, model)).scan(2).twin.plc.lastScanLength / 1000;

describe("a scan takes the sum of chapter 7's times", () => {
  test.each([
    ["END", "FX1S", 450],
    ["END", "FX2NC", 508],
    ["LD M0 / AND M1 / SET Y0", "FX1N", 450 + 0.7 + 0.65 + 0.85],
    ["LDP M0 / ANDP M1 / PLS M2", "FX2N", 508 + 43.2 + 37.4 + 0.32],
    ["LD M8000 / MOV K1 D0 / DDIV K9 K3 D2", "FX1N", 450 + 0.7 + 19 + 63.5],
    ["LD M8001 / MOV K1 D0 / DDIV K9 K3 D2", "FX1N", 450 + 0.7 + 2.5 + 4.5],
    ["LD M8000 / ADDP K1 K1 D0", "FX2N", 508 + 0.08 + 6.4],
    ["LD M8000 / BMOV D0 D100 K10", "FX1N", 450 + 0.7 + 78 + 22 * 10],
    ["LD M8000 / ZRST M0 M99", "FX2N", 508 + 0.08 + 89.2 + 9.4 * 100],
    ["FOR K10 / NEXT", "FX2N", 508 + 27.6 + 5.2 * 10],
    ["LD M8000 / CJ P0 / MUL K1 K1 D0 / P0", "FX2N", 508 + 0.08 + 29 + 0.08],
    ["STL S1 / STL S2 / MUL K1 K1 D0 / RET", "FX2N", 508 + 27.3 + 12.6 * 2 + 21.6],
    [Array(1000).fill("LD M0 / SET Y0").join(" / "), "FX1N", 450 + 1000 * (0.7 + 0.85)],
  ])("%#: on the %s", async (program, model, expected) => {
    expect(await scanMicroseconds(program, model)).toBeCloseTo(expected, 6);
  });

  test("D8010 to D8012 show it in tenths of a millisecond", async () => {
    const bench = await plc("LD M8003 / CJ P63 / FOR K1000 / NEXT");
    bench.watch("D8010", "D8011", "D8012");
    bench.scan(3);
    expect(["D8010", "D8011", "D8012"].map(bench.get)).toEqual([5, 5, Math.round((508 + 6.4 + 27.6 + 5200) / 100)]);
  });
});

describe("outputs", () => {
  const scan = 0.45 + 0.0007 + 0.00085;

  test.each([
    ["FX1N-40MT", 0, 0.005],
    ["FX1N-40MT", 5, 0.2],
    ["FX1N-40MR", 5, 10],
  ])("on the %s, Y%i switches %f ms after END", async (model, output, delay) => {
    const bench = await plc(`LD M8000 / SET Y${output}`, model);
    const edges = bench.edgesOf(output);
    bench.run(20);
    expect(edges).toEqual([expect.closeTo(scan + delay, 6)]);
  });

  test("REF switches them in mid-scan", async () => {
    const bench = await plc("LD M8000 / SET Y5 / SET Y15 / REF Y0 K8 / FOR K1000 / NEXT");
    const [refreshed, other] = [bench.edgesOf(5), bench.edgesOf(13)];
    bench.run(10);
    expect(refreshed[0]).toBeLessThan(0.4);
    expect(other[0]).toBeGreaterThan(5.7);
  });

  test("6-10: M8034 turns the terminals off, and leaves the image", async () => {
    const bench = await plc("LD M8000 / OUT Y5");
    const terminal = bench.twin.plc.outputs[5];
    expect(bench.run(2).set({ M8034: 1 }).run(2).get("Y5")).toBe(1);
    expect(terminal.on).toBe(false);
    bench.set({ M8034: 0 }).run(2);
    expect(terminal.on).toBe(true);
  });
});

test("what a device holds in mid-scan is never shown", async () => {
  const bench = await plc("LD M8000 / MOV K1 D0 / PLSY K1000 K0 Y0 / MOV K2 D0");
  const seen = new Set();
  bench.watch("D0");
  for (let slice = 0; slice < 500; slice++) seen.add(bench.run(0.01).get("D0"));
  expect([...seen]).toEqual([0, 2]);
});

test("a loop that feeds the watchdog for ever still lets time pass", async () => {
  const { twin } = (await plc("P0 / LD M8000 / WDT / CJ P0")).run(1000);
  expect([twin.time, twin.state, twin.plc.scans]).toEqual([1e9, "RUN", 0]);
});
