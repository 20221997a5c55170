import { describe, expect, test } from "vitest";
import { runTestFile } from "../../../adapters/twin-files/run-tests.ts";
import { loadTrialRunner } from "../../../adapters/twin-files/tune-file.ts";
import { expectWithin, lines, readerOf } from "../../support/twins.ts";

const filesOf = (components, wiring, program = "LD M0 / OUT Y2", version = 2) => ({
  "m.twin.yaml": `version: ${version}\nplc: { model: FX1N, program: p.il }\nwiring: { ${wiring} }\ncomponents:\n${Object.entries(
    components,
  )
    .map(([name, entry]) => `  ${name}: { type: ${entry} }\n`)
    .join("")}`,
  "p.il": lines(program),
});

async function tested(files, steps, top = "") {
  const text = `version: 1\ntwin: m.twin.yaml\n${top}\ntests: [{ name: t, steps: [${steps}] }]`;
  return (await runTestFile(readerOf({ ...files, "t.test.yaml": text }), "t.test.yaml").next()).value;
}

const namesOf = ({ incidents }) => incidents.map(({ kind, components }) => `${kind} ${components[0]}`);

describe("a carriage whose motor is switched off by the last step", () => {
  // It runs at about 250 mm/s, and coasts for hundreds of millimetres. The relay opens only after the steps have ended.
  const AXIS = { k: "control-relay", m: "induction-motor, drives: x", x: "linear-axis, start: 450 mm" };
  const WIRING = "k.coil: Y2, m.forward: k.no";
  const RUN = "{ set: { M0: 1 } }, { until: x.position > 550 mm, within: 2 s }";
  const STOP = `${RUN}, { set: { M0: 0 } }`;

  test("fails the test when it coasts into its stop", async () => {
    const result = await tested(filesOf(AXIS, WIRING), STOP);
    expect([result.passed, namesOf(result), result.time]).toEqual([false, ["hard-stop x"], result.incidents[0].time]);
    const [, seconds] = /coasted into its forward hard stop.* This was (\S+) s after the last step/.exec(
      result.failure.message,
    );
    expectWithin(Number(seconds), 50 / 250, 0.05);
  });

  test("leaves no trace if that is allowed: no time, no warning and no broken rule", async () => {
    const old = await tested(filesOf(AXIS, WIRING, undefined, 1), STOP);
    const result = await tested(
      filesOf(AXIS, WIRING),
      STOP,
      "allow: [x.hard-stop]\nrules: [never: x.position > 560 mm]",
    );
    expect(old.passed).toBe(true);
    expect(result).toMatchObject({ passed: true, time: old.time, incidents: [] });
    expect(result.diagnostics.filter(({ time }) => time > old.time)).toEqual([]);
  });

  test.each([550, 595])("is not followed if it is still driven at %d mm", async (position) => {
    expect(await tested(filesOf(AXIS, WIRING), RUN.replace("550", position))).toMatchObject({
      passed: true,
      incidents: [],
    });
  });

  test("is followed no further once it is driven again", async () => {
    const again = "LD M0 / SET M1 / LD M1 / ANI M0 / OUT T200 K8 / LD M0 / OR T200 / OUT Y2";
    expect((await tested(filesOf(AXIS, WIRING, again), STOP)).passed).toBe(true);
  });

  test("does not make the crash of a driven mechanism count", async () => {
    const two = { ...AXIS, x: `${AXIS.x}, stroke: 5000 mm`, n: "induction-motor, drives: y", y: AXIS.x };
    expect((await tested(filesOf(two, `${WIRING}, n.forward: Y3`, "LD M0 / OUT Y2 / SET Y3"), STOP)).passed).toBe(true);
  });

  test("is followed down an inverter's ramp", async () => {
    const fed = { ...AXIS, v: "inverter, motor: m, acceleration: 0.5 s, deceleration: 5 s" };
    const files = filesOf(fed, "v.forward: Y2, v.high: Y2");
    expect([namesOf(await tested(files, STOP)), namesOf(await tested(files, RUN))]).toEqual([["hard-stop x"], []]);
  });

  test("fails a tuning trial too, and leaves the score of one that passes", async () => {
    const tune = `version: 1\ntwin: m.twin.yaml\nsteps: [${STOP}]\nvary: { x.stroke: [600 mm, 5000 mm] }`;
    const trial = async (version, stroke) => {
      const files = readerOf({ ...filesOf(AXIS, WIRING, undefined, version), "m.tune.yaml": tune });
      return (await (await loadTrialRunner(files, "m.tune.yaml")).work({ trial: [stroke] }))[0];
    };
    expect(await trial(2, 600)).toMatchObject({ score: null, incident: { kind: "hard-stop" } });
    expect(await trial(2, 5000)).toEqual(await trial(1, 5000));
  });
});

describe("a servo axis", () => {
  const SERVO = { amp: "servo-amplifier, drives: x, pulsesPerRevolution: 1000", x: "linear-axis, start: 500 mm" };

  // The target is 5 mm beyond the stop, and the ramp down is about 25 mm long.
  test.each([
    "LD M8002 / DMOV K10000 D8146 / MOV K500 D8148 / LD M0 / DDRVI K10500 K10000 Y0 Y4",
    "LD M8000 / OUT Y4 / LD M0 / PLSR K10000 K10500 K500 Y0",
  ])("is followed on its ramp down, and not at its full speed: %s", async (program) => {
    const files = filesOf(SERVO, "amp.pulse: Y0, amp.direction: Y4", program);
    const at = (position) => tested(files, `{ set: { M0: 1 } }, { until: x.position > ${position} mm, within: 3 s }`);
    expect([namesOf(await at(585)), namesOf(await at(545))]).toEqual([["hard-stop x"], []]);
  });

  test("that stands upright falls when the last step turns it off", async () => {
    const upright = { amp: SERVO.amp, x: "linear-axis, tilt: 90 deg, start: 20 mm, lead: 40 mm" };
    const { failure } = await tested(
      filesOf(upright, "amp.servoOn: not Y2"),
      "{ wait: 200 ms }, { set: { M0: 1 } }, { expect: M0 }",
    );
    expect(failure.message).toMatch(
      /fell or was pulled into its reverse hard stop\. Its motor was off, and no brake held it/,
    );
  });
});
