import { describe, expect, test } from "vitest";
import { runTestFile } from "../../adapters/twin-files/run-tests.ts";
import { lines, readerOf, refusal } from "../support/twins.ts";

const TWIN = `version: 1
plc: { program: p.il }
components: { go: { type: push-button }, estop: { type: emergency-stop } }
wiring: { X0: go.contact, X1: estop.contact }`;

const PROGRAM = "LD X0 / OUT T0 K5 / PLS M1 / LD T0 / OUT Y0 / LD M8002 / MOV D0 D1 / P0 / LD M9 / CJ P0";

/** The steps begin at line 7. */
async function run(steps, { rules = "[]", preset = "{}" } = {}) {
  const head = `version: 1\ntwin: m.twin.yaml\nrules: ${rules}\ntests:\n- name: it\n  steps:\n`;
  const file = `${head}${steps.map((step) => `  - ${step}\n`).join("")}  preset: ${preset}`;
  const results = [];
  for await (const result of runTestFile(
    readerOf({ "t.test.yaml": file, "m.twin.yaml": TWIN, "p.il": lines(PROGRAM) }),
    "t.test.yaml",
  ))
    results.push(result);
  return results[0];
}

describe("a test passes", () => {
  test.each([
    [
      [
        "hold: go",
        "{ expect: not Y0, for: 500 ms }",
        "{ until: Y0, within: 20 ms }",
        "release: go",
        "wait: 20 ms",
        "expect: not Y0",
      ],
    ],
    [["press: go", "expect: X0", "wait: 12 ms", "expect: not X0"]],
    [["press: estop", "{ expect: not X1, for: 1 s }", "release: estop.pressed", "{ until: X1, within: 12 ms }"]],
    [["set: { D7: -3 }", "expect: D7 = -3"]],
    [["wait: 2 s", "expect: time > 2 s and time < 2001 ms"]],
  ])("%j", async (steps) => {
    expect(await run(steps)).toMatchObject({ passed: true, failure: undefined });
  });

  test("with a PLC that starts in STOP", async () => {
    const steps = [
      "set: { D200: 1 }",
      "expect: M8001 and time < 5 ms",
      "set: { plc.run: on }",
      "{ until: M8000, within: 3 ms }",
    ];
    expect(await run(steps, { preset: "{ plc.run: off }" })).toMatchObject({ passed: true });
  });

  test("with a preset that the first scan sees", async () => {
    expect((await run(["expect: D1 = 42"], { preset: "{ D0: 42 }" })).passed).toBe(true);
  });
});

describe("a test fails, and says where, when and what it found", () => {
  test.each([
    [["wait: 1 s", "expect: Y0 and TN0 = 5"], "[]", 8, 1, /Expected Y0 and TN0 = 5\. Found Y0 = 0, TN0 = 0/],
    [["hold: go", "{ until: Y0, within: 300 ms }"], "[]", 8, 0.3, /did not come true within 0\.3 s/],
    [["hold: go", "{ expect: not Y0, for: 5 s }"], "[]", 8, 0.512, /Expected not Y0 for 5 s/],
    [["press: go"], "[never: M1]", 3, 0.012, /"never: M1" was broken/],
    [["press: estop"], "[always: estop.contact]", 3, 0, /"always: estop.contact" was broken/],
    [["set: { M9: 1 }", "expect: not Y0"], "[]", 8, 0.2, /watchdog/],
  ])("%j %s", async (steps, rules, line, time, message) => {
    expect((await run(steps, { rules })).failure).toMatchObject({
      line,
      time: expect.closeTo(time, 2),
      message: expect.stringMatching(message),
    });
  });
});

describe("a test is refused before it runs", () => {
  test.each([
    [["press: go", "wait: 1 s"], 5, /checks nothing/],
    [["expect: 1 = 1"], 7, /uses no value from the twin/],
    [["until: Y0"], 7, /This item of steps needs "within"/],
    [["expect: Y0", "wiat: 1 s"], 8, /Did you mean wait\?/],
    [["{ press: go, expect: Y0 }"], 7, /both press and expect/],
    [["expect: Y0", "wait: 5 mm"], 8, /is a length, where a time is needed/],
    [["expect: Y0", "press: goo"], 8, /Did you mean go\?/],
    [["expect: Y0", "set: { go.contact: 1 }"], 8, /where a control, a dial, a fault or an input is needed/],
    [["expect: T0:i32 > 0"], 7, /present value is TN0/],
  ])("%j", async (steps, line, message) => {
    expect(await refusal(() => run(steps))).toMatchObject([
      { file: "t.test.yaml", line, message: expect.stringMatching(message) },
    ]);
  });
});
