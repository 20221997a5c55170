import { describe, expect, test } from "vitest";
import { machine } from "../../support/twins.ts";

/** 100 pulses a millimetre. */
const axis = ({ amp = "", slide = "", more = "", wiring = "" } = {}) => `
components:
  amp: { type: servo-amplifier, drives: slide, pulsesPerRevolution: 1000, ${amp} }
  slide: { type: linear-axis, stroke: 600 mm, lead: 10 mm, start: 100 mm, ${slide} }
  ${more}
wiring: { amp.pulse: Y0, amp.direction: Y4, ${wiring} }`;

const move = (pulses, hertz = 20_000) => `LD M8000 / DDRVI K${pulses} K${hertz} Y0 Y4`;

describe("the position loop", () => {
  test.each([20, 35, 120])("lags by speed over gain, at a gain of %i", async (gain) => {
    const bench = (await machine(axis({ amp: `positionGain: ${gain} 1/s` }), move(40_000))).run(1500);
    expect(Math.abs(bench.get("amp.droop") - 20_000 / gain)).toBeLessThan(1.5);
    expect(bench.get("slide.speed")).toBeCloseTo(200, 0);
  });

  test("is not in position when M8029 comes, and then settles on the pulse", async () => {
    const bench = await machine(axis(), move(-5000));
    bench.until("M8029");
    expect(bench.get("amp.inPosition")).toBe(0);
    const [start, droop] = [bench.ms, Math.abs(bench.get("amp.droop"))];
    // From then on the droop decays by the gain, down to the window of 10 pulses.
    expect((bench.until("amp.inPosition") - start) / ((1000 * Math.log(droop / 10)) / 35)).toBeCloseTo(1, 1);
    expect(bench.run(1000).get("slide.position")).toBeCloseTo(50, 8);
    expect(bench.get("slide.speed")).toBe(0);
  });

  test("accelerates at no more than torque over inertia", async () => {
    const bench = await machine(
      axis({
        amp: "maxTorque: 0.1 Nm, motorInertia: 1 kgcm2",
        slide: "load: 40 kg, friction: 0 N, driveInertia: 0 kgcm2",
      }),
      "LD M8000 / DPLSV K30000 Y0 Y4",
    );
    const inertia = 1e-4 + 40 * (0.01 / (2 * Math.PI)) ** 2;
    const [early, late] = [bench.run(50).get("amp.speed"), bench.run(50).get("amp.speed")];
    expect((((late - early) / 60) * 2 * Math.PI) / 0.05).toBeCloseTo(0.1 / inertia, 3);
  });
});

describe("every pulse is accounted for", () => {
  const accounted = (bench) =>
    (bench.get("slide.position") - 100) * 100 + bench.get("amp.droop") + bench.get("amp.discarded");

  test("pulses that arrive without servo-on are lost, and reported", async () => {
    const bench = await machine(
      axis({ wiring: "amp.servoOn: Y5" }),
      `${move(10_000)} / OUT T200 K10 / LD T200 / OUT Y5`,
    );
    bench.run(1500);
    // Ready comes 100 + 20 ms and up to two scans after the start, by when 20 kHz less the ramp's 200 pulses have passed.
    expect(bench.get("amp.discarded")).toBeGreaterThan(2195);
    expect(bench.get("amp.discarded")).toBeLessThan(2240);
    expect([bench.get("amp.pulses"), accounted(bench)]).toEqual([10_000, expect.closeTo(10_000, 5)]);
    expect(bench.messages).toMatch(/not ready/);
  });

  test("a direction that comes at END costs two pulses for each one that was early", async () => {
    const bench = await machine(axis(), "LD M8000 / DPLSY K10000 K500 Y0 / OUT Y4");
    bench.run(1000);
    // 0.7 + 450 + 200 - 5 µs pass between the first pulse and the direction: 7 pulses of 100 µs.
    expect([bench.get("amp.pulses"), bench.get("slide.position")]).toEqual([500 - 14, expect.closeTo(104.86, 6)]);
    expect(bench.messages).toMatch(/7 pulses went the wrong way/);
  });

  test("a pulse wire through a contact counts edge by edge, to the same result", async () => {
    const gated = axis({ more: "gate: { type: emergency-stop }" }).replace(
      "amp.pulse: Y0",
      "amp.pulse: Y0 and gate.contact",
    );
    expect((await machine(gated, move(7777))).run(1500).get("slide.position")).toBeCloseTo(177.77, 6);
  });

  test("an ordinary coil can pulse it too", async () => {
    const bench = await machine(axis(), "LD M8000 / OUT Y4 / LD M8011 / OUT Y0");
    expect(bench.run(999).get("amp.pulses")).toBe(100);
  });

  test("clear throws the droop away", async () => {
    const bench = await machine(axis({ wiring: "amp.clear: Y2" }), `${move(4000)} / LD M8029 / OUT Y2`);
    bench.run(1500);
    expect(bench.get("amp.discarded")).toBeGreaterThan(100);
    expect(accounted(bench)).toBeCloseTo(4000, 5);
  });
});

describe("the amplifier's states", () => {
  test("a hard stop raises the excess error alarm, which reset clears", async () => {
    const bench = await machine(axis({ wiring: "amp.reset: Y5" }), `${move(-20_000)} / LD M0 / OUT Y5`);
    bench.until("amp.alarm");
    // 10,000 pulses to the stop, and three turns of droop; the alarm comes within a step of 20 pulses and the output's delay.
    expect(-bench.get("amp.pulses") - 13_000).toBeGreaterThan(0);
    expect(-bench.get("amp.pulses") - 13_000).toBeLessThan(25);
    expect(["slide.position", "amp.ready"].map(bench.run(1000).get)).toEqual([0, 0]);
    expect(bench.messages).toMatch(/reverse hard stop.*\n.*Excess error/);
    expect(["amp.alarm", "amp.ready"].map(bench.set({ M0: 1 }).run(30).get)).toEqual([0, 1]);
  });

  test("losing power clears an alarm, but not a fault that is still there", async () => {
    const bench = await machine(axis({ more: "estop: { type: emergency-stop }", wiring: "amp.power: estop.contact" }));
    const cycle = () => bench.set({ "estop.pressed": 1 }).run(5).set({ "estop.pressed": 0 }).run(30).get("amp.alarm");
    expect(bench.run(1).set({ "amp.tripped": 1 }).run(1).get("amp.alarm")).toBe(1);
    expect(cycle()).toBe(1);
    expect(bench.set({ "amp.tripped": 0 }).run(1).get("amp.alarm")).toBe(1);
    expect([cycle(), bench.get("amp.ready")]).toEqual([0, 1]);
  });
});

describe("switches on the axis", () => {
  test("a dog far shorter than one step of travel gives both edges, at their own times", async () => {
    const dog = "dog: { type: proximity-sensor, on: slide, from: 300 mm, to: 300.05 mm, response: 0 ms }";
    const bench = await machine(axis({ more: dog }), move(40_000));
    const on = bench.until("dog.output");
    expect(bench.get("slide.position")).toBeCloseTo(300, 5);
    expect(bench.until("not dog.output") - on).toBeCloseTo((0.05 / 200) * 1000, 2);
  });

  test("a limit switch lets go only past its hysteresis", async () => {
    const limit = "limit: { type: limit-switch, on: slide, below: 110 mm, hysteresis: 2 mm, response: 0 ms }";
    const bench = await machine(axis({ more: limit }), move(5000));
    expect(bench.get("limit.output")).toBe(0);
    bench.until("limit.output");
    expect(bench.get("slide.position")).toBeCloseTo(112, 5);
  });
});
