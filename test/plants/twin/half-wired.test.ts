import { expect, test } from "vitest";
import { checkTwin } from "../../../adapters/twin-files/check-twin.ts";
import { loadTwinFiles } from "../../../adapters/twin-files/load.ts";
import { readerOf, refusal, rig, rig2 } from "../../support/twins.ts";

async function warnings(form, wiring, mechanism = "linear-axis", version = 2) {
  const yaml = `version: ${version}\nplc: { model: FX1N, program: p.il }\nwiring: { ${wiring} }
components: { s: { type: stepper-drive, drives: slide, pulseInput: ${form} }, slide: { type: ${mechanism} } }`;
  const { diagnostics } = await checkTwin(
    await loadTwinFiles(readerOf({ "m.twin.yaml": yaml, "p.il": "END" }), "m.twin.yaml"),
  );
  return diagnostics.map(({ message }) => message).filter((message) => message.startsWith("s: "));
}

test.each([
  ["a-b", "s.phaseA: Y0", /phaseB is not, so the motor can never move/],
  ["a-b", "s.phaseB: Y0", /phaseA is not, so the motor can never move/],
  ["a-b", "s.phaseA: Y0, s.phaseB: Y0", /the same signal/],
  ["pulse-sign", "s.direction: Y4", /pulse is not, so the motor can never move/],
  ["pulse-sign", "s.pulse: Y0", /slide can only move in reverse/],
  ["cw-ccw", "s.cw: Y0", /slide can only move forward/],
  ["cw-ccw", "s.ccw: Y0", /slide can only move in reverse/],
])("check warns of %s with %s", async (form, wiring, message) => {
  expect(await warnings(form, wiring)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ["a-b", "s.phaseA: Y0, s.phaseB: Y1"],
  ["a-b", ""],
  ["cw-ccw", "s.cw: Y0", "rotary-table"],
  ["pulse-sign", "s.pulse: Y0", "linear-axis", 1],
])("check accepts %s with %j", async (...twin) => {
  expect(await warnings(...twin)).toEqual([]);
});

test("a member that reads as a device's bit is refused with that reason", async () => {
  const named = (name) => ({ [name]: "servo-amplifier, drives: slide", slide: "linear-axis" });
  for (const attempt of [
    () => rig(named("m3"), { X0: "m3.a" }),
    async () => (await rig2(named("m3"))).twin.condition("m3.a"),
    async () => (await rig2(named("d3"))).twin.condition("d3.a"),
  ])
    expect((await refusal(attempt))[0].message).toMatch(
      /is read as a bit of the device [MD]3, and not as a of the component/,
    );
  expect((await rig2(named("m3"))).get("m3.droop")).toBe(0);
  expect((await rig(named("d3"))).set({ D3: 1024 }).scan(2).get("d3.a")).toBe(1);
});
