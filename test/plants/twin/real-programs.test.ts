import { describe, expect, test } from "vitest";
import { fromFile, inProject, lacksReferences, realProgram } from "../../support/twins.ts";

describe.skipIf(lacksReferences)("programs that others wrote", () => {
  test("the FX1S table homes on the dog, and moves to 250", async () => {
    const bench = await fromFile(inProject("test/fixtures/xy-table.twin.yaml"));
    bench.run(100).set({ M0: 1 }).until("M20");
    const [home, homePulses] = ["slide.position", "amp.pulses"].map(bench.run(1000).get);
    // It backs off the dog's far end at 1000 Hz, or 6.25 mm/s. The lag of the loop, the sensor and the filter carry it on.
    expect(home).toBeCloseTo(35 + 6.25 * (1 / 35 + 0.0002 + 0.01), 1.7);
    expect(bench.get("D8140:i32")).toBe(0);

    bench.set({ "D32:i32": 250, M6: 1 }).run(4000);
    expect(["D8140:i32", "D0", "M16", "M8067"].map(bench.get)).toEqual([40_000, 250, 0, 0]);
    // Y002 follows at END, about 1 ms after the first pulse, and the second pulse comes sqrt(2 / 1e6) = 1.41 ms after it.
    expect(bench.get("amp.pulses") - homePulses).toBe(40_000 - 2);
    expect(bench.get("slide.position")).toBeCloseTo(80 + bench.get("amp.pulses") / 160, 6);
    expect(bench.twin.diagnostics).toMatchObject([
      { message: expect.stringMatching(/5000 Hz in 5 ms, not in the 100 ms/) },
      { message: expect.stringMatching(/1 pulse went the wrong way/) },
    ]);
  });

  test("without its settings it divides by zero on every scan, and runs on", async () => {
    const { twin } = (await fromFile(realProgram("axis-machines/YKHMI-Fx1s-XY-v1.0.gxw"))).run(100);
    expect(twin.state).toBe("RUN");
    expect(twin.diagnostics.map(({ step, code }) => [step, code])).toEqual([
      [348, 6706],
      [361, 6706],
    ]);
  });

  test("the FX2N axis gives the pulses that it is set to", async () => {
    const bench = await fromFile(realProgram("axis-machines/fx2N_may1truc_v1.0.gxw"));
    bench.set({ "D600:i32": 100, D8030: 50, "D604:i32": 1234 }).run(20).set({ X1: 1 }).run(400);
    expect(bench.get("D8140:i32")).toBe(1234);
    expect(bench.messages).toMatch(/D8030 is reserved on the FX2N/);
  });

  test("the four lights go on and off with their inputs", async () => {
    const bench = await fromFile(realProgram("four-lights/4LightsSeqLDv2.gxw"));
    const lights = () => ["Y0", "Y1", "Y2", "Y3"].map(bench.run(30).get);
    bench.set({ X0: 1 });
    expect(lights()).toEqual([1, 1, 1, 1]);
    bench.set({ X0: 0, X1: 1 });
    expect(lights()).toEqual([0, 0, 0, 0]);
  });
});
