import { describe, expect, test } from "vitest";
import { expectWithin, refusal, rig } from "../../support/twins.ts";

/** The rotor, the screw and 40 kg on a 20 mm lead. */
const INERTIA = 0.6e-4 + 40 * (0.02 / (2 * Math.PI)) ** 2;
const TORQUE = 0.4;

const stepper = ({ drive = `pullOut: [[0 rpm, ${TORQUE} Nm]]`, slide = "", pulse = "Y0", program }) =>
  rig(
    {
      step: `stepper-drive, drives: slide, ${drive}`,
      slide: `linear-axis, stroke: 5 m, start: 100 mm, lead: 20 mm, load: 40 kg, friction: 0 N, ${slide}`,
    },
    { "step.pulse": pulse, "step.direction": "Y4" },
    program,
  );

/** A move of 20 turns up to 10 turns a second, with a share of the acceleration that the torque allows. */
function moveAt(share, perTurn) {
  const hertzPerSecond = ((share * TORQUE) / INERTIA / (2 * Math.PI)) * perTurn;
  const top = 30 * perTurn;
  const ramp = Math.round((1000 * top) / hertzPerSecond);
  return `LD M8002 / DMOV K${top} D8146 / MOV K${ramp} D8148 / LD M8000 / DDRVI K${20 * perTurn} K${10 * perTurn} Y0 Y4`;
}

describe.each([
  [1, "Y0"],
  [8, "Y0"],
  [16, "Y0"],
  [8, "Y0 and on"],
])("with %i microsteps, from %s", (microsteps, pulse) => {
  const at = async (share) => {
    const drive = `pullOut: [[0 rpm, ${TORQUE} Nm]], microsteps: ${microsteps}`;
    return (await stepper({ drive, pulse, program: moveAt(share, 200 * microsteps) })).run(4000);
  };

  test("it keeps every step at 80 % of the acceleration that its torque allows", async () => {
    const bench = await at(0.8);
    expect([bench.get("step.lost"), bench.get("slide.position"), bench.messages]).toEqual([
      0,
      expect.closeTo(500, 6),
      "",
    ]);
  });

  test("it loses steps at 130 %, four full ones at a time, and each is accounted for", async () => {
    const bench = await at(1.3);
    const lost = bench.get("step.lost");
    expect([lost > 0, lost % (4 * microsteps)]).toEqual([true, 0]);
    expect(bench.get("slide.position")).toBeCloseTo(500 - (20 * lost) / 200 / microsteps, 6);
    expect(bench.messages).toMatch(/lost steps/);
  });
});

test("its margin during the ramp is what the acceleration leaves", async () => {
  const bench = await stepper({ program: moveAt(0.6, 1600) });
  expect(Math.abs(bench.run(60).get("step.margin") - 40)).toBeLessThan(1);
});

test("it stalls where its curve falls to the load's torque", async () => {
  // 100 N on a 20 mm lead are 0.318 Nm, which this curve has at 1023 rpm.
  const bench = await rig(
    {
      step: "stepper-drive, drives: slide, pullOut: [[0 rpm, 1 Nm], [1500 rpm, 0 Nm]]",
      slide: "linear-axis, stroke: 20 m, start: 0 mm, lead: 20 mm, load: 0 kg, friction: 100 N",
    },
    { "step.pulse": "Y0", "step.direction": "Y4" },
    "LD M8002 / DMOV K40000 D8146 / MOV K5000 D8148 / LD M8000 / DDRVI K900000 K40000 Y0 Y4",
  );
  const rpm = (bench.until("step.stalled") / 5000) * 1500;
  // The ramp takes 0.002 Nm of that, and falling two steps behind takes a moment more.
  expectWithin(rpm, 1023, 0.03);
  expect(bench.run(500).get("slide.speed")).toBe(0);
});

test("without a ramp, it starts below its pull-in frequency and not above", async () => {
  // Reaching v at full torque leaves it v² / 2a behind, and two full steps is the most.
  const pullIn = 1600 * Math.sqrt((2 * (TORQUE / INERTIA / (2 * Math.PI)) * 2) / 200);
  const lostAt = async (share) =>
    (await stepper({ program: `LD M8000 / DPLSV K${Math.round(share * pullIn)} Y0 Y4` })).run(500).get("step.lost");
  expect(await lostAt(0.85)).toBe(0);
  expect(await lostAt(1.2)).toBeGreaterThan(0);
});

test("a pulse within the direction's set-up time goes the old way", async () => {
  const received = async (setUp) => {
    const bench = (
      await stepper({ drive: `directionSetUp: ${setUp}`, program: "LD M8000 / DRVI K100 K1000 Y0 Y4" })
    ).run(500);
    return [bench.get("step.pulses"), bench.messages];
  };
  expect(await received("5 us")).toEqual([100, ""]);
  expect(await received("20 us")).toEqual([98, expect.stringMatching(/1 pulse came within the set-up time of 20 µs/)]);
});

test("disabled, it lets a vertical axis fall", async () => {
  const bench = (await stepper({ drive: "pullOut: [[0 rpm, 2 Nm]]", slide: "tilt: 90 deg", program: "END" })).run(200);
  expect(bench.get("slide.position")).toBe(100);
  expect(bench.set({ "step.enable": 0 }).run(500).get("slide.position")).toBe(0);
});

test("a curve whose speeds do not rise is refused", async () => {
  const [{ message }] = await refusal(() =>
    stepper({ drive: "pullOut: [[300 rpm, 1 Nm], [0 rpm, 2 Nm]]", program: "END" }),
  );
  expect(message).toMatch(/rising speeds/);
});
