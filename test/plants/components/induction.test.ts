import { describe, expect, test } from "vitest";
import { expectWithin, refusal, rig } from "../../support/twins.ts";

/** 0.4 kW at 1400 rpm. */
const RATED_TORQUE = 400 / ((1400 / 60) * 2 * Math.PI);
const table = (friction) => `rotary-table, gear: 10, inertia: 1 kgm2, friction: ${10 * friction} Nm`;
const INERTIA = 0.001 + 1 / 100;

describe("on contactors", () => {
  const started = async (friction, motor = "") =>
    (await rig({ m: `induction-motor, drives: table, ${motor}`, table: table(friction) })).set({ "m.forward": 1 });

  test("it slips in proportion to its load, on either winding and either way", async () => {
    const bench = await started(RATED_TORQUE / 2);
    expectWithin(bench.run(2000).get("m.speed"), 1450, 1e-4);
    expectWithin(bench.set({ "m.slow": 1 }).run(2000).get("m.speed"), 700, 1e-4);
    expectWithin(bench.set({ "m.forward": 0, "m.reverse": 1 }).run(2000).get("m.speed"), -700, 1e-4);
  });

  test("it starts with its starting torque and six times its current", async () => {
    const bench = (await started(0)).run(10);
    expectWithin((bench.get("m.speed") / 60) * 2 * Math.PI, ((2 * RATED_TORQUE) / INERTIA) * 0.011, 0.02);
    expect(bench.get("m.current")).toBeCloseTo(6.6, 9);
  });

  test("it coasts for its momentum over its friction, and less with a brake", async () => {
    for (const [brake, delay] of [
      [0, 0],
      [4, 0.03],
    ]) {
      const bench = (await started(1, `brakeTorque: ${brake} Nm`)).run(3000);
      const momentum = (bench.get("m.speed") / 60) * 2 * Math.PI * INERTIA;
      const seconds = (bench.set({ "m.forward": 0 }).until("m.speed = 0") - 3000) / 1000;
      expectWithin(seconds, delay + (momentum - delay) / (1 + brake), 0.01);
    }
  });

  test("reversing with no pause blows its fuses, since a contactor can drop out slower than the other picks up", async () => {
    const bench = await rig(
      { m: "induction-motor, drives: table", table: table(1), k1: "contactor, dropOut: 20 ms", k2: "contactor" },
      { "k1.coil": "Y0", "k2.coil": "Y1", "m.forward": "k1.contact", "m.reverse": "k2.contact" },
      "LDI M0 / OUT Y0 / LD M0 / OUT Y1",
    );
    expect(["m.shorted", "m.speed"].map(bench.run(500).set({ M0: 1 }).run(5000).get)).toEqual([1, 0]);
    expect(bench.messages).toMatch(/closed together/);
  });

  test("a locked rotor trips its relay in 8 s", async () => {
    expectWithin((await started(0)).set({ "table.jammed": 1 }).until("m.overload"), 8000, 0.01);
  });

  test("a speed that no motor has is refused", async () => {
    expect((await refusal(() => started(0, "ratedSpeed: 1500 rpm")))[0].message).toMatch(/such as 1400 rpm/);
  });
});

const fed = (inverter, wiring = {}, program = "END", friction = 0.1) =>
  rig(
    { inv: `inverter, motor: m, ${inverter}`, m: "induction-motor, drives: table", table: table(friction) },
    wiring,
    program,
    "FX2N",
  );

describe("on an inverter's terminals", () => {
  test("it ramps by its times to the selected speed", async () => {
    const bench = (await fed("acceleration: 2 s, deceleration: 4 s")).set({ "inv.forward": 1, "inv.middle": 1 });
    expectWithin(bench.until("inv.frequency = 30 Hz"), 1200, 0.002);
    expectWithin(bench.run(1000).get("m.speed"), 900 - (100 * 0.1) / RATED_TORQUE, 1e-4);
    const stopped = bench.set({ "inv.forward": 0 }).ms;
    expectWithin(bench.until("not inv.running") - stopped, 2400, 0.002);
  });

  test.each([
    ["4 V", 20],
    ["16 mA", 37.5],
  ])("a reference of %s gives %f Hz", async (reference, hertz) => {
    const bench = (await fed("acceleration: 1 s")).set({ "inv.reverse": 1, "inv.reference": reference }).run(3000);
    expect([bench.get("inv.frequency"), bench.get("inv.upToFrequency")]).toEqual([expect.closeTo(-hertz, 6), 1]);
  });

  test("PWM gives the frequency of its duty", async () => {
    const bench = await fed("acceleration: 1 s", { "inv.reference": "Y0" }, "LD M8000 / PWM K3 K10 Y0");
    expectWithin(bench.set({ "inv.forward": 1 }).run(3000).get("inv.frequency"), 15, 0.04);
  });

  test("too short a ramp is stretched to what 150 % of the current can do", async () => {
    const bench = (await fed("acceleration: 0.1 s", {}, "END", 0)).set({ "inv.forward": 1, "inv.high": 1 });
    const torque = RATED_TORQUE * Math.sqrt((1.5 ** 2 - 0.25) / 0.75);
    expectWithin(bench.until("m.speed > 1200 rpm") / 1000, (INERTIA * 20 * 2 * Math.PI) / torque, 0.1);
    expect(bench.get("inv.alarm")).toBe(0);
  });

  test("a jam at speed trips it until a reset", async () => {
    const bench = (await fed("acceleration: 1 s")).set({ "inv.forward": 1, "inv.high": 1 }).run(2000);
    expect(bench.set({ "table.jammed": 1 }).run(10).set({ "table.jammed": 0 }).run(500).get("inv.alarm")).toBe(1);
    expect(bench.messages).toMatch(/Overcurrent/);
    expect(bench.pulse("inv.reset").run(2000).get("inv.frequency")).toBe(50);
  });

  test("its motor takes no contactor", async () => {
    expect((await refusal(() => fed("", { "m.forward": "Y0" })))[0].message).toMatch(/An inverter feeds this motor/);
  });
});

describe("on an inverter's link", () => {
  /** Makes each exchange in turn. */
  const talking = (exchanges, inverter = "") => {
    const rungs = exchanges.map(
      (operands, at) => `LD= D99 K${at} / EXTR ${operands} / AND M8029 / SET M${at} / LD M${at} / INCP D99`,
    );
    return fed(`plc: plc, station: 6, ${inverter}`, {}, rungs.join(" / "));
  };
  const LINK = "K11 K6 HFB H0";

  test("5-211: it takes its mode, parameters, frequency and run command, and shows its status", async () => {
    const bench = await talking([LINK, "K13 K6 K7 K10", "K12 K6 K7 D0", "K11 K6 HED K4000", "K11 K6 HFA H4"]);
    bench.until("inv.running");
    const start = bench.ms;
    expectWithin(bench.until("inv.frequency = -40 Hz") - start, 800, 0.005);
    expect(["D0", "M8157"].map(bench.get)).toEqual([10, 0]);
  });

  test("its monitors are in hundredths of a hertz and of an ampere", async () => {
    const program = "LD M8000 / EXTR K10 K6 H6F D0 / EXTR K10 K6 H70 D1 / EXTR K10 K6 H7A D2";
    const bench = await fed("plc: plc, station: 6, acceleration: 2 s", {}, program, RATED_TORQUE);
    // RUN, forward, up to frequency and frequency detected.
    expect(["D0", "D1", "D2"].map(bench.set({ "inv.forward": 1, "inv.high": 1 }).run(4000).get)).toEqual([
      5000, 110, 0b100_1011,
    ]);
  });

  test.each([
    [["K11 K6 HFA H2"], "", 0x10a],
    [[LINK, "K11 K6 HED K1000", "K11 K6 HFA H2", "K13 K6 K7 K10"], "", 0x10a],
    [["K10 K6 H72 D0"], "", 0x10b],
    [[LINK, "K11 K6 HED HFFFF"], "", 0x10c],
    [["K10 K5 H6F D0"], "", 1],
    [["K10 K6 H6F D0"], "format: 19200 7E1", 1],
  ])("5-210: %j %s ends in D8156 as %i", async (exchanges, inverter, code) => {
    expect((await talking(exchanges, inverter)).run(1500).get("D8156")).toBe(code);
  });

  test("5-196: it runs on when the PLC stops, until its link's time is up", async () => {
    const bench = await talking([LINK, "K11 K6 HED K1000", "K11 K6 HFA H2"], "linkTimeout: 3 s");
    const last = bench.until("inv.running");
    expect(bench.set({ "plc.run": 0 }).run(2500).get("inv.frequency")).toBe(10);
    expectWithin(bench.until("inv.alarm") - last, 3000, 0.002);
  });

  test("a parameter that has no effect is named", async () => {
    const bench = (await talking([LINK, "K13 K6 K109 K55", "K12 K6 K109 D0"])).run(1000);
    expect([bench.get("D0"), bench.messages]).toEqual([55, expect.stringMatching(/Pr. 109 is only stored/)]);
  });
});
