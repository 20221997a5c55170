import { describe, expect, test } from "vitest";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { Twin } from "../../plants/twin/twin.ts";
import { readerOf, refusal } from "../support/twins.ts";

const SOUND = `version: 1
name: Förderer
plc:
  model: FX1N-14MT
  program: p.il
  preset: { "D200:i32": 70000, D5: HFFFF }
components:
  start: { type: push-button }
  amp: { type: servo-amplifier, drives: slide }
  slide: { type: linear-axis, stroke: 0.6 m }
  dog: { type: proximity-sensor, on: slide, from: 20 mm, to: 35 mm }
wiring:
  X0: start.contact
  amp.pulse: Y0
`;

const build = async (yaml) =>
  Twin.create(await loadTwinSpec(readerOf({ "m.twin.yaml": yaml, "p.il": "END" }), "m.twin.yaml"));

describe("a twin file", () => {
  test.each([
    ["UTF-8", Buffer.from(SOUND)],
    ["UTF-8 with a mark, and CRLF", Buffer.from(`\ufeff${SOUND.replaceAll("\n", "\r\n")}`)],
    ["UTF-16LE", Buffer.from(`\ufeff${SOUND}`, "utf16le")],
    ["UTF-16BE without a mark", Buffer.from(SOUND, "utf16le").swap16()],
    [
      "UTF-8 below a comment in a legacy code page",
      Buffer.concat([Buffer.from("# Größe\n", "latin1"), Buffer.from(SOUND)]),
    ],
  ])("is read from %s", async (_, bytes) => {
    const twin = await build(bytes);
    const values = ["D200:i32", "D5", "slide.position"].map((name) => twin.watch(name).read());
    expect([twin.spec.name, twin.plc.model.inputs, ...values]).toEqual(["Förderer", 8, 70_000, -1, 300]);
  });

  test.each([
    ["version: 1", "version: 3", 1, /has version 3.*Update/],
    ["version: 1\n", "", 1, /The file needs "version"/],
    ["FX1N-14MT", "FX1N-15MT", 4, /14, 24, 40 or 60 points/],
    ["p.il", "q.il", 5, /q\.il does not exist/],
    ["D5: HFFFF", "D5: 40000", 6, /D5 cannot hold 40000 as i16.*D5:i32/],
    ["D5: HFFFF", "Q5: 1", 6, /"Q5" is not a device/],
    ["push-button", "push-buton", 8, /Did you mean push-button\?/],
    ["  start:", "  my-start:", 8, /A component's name is/],
    ["drives: slide", "drives: slid", 9, /no component "slid"\. Did you mean slide\?/],
    ["drives: slide", "drives: start", 9, /which is a push-button/],
    ["drives: slide", "drives: amp", 9, /depends on itself/],
    [", drives: slide", "", 9, /amp needs "drives": the mechanism that the motor turns\. Write a component's name/],
    ["0.6 m", "0.6 kg", 10, /stroke: "0.6 kg" is a mass, where a length is needed\. Use mm/],
    ["0.6 m", "600", 10, /no unit/],
    ["0.6 m", "-5 mm", 10, /out of range/],
    ["stroke:", "strok:", 10, /"strok" is not known in slide\. Did you mean stroke\?/],
    ["to: 35 mm", "to: 5 mm", 11, /dog\.to: The sensing range is empty/],
    ["  dog:", "  amp2: { type: servo-amplifier, drives: slide }\n  dog:", 11, /amp already has the shaft/],
    ["wiring:", "wirring:", 12, /Did you mean wiring\?/],
    [
      "start.contact",
      "start.contcat",
      13,
      /"contcat" is not an output terminal or probe of start\. Did you mean contact\?/,
    ],
    ["start.contact", "start", 13, /whole component.*Use start\.contact/],
    ["start.contact", "M0", 13, /M0 cannot be wired here/],
    ["X0:", "X10:", 13, /FX1N-14MT has no terminal X010\. Use X000-X007/],
    ["X0:", "Y1:", 13, /Y001 cannot be wired here/],
    ["  X0:", "\tX0:", 13, /Indent with spaces/],
    ["amp.pulse: Y0", "amp.pulses: Y0", 14, /one of the probes of amp, where an input terminal is needed/],
    ["amp.pulse: Y0", "amp.pulse: Y6", 14, /no terminal Y006/],
    ["amp.pulse: Y0", "X0: Y0", 14, /Keep one of the two/],
    ["amp.pulse: Y0", "X000: Y0", 14, /wired twice/],
    ["amp.pulse: Y0", "amp.pulse:", 14, /amp\.pulse needs a value/],
  ])("with %j made %j is refused at line %i", async (sound, broken, line, message) => {
    expect(await refusal(() => build(SOUND.replace(sound, broken)))).toMatchObject([
      { file: "m.twin.yaml", line, message: expect.stringMatching(message) },
    ]);
  });

  test.each([
    [
      "text in a legacy code page under the mark of UTF-8",
      Buffer.concat([Buffer.from("\ufeff"), Buffer.from(SOUND, "latin1")]),
      /Save the file as UTF-8/,
    ],
    ["nothing", "", /is empty/],
    ["deep nesting", `a: ${"[".repeat(20_000)}${"]".repeat(20_000)}`, /is nested more than 16/],
    ["too much text", "# x\n".repeat(70_000), /at most 256 kB/],
    [
      "an alias bomb",
      `a0: &a0 [1]\n${Array.from({ length: 30 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`).join("\n")}`,
      /aliases expand/,
    ],
  ])("of %s is refused", async (_, content, message) => {
    expect((await refusal(() => build(content)))[0].message).toMatch(message);
  });
});
