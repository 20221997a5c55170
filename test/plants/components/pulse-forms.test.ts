import { describe, expect, test } from "vitest";
import { loadTrialRunner } from "../../../adapters/twin-files/tune-file.ts";
import { MoveLog } from "../../../plants/components/moves/move-log.ts";
import { findBest } from "../../../plants/studies/tuning/find-best.ts";
import { expectWithin, lines, MS, readerOf, refusal, rig } from "../../support/twins.ts";

// Each drive takes 2000 pulses for a turn of 10 mm, which is 200 pulses a millimetre.
const DRIVES = ["servo-amplifier, pulsesPerRevolution: 2000", "stepper-drive, microsteps: 10"];
const SLIDE = "linear-axis, lead: 10 mm, load: 1 kg, start: 100 mm";
const STRAIGHT = { "amp.cw": "Y0", "amp.ccw": "Y1" };
const STEERED = { "amp.cw": "Y0 and not Y4", "amp.ccw": "Y0 and Y4" };
const TWO_OUTPUTS = "LD M0 / PLSY K2000 K1000 Y0 / LD M1 / PLSY K1000 K400 Y1";
const ONE_OUTPUT =
  "LD M1 / OUT Y4 / OUT T200 K1 / LD M0 / MOV K2000 D0 / MOV K1000 D1 / LD M1 / MOV K1000 D0 / MOV K400 D1 / LD M0 / OR T200 / PLSY D0 D1 Y0";

const axis = (drive, form, wiring, program, more = {}) =>
  rig({ amp: `${drive}, drives: slide, pulseInput: ${form}`, slide: SLIDE, ...more }, wiring, program);

const thereAndBack = (bench) => bench.set({ M0: 1 }).run(900).set({ M0: 0 }).run(10).set({ M1: 1 }).run(900);

describe.each(DRIVES)("%s", (drive) => {
  test.each([
    ["two outputs", STRAIGHT, TWO_OUTPUTS],
    ["one steered output", STEERED, ONE_OUTPUT],
  ])("follows CW/CCW from %s, and measures each move", async (_, wiring, program) => {
    const bench = await axis(drive, "cw-ccw", wiring, program);
    const log = new MoveLog(bench.twin.axes);
    thereAndBack(bench);
    expect([bench.get("amp.pulses"), bench.messages]).toEqual([600, ""]);
    expect(bench.get("slide.position")).toBeCloseTo(103, 3);
    const move = (pulses, ms) => ({
      ...{ commandedPulses: pulses, receivedPulses: pulses, settled: true, step: expect.any(Number) },
      ...{ moveTime: expect.closeTo(ms, 3), finalError: expect.closeTo(0, 3) },
    });
    expect(log.moves).toMatchObject([move(1000, 500), move(-400, 400)]);
  });

  test("loses the CW/CCW pulses of a broken wire, and shows them as commanded", async () => {
    const bench = (await axis(drive, "cw-ccw", STRAIGHT, TWO_OUTPUTS)).set({ M1: 1 });
    bench.until("amp.pulses <= -100");
    const before = bench.get("amp.pulses");
    bench.set({ "amp.pulseWireBroken": 1 }).run(100).set({ "amp.pulseWireBroken": 0 }).run(600);
    expect(before).toBeLessThanOrEqual(-100);
    expect([bench.get("amp.commandedPulses"), bench.get("amp.receivedPulses")]).toEqual([-400, -300]);
  });

  test.each([1, 2, 4])("follows a handwheel times %i, there and back", async (times) => {
    const wiring = { "amp.phaseA": "wheel.a", "amp.phaseB": "wheel.b" };
    const bench = await axis(drive, `a-b, multiplier: ${times}`, wiring, "END", { wheel: "handwheel, rate: 200 Hz" });
    bench.set({ "wheel.clicks": 50 }).run(700);
    expect([bench.get("amp.pulses"), bench.get("amp.commandedPulses")]).toEqual([50 * times, 50 * times]);
    bench.set({ "wheel.clicks": -30 }).run(900);
    const wanted = { "amp.pulses": -30 * times, "amp.commandedPulses": -80 * times, "amp.moves": 2, "amp.settled": 1 };
    expect([bench.like(wanted), bench.messages]).toEqual([wanted, ""]);
    expect(bench.get("slide.position")).toBeCloseTo(100 - (30 * times) / 200, 3);
  });

  test.each([
    ["another amplifier", "master"],
    ["an encoder", "disc"],
  ])("follows the phases of %s", async (_, source) => {
    const more = {
      master: "servo-amplifier, drives: lead, pulsesPerRevolution: 1000, outputPulses: 500",
      lead: SLIDE,
      disc: "encoder, on: lead, circumference: 10 mm, pulsesPerRevolution: 500",
    };
    const wiring = {
      "master.pulse": "Y0",
      "master.direction": "Y4",
      "amp.phaseA": `${source}.a`,
      "amp.phaseB": `${source}.b`,
    };
    const bench = (await axis(drive, "a-b", wiring, "LD M8000 / DRVI K-2000 K4000 Y0 Y4", more)).run(1200);
    // Two turns of 500 cycles. The master comes to rest on an edge, so the last count may be either side of it.
    expect(Math.abs(bench.get("amp.pulses") + 4000)).toBeLessThanOrEqual(1);
    expect(bench.get("slide.position")).toBeCloseTo(100 + bench.get("amp.pulses") / 200, 3);
    expect(bench.messages).toBe("");
  });
});

const [SERVO, STEPPER] = DRIVES;

test("CW/CCW that is wired straight takes no more instants at 100 kHz than at 1 kHz", async () => {
  const instantsAt = async (hertz) => {
    const drive = "servo-amplifier, pulsesPerRevolution: 100000, inPositionPulses: 100000";
    const { twin, get } = await axis(drive, "cw-ccw", STRAIGHT, `LD M8000 / DPLSY K${hertz} K${hertz / 10} Y1`);
    let instants = 0;
    twin.runUntil(200 * MS, () => ++instants < 0);
    expect(get("amp.pulses")).toBe(-hertz / 10);
    return instants;
  };
  expect(await instantsAt(100_000)).toBeLessThan((await instantsAt(1000)) + 10);
});

test.each([STRAIGHT, { "amp.cw": "Y0 and on", "amp.ccw": "Y1" }, { "amp.cw": "Y0 and on", "amp.ccw": "Y1 and on" }])(
  "CW and CCW at once on %j are both counted, with a warning",
  async (wiring) => {
    const bench = (await axis(SERVO, "cw-ccw", wiring, TWO_OUTPUTS)).set({ M0: 1 }).run(100).set({ M1: 1 }).run(900);
    expect(bench.get("amp.pulses")).toBe(600);
    expect(bench.messages).toMatch(/cw and ccw had pulses at the same time/);
  },
);

test("two outputs make phases, and a change of both at once is not counted", async () => {
  const bench = await axis(SERVO, "a-b", { "amp.phaseA": "Y2", "amp.phaseB": "Y3" }, "LD M0 / OUT Y2 / LD M1 / OUT Y3");
  const countAfter = (levels) => bench.set({ M0: levels[0], M1: levels[1] }).run(20).get("amp.pulses");
  expect(["10", "11", "01", "00", "01", "00"].map(countAfter)).toEqual([1, 2, 3, 4, 3, 4]);
  expect(bench.messages).toBe("");
  expect(["11", "00", "10"].map(countAfter)).toEqual([4, 4, 5]);
  expect(bench.messages).toMatch(/changed at the same time/);
});

test.each([1, 2, 4])("a phase that trembles gains nothing, times %i", async (times) => {
  const bench = await axis(SERVO, `a-b, multiplier: ${times}`, {}, "END");
  bench.run(1).pulse("amp.phaseA", 5).pulse("amp.phaseB", 5).set({ "amp.phaseA": 1 }).run(1).pulse("amp.phaseB", 5);
  expect(bench.set({ "amp.phaseA": 0 }).get("amp.pulses")).toBe(0);
});

test.each([
  ["pulse-sign", { "amp.cw": "Y0" }, /cw is wired, but pulse-sign does not use it. Write pulseInput: cw-ccw/],
  ["cw-ccw", { "amp.direction": "Y4" }, /direction is wired, but cw-ccw .* or use cw and ccw/],
  ["a-b", { "amp.pulse": "Y0" }, /pulse is wired, but a-b .* or use phaseA and phaseB/],
  ["cw-ccw, multiplier: 2", {}, /Only A\/B pulses are multiplied/],
  ["a-b, multiplier: 3", {}, /Use 1, 2 or 4/],
])("%s with %j is refused", async (form, wiring, message) => {
  expect((await refusal(() => axis(STEPPER, form, wiring, "END")))[0].message).toMatch(message);
});

describe("advice on CW/CCW", () => {
  const THIRDS = "LD M8002 / DDIV K1001 K3 D10 / LD M0 / PLSY K4000 D10 Y0";
  const movesOf = (bench, settings) => {
    for (const each of settings)
      bench
        .set({ M0: 0, M1: 0, M2: each.M2 ?? 0 })
        .run(20)
        .set(each)
        .run(400);
    return bench.messages;
  };
  const times = (count, ...settings) => Array(count).fill(settings).flat();

  test.each([
    [STRAIGHT, `${THIRDS} / LD M1 / PLSY K4000 D10 Y1`, { M1: 1 }],
    [STEERED, `${THIRDS} / LD M2 / OUT Y4`, { M0: 1, M2: 1 }],
  ])("on %j, rounding adds up one way, and not there and back", async (wiring, program, back) => {
    expect(movesOf(await axis(SERVO, "cw-ccw", wiring, program), times(4, back))).toMatch(
      /After 3 moves .* off by 2 pulses/,
    );
    expect(movesOf(await axis(SERVO, "cw-ccw", wiring, program), times(3, { M0: 1 }, back))).toBe("");
  });

  test("pulses that begin before a relay has steered them go the wrong way", async () => {
    const wiring = { "k.coil": "Y4", "amp.cw": "Y0 and k.no", "amp.ccw": "Y0 and k.nc" };
    const program = "LD M8002 / MOV K1000 D8145 / LD M8000 / DRVI K300 K1000 Y0 Y4";
    const bench = (await axis(SERVO, "cw-ccw", wiring, program, { k: "control-relay, pickUp: 10.7 ms" })).run(500);
    // nc opens after 9.7 ms, and no closes after 10.7 ms. So ten pulses go back, and one is lost between the contacts.
    expect(bench.messages).toMatch(/changed over between cw and ccw of amp .* so 10 pulses went the wrong way/);
    expect([bench.get("amp.commandedPulses"), bench.get("amp.receivedPulses")]).toEqual([300, 289 - 10]);
  });

  test("the way back on M8029 is too early", async () => {
    const program = "LD M0 / ANI M1 / PLSY K9000 K900 Y0 / LD M8029 / SET M1 / LD M1 / PLSY K9000 K900 Y1";
    const bench = (await axis(SERVO, "cw-ccw", STRAIGHT, program)).set({ M0: 1 }).run(500);
    expect(bench.messages).toMatch(/^The move of step \d+ began [\d.]+ ms after the last pulse of PLSY[^\n]*$/);
  });
});

test("tune finds the shortest ramp of a stepper on CCW", async () => {
  const files = {
    "m.twin.yaml": `version: 1
plc: { model: FX1N, program: p.il }
components:
  amp: { type: ${STEPPER}, pulseInput: cw-ccw, drives: slide, motorInertia: 0.5 kgcm2, pullOut: [[0 rpm, 0.2 Nm]] }
  slide: { type: linear-axis, lead: 10 mm, load: 100 kg, driveInertia: 4 kgcm2, friction: 0 N, start: 300 mm }
wiring: ${JSON.stringify(STRAIGHT)}`,
    "p.il": lines(
      "LD M8002 / DMOV K20000 D8146 / MOV K900 D8148 / LD M0 / DDRVI K20000 K20000 Y1 Y4 / LD M8029 / OUT M1",
    ),
    "m.tune.yaml": `version: 1\ntwin: m.twin.yaml\nsteps: [{ set: { M0: 1 } }, { until: M1, within: 9 s }]
vary: { D8148: { from: 50, to: 1000 } }\nlimits: [amp.finalError < 0.01 mm]`,
  };
  const runner = await loadTrialRunner(readerOf(files), "m.tune.yaml");
  const { best } = await findBest(runner, (jobs) => Promise.all(jobs.map((job) => runner.work(job))));
  // Inertia times ten turns a second, over the torque.
  expectWithin(best.values[0], (1000 * (4.5e-4 + 100 * (0.01 / 2 / Math.PI) ** 2) * 20 * Math.PI) / 0.2, 0.05);
});
