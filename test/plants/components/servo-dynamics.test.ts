import { describe, expect, test } from "vitest";
import { expectWithin, refusal, rig } from "../../support/twins.ts";

const G = 9.81;
/** Of a 10 mm lead. */
const METRES_A_RADIAN = 0.01 / (2 * Math.PI);

/** 100 pulses a millimetre, from 300 mm. */
const axis = ({ amp = "", slide = "", wiring = {}, more = {}, program = "END" }) =>
  rig(
    {
      amp: `servo-amplifier, drives: slide, pulsesPerRevolution: 1000, ${amp}`,
      slide: `linear-axis, ${slide}`,
      ...more,
    },
    { "amp.pulse": "Y0", "amp.direction": "Y4", ...wiring },
    program,
  );
const move = (pulses, hertz = 20_000) => `LD M8000 / DDRVI K${pulses} K${hertz} Y0 Y4`;

/** The least and the most that a probe reads within a time. */
function extremes(bench, name, ms) {
  const values = Array.from({ length: ms }, () => bench.run(1).get(name));
  return [Math.min(...values), Math.max(...values)];
}

describe("the loops", () => {
  test.each([0, 50, 90])("with %i %% of feed-forward, the droop is the rest of speed over gain", async (share) => {
    const bench = await axis({ amp: `feedForward: ${share} %`, program: move(25_000) });
    expectWithin(bench.run(1000).get("amp.droop"), (20_000 / 35) * (1 - share / 100), 0.02);
  });

  test("an electronic gear of 8192/125 makes 2000 pulses a turn of a 17-bit encoder", async () => {
    const bench = await rig(
      { amp: "servo-amplifier, drives: slide, electronicGear: 8192/125", slide: "linear-axis" },
      { "amp.pulse": "Y0", "amp.direction": "Y4" },
      move(2000),
    );
    expect(bench.run(1500).get("slide.position")).toBeCloseTo(310, 6);
  });

  test("the gear is not given twice", async () => {
    expect((await refusal(() => axis({ amp: "electronicGear: 4" })))[0].message).toMatch(/only one of the two/);
  });

  test.each([
    ["speedGain: 20 rad/s", 20],
    // The load has 10 x 0.0253 + 0.3 kgcm2, which is four times this rotor's inertia.
    ["speedGain: 100 rad/s, motorInertia: 0.1383 kgcm2, inertiaRatio: 0", 20],
  ])("with %s, a step overshoots as a second-order system does", async (amp, bandwidth) => {
    const bench = await axis({
      amp: `positionGain: 20 1/s, ${amp}`,
      program: "LD M8000 / OUT Y4 / DPLSY K100000 K100 Y0",
    });
    const pulses = bench.run(2).get("amp.pulses");
    expect(pulses).not.toBe(0);
    const damping = Math.sqrt(bandwidth / 20) / 2;
    const [least, most] = extremes(bench, "slide.position", 1000);
    const overshoot = Math.max(most - 300, 300 - least) / Math.abs(bench.get("amp.pulses") / 100) - 1;
    expectWithin(overshoot, Math.exp((-Math.PI * damping) / Math.sqrt(1 - damping ** 2)), 0.05);
  });
});

describe("torque", () => {
  test.each([
    [0, 0],
    [90, -20 * G],
    [-90, 20 * G],
  ])("tilted by %i degrees, a limited start has what friction and gravity leave of it", async (tilt, weight) => {
    const bench = await axis({
      amp: "maxTorque: 0.5 Nm, excessError: 100 rev",
      slide: `load: 20 kg, friction: 40 N, tilt: ${tilt} deg`,
      program: "LD M8000 / DPLSV K70000 Y0 Y4",
    });
    const inertia = 0.97e-4 + 20 * METRES_A_RADIAN ** 2;
    const [early, late] = [bench.run(20).get("amp.speed"), bench.run(30).get("amp.speed")];
    expectWithin((((late - early) / 60) * 2 * Math.PI) / 0.03, (0.5 + (weight - 40) * METRES_A_RADIAN) / inertia, 0.02);
    expect(bench.get("amp.torque")).toBe(0.5);
  });

  test("twice the rated torque trips the overload alarm when the heat has risen by 1.15² / 4", async () => {
    const bench = await axis({ amp: "ratedTorque: 0.5 Nm, maxTorque: 1 Nm, thermalTime: 10 s", program: move(50) });
    const tripped = bench.set({ "slide.jammed": 1 }).until("amp.alarm");
    expectWithin(tripped / 1000, -10 * Math.log(1 - 1.15 ** 2 / 4), 0.02);
    expect(bench.messages).toMatch(/Overload alarm/);
  });
});

describe("a vertical axis", () => {
  const vertical = (amp, wiring = {}) => axis({ amp, wiring, slide: "tilt: 90 deg, load: 20 kg, friction: 20 N" });
  const net = (20 * G - 20) * METRES_A_RADIAN;

  test("is held while the amplifier is on", async () => {
    const bench = (await vertical("")).run(2000);
    expect(bench.get("slide.position")).toBe(300);
    expectWithin(bench.get("amp.torque"), net, 1e-6);
  });

  test("falls freely without power, held back by its inertia", async () => {
    const bench = (await vertical("dynamicBrake: 0 ms")).run(100).set({ "amp.power": 0 }).run(300);
    const acceleration = (net / (0.97e-4 + 20 * METRES_A_RADIAN ** 2)) * METRES_A_RADIAN * 1000;
    expectWithin(300 - bench.get("slide.position"), (acceleration * 0.3 ** 2) / 2, 0.01);
    expect([bench.run(1000).get("slide.position"), bench.messages]).toEqual([0, expect.stringMatching(/hard stop/)]);
  });

  test("sinks at a steady speed against the dynamic brake", async () => {
    const bench = (await vertical("")).run(100).set({ "amp.power": 0 }).run(500);
    expectWithin(bench.get("slide.speed"), (-net / (0.67e-4 / 0.01)) * METRES_A_RADIAN * 1000, 0.01);
  });

  test("drops only until its brake applies, and all the way once that is worn", async () => {
    const bench = (await vertical("brakeTorque: 1.3 Nm")).run(100).set({ "amp.power": 0 }).run(2000);
    // At most the steady 67 mm/s, for the brake's 30 ms and a few more.
    expect(300 - bench.get("slide.position")).toSatisfy((drop) => drop > 0.3 && drop < 2.2);
    expect(bench.set({ "amp.brakeWorn": 1 }).run(6000).get("slide.position")).toBe(0);
  });

  test("stays exactly where it is if the program applies the brake first", async () => {
    const bench = await vertical("brakeTorque: 1.3 Nm", { "amp.brakeRelease": "Y5" });
    expect(bench.run(100).set({ "amp.power": 0 }).run(1000).get("slide.position")).toBe(300);
  });

  test("falls without any motor", async () => {
    const bench = await rig({ slide: "linear-axis, tilt: 90 deg, friction: 0 N, driveInertia: 0 kgcm2" });
    expectWithin(-bench.run(200).get("slide.speed"), 1000 * G * 0.2, 0.01);
  });
});

describe("the mechanics", () => {
  test("backlash is lost at each reversal, and half of it at the first move", async () => {
    const program = "LD M0 / DDRVA D0 K2000 Y0 Y4";
    const bench = await axis({ slide: "backlash: 0.2 mm, friction: 100 N", program });
    const goTo = (pulses) =>
      bench.set({ M0: 0 }).run(10).set({ "D0:i32": pulses, M0: 1 }).run(1500).get("slide.position");
    expect([goTo(1000), goTo(500), goTo(1000)]).toEqual([309.9, 305.1, 309.9].map((mm) => expect.closeTo(mm, 4)));
    expect(bench.get("slide.speed")).toBe(0);
  });

  test("on a vertical axis, the weight keeps the backlash on one side", async () => {
    const bench = await axis({ slide: "backlash: 0.2 mm, tilt: 90 deg", program: move(-1000, 2000) });
    expect(["slide.position", "slide.speed"].map(bench.run(2000).get)).toEqual([expect.closeTo(289.9, 6), 0]);
  });

  test("a compliant load rings at its resonance, and dies down by its damping", async () => {
    const bench = await axis({ slide: "compliantLoad: 5 kg, resonance: 8 Hz, damping: 4 %", program: move(5000) });
    bench.until("M8029");
    bench.run(500).until("slide.sway < 0 mm");
    const first = bench.until("slide.sway > 0 mm");
    const [, peak] = extremes(bench, "slide.sway", 100);
    bench.run(5 * 125 - 130);
    expectWithin(bench.until("slide.sway > 0 mm") - first, 5 * 125, 0.01);
    expectWithin(extremes(bench, "slide.sway", 100)[1] / peak, Math.exp(-2 * Math.PI * 0.04 * 5), 0.03);
  });

  test("under a steady acceleration, it hangs back by that over the square of its frequency", async () => {
    const bench = await axis({
      slide: "compliantLoad: 5 kg, resonance: 8 Hz, damping: 70 %, start: 0 mm",
      program: `LD M8002 / MOV K2000 D8148 / ${move(59_000, 100_000)}`,
    });
    expectWithin(bench.run(800).get("slide.sway"), -500 / (2 * Math.PI * 8) ** 2, 0.02);
  });
});

describe("the encoder's outputs", () => {
  test("give their pulses for each turn, and one zero pulse", async () => {
    const wiring = { X0: "amp.a", X1: "amp.b", X2: "amp.z" };
    const bench = await axis({
      amp: "outputPulses: 500",
      wiring,
      program: `${move(-7500, 5000)} / OUT C251 K0 / OUT C237 K0`,
    });
    // It starts at the very beginning of a zero pulse, and leaves that backwards.
    expect(["CN251", "CN237"].map(bench.run(3000).get)).toEqual([-3750, 7]);
  });
});

describe("DABS", () => {
  const wiring = {
    X0: "amp.absBit0",
    X1: "amp.absBit1",
    X2: "amp.absReady",
    "amp.servoOn": "Y10",
    "amp.absMode": "Y11",
    "amp.absRequest": "Y12",
  };
  const program = "LD M8000 / DABS X0 Y10 D8140 / LD M8029 / OUT M0 / LD M1 / DDRVA K777 K5000 Y0 Y4";

  test.each([-10, 123_456_789])("reads %i, and the motor is ready only afterwards", async (position) => {
    const bench = await axis({ amp: `absolutePosition: ${position}`, wiring, program });
    bench.until("amp.ready");
    expect(["D8140:i32", "M0", "M8067"].map(bench.get)).toEqual([position, 1, 0]);
  });

  test("finds the position again after a power cut", async () => {
    const bench = await axis({ wiring, program });
    bench.until("amp.ready");
    bench.set({ M1: 1 }).run(1000).set({ "plc.power": 0, "amp.power": 0 }).run(100);
    expect(bench.get("D8140:i32")).toBe(0);
    expect(bench.set({ "plc.power": 1, "amp.power": 1 }).run(2000).get("D8140:i32")).toBe(777);
  });

  test("says so when nothing answers", async () => {
    expect((await rig({ lamp: "lamp" }, {}, program)).run(6000).messages).toMatch(/does not answer/);
  });
});
