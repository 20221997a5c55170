import { describe, expect, test } from "vitest";
import { changing } from "../../adapters/builder/edit.ts";
import { makingButton } from "../../adapters/builder/io/buttons.ts";
import { choicesForPoint, choicesForTerminal } from "../../adapters/builder/io/choices.ts";
import { connecting, inverting, rewriting, unwiring, waysToConnect } from "../../adapters/builder/io/connecting.ts";
import { flawsOfWire, otherWiresOf } from "../../adapters/builder/io/mistakes.ts";
import { standingOf } from "../../adapters/builder/io/placeholders.ts";
import { edited, errorsOf, exampleTexts, twinTexts } from "../support/building.ts";
import { THOROUGH } from "../support/thorough.ts";
import { fromFiles } from "../support/twins.ts";
import { made, namesOf, picked, pointOf, started, wiresOf } from "../support/wiring.ts";

const wire = (input, source, chosen) => connecting({ input, source }, chosen);
const TWO = "LD X0 / OUT Y0 / LD X1 / OUT Y1";
const RAM = ["ram: { type: cylinder }"];
const HOMING = "LD M8000 / OUT M8140 / LD X0 / ZRN K1000 K100 X6 Y0 / LD X1 / DRVI K100 K1000 Y0 Y4";
const AXIS = [
  "amp1: { type: servo-amplifier, drives: axis1 }",
  "axis1: { type: linear-axis }",
  "dog1: { type: proximity-sensor, on: axis1, from: 20 mm, to: 40 mm }",
];
const handWritten = (wiring) =>
  twinTexts({
    "m.twin.yaml": `version: 2\nplc: { model: FX1N, program: m.il }\ncomponents:\n  ram: { type: cylinder }\n  k: { type: contactor }\n  estop: { type: emergency-stop }\nwiring:\n${wiring}`,
    "m.il": "END",
  });

describe("a wire", () => {
  test("is found however it is spelt, and keeps its key and its comment", async () => {
    const twin = await made(await handWritten("  x01: ram.extended # why\n"), wire("X001", "ram.retracted"));
    expect(twin.texts[twin.entry]).toContain("wiring:\n  x01: ram.retracted # why\n");
    expect(twin.notice).toBe('X001 is no longer wired to "ram.extended".');
  });

  test("is spelt as the file spells, and stands where a person would put it", async () => {
    const edits = [wire("ram.solenoid", "Y003"), wire("X010", "k.contact"), wire("X000", "ram.retracted")];
    const short = await made(await handWritten("  X1: ram.extended\n  k.coil: estop.contact\n"), ...edits);
    expect(wiresOf(short)).toEqual([
      ...["X0: ram.retracted", "X1: ram.extended", "X10: k.contact", "ram.solenoid: Y3", "k.coil: estop.contact"],
    ]);
    const long = await made(await handWritten("  X001: ram.extended\n"), edits[0]);
    expect(wiresOf(long)).toEqual(["X001: ram.extended", "ram.solenoid: Y003"]);
  });

  test.each([
    [
      "Y0 and estop.contact",
      "Y001",
      ["Y1 and estop.contact", "Y1 and Y0 and estop.contact", "Y1 or Y0 and estop.contact", "Y1"],
    ],
    ["estop.contact", "Y001", ["Y1 and estop.contact", "Y1 or estop.contact", "Y1"]],
    ["Y0 or Y1", "estop.contact", ["(Y0 or Y1) and estop.contact", "Y0 or Y1 or estop.contact", "estop.contact"]],
    ["Y0 and estop.contact", "on", ["on", "Y0 and estop.contact"]],
  ])("that says %s gets %s only in a way that the user chose", async (old, source, ways) => {
    const twin = await handWritten(`  k.coil: ${old}\n`);
    expect(waysToConnect(twin.sketch, { input: "k.coil", source })).toEqual(ways);
    expect(() => wire("k.coil", source)(twin)).toThrow("Choose how");
    expect(wiresOf(await made(twin, wire("k.coil", source, ways[0])))).toEqual([`k.coil: ${ways[0]}`]);
  });

  test("says when its terminal had another X or Y, and a Y drives several inputs", async () => {
    const twin = await handWritten("  X1: ram.extended\n  ram.solenoid: Y0\n");
    expect(wire("X002", "ram.extended")(twin).notice).toBe("ram.extended is also wired to X1.");
    expect(wire("ram.solenoid", "Y001")(twin).notice).toBe('ram.solenoid is no longer wired to "Y0".');
    expect(wiresOf(await made(twin, wire("k.coil", "Y000"))).slice(1)).toEqual(["ram.solenoid: Y0", "k.coil: Y0"]);
  });

  test("is inverted as a whole, or only in its Y, and back again", async () => {
    const twin = await handWritten("  X1: ram.extended and k.contact\n  k.coil: Y0 and estop.contact\n");
    const both = [inverting("X1"), inverting("k.coil", "Y000")];
    const inverted = await made(twin, ...both);
    expect(wiresOf(inverted)).toEqual(["X1: not (ram.extended and k.contact)", "k.coil: not Y0 and estop.contact"]);
    expect((await made(inverted, ...both)).texts).toEqual(twin.texts);
  });

  test("with a mistake is listed, and can be fixed or removed", async () => {
    const twin = await handWritten("  X8: ram.extended\n  k.coil: stop.contact\n");
    const others = otherWiresOf(twin.sketch);
    expect(others.map((each) => [each.input, flawsOfWire(twin.sketch, each).length])).toEqual([
      ["X8", 1],
      ["k.coil", 1],
    ]);
    expect(() => rewriting("k.coil", "Y0 and")(twin)).toThrow("cannot be read");
    const fixed = await made(await edited(twin, unwiring("X8")), rewriting("k.coil", " estop.contact "));
    expect(wiresOf(fixed)).toEqual(["k.coil: estop.contact"]);
  });
});

describe("a whole component", () => {
  test("is wired where it is driven from", async () => {
    const twin = await started(
      `; Y2 back / ${TWO} / OUT Y2 / OUT Y3`,
      [
        "belt: { type: belt-conveyor }",
        "motor: { type: induction-motor, drives: belt }",
        "k: { type: contactor }",
        "valve: { type: solenoid-valve, kind: double }",
        "ram: { type: cylinder, valve: valve }",
        "bin: { type: part-sink, on: belt }",
      ],
      ["motor.forward: k.contact"],
    );
    expect(picked(twin, "Y0", "belt")).toEqual(["k.coil"]);
    expect(picked(twin, "Y1", "ram")).toEqual(["valve.extend"]);
    expect(picked(twin, "Y2", "ram")).toEqual(["valve.retract"]);
    expect(picked(twin, "X0", "ram")).toEqual(["ram.extended", "ram.retracted"]);
    expect(picked(twin, "X0", "bin")).toEqual([]);
    expect(() => wire("belt.run", "Y000")(twin)).toThrow("motor drives belt");
    const more = await made(twin, wire("X000", "ram.extended"), wire("k.coil", "Y000"));
    expect(picked(more, "X1", "ram")).toEqual(["ram.retracted"]);
    expect(picked(more, "Y3", "belt")).toEqual(["motor.reverse", "motor.slow", "k.coil"]);
  });

  test("that is an axis gets what the pulse instruction needs", async () => {
    const twin = await started(`${HOMING} / OUT Y7`, AXIS);
    const points = ["Y0", "Y4", "Y2", "X6", "Y7"];
    expect(points.map((point) => picked(twin, point, "axis1").join())).toEqual([
      ...["amp1.pulse", "amp1.direction", "amp1.clear", "dog1.output", "amp1.direction"],
    ]);
  });
});

describe("a placeholder", () => {
  test("goes when something real takes its place, and its first test with it", async () => {
    const twin = await made(await started(TWO, RAM), wire("ram.solenoid", "Y000"), wire("X000", "ram.extended"));
    expect(wiresOf(twin)).toEqual(["X0: ram.extended", "X1: switchX1.contact", "ram.solenoid: Y0", "lampY1.power: Y1"]);
    expect(namesOf(twin)).toEqual(["switchX1", "lampY1", "ram"]);
    expect(twin.sketch.points.map((point) => standingOf(twin.sketch, point)).join()).toBe(
      "wired,placeholder,wired,placeholder",
    );
    expect(twin.texts["m.test.yaml"]).toMatch(/for: 1 s\n$/);
    expect(twin.notice).toBe("Removed the switch's test from m.test.yaml. Removed the placeholder switchX0.");
  });

  test("stays if the user made it their own, or uses it", async () => {
    const first = await started(TWO, RAM, ["ram.solenoid: switchX1.contact"]);
    const own = await made(first, changing([{ path: ["components", "lampY0", "colour"], value: "red" }]));
    const texts = { ...own.texts, "m.test.yaml": `${own.texts["m.test.yaml"]}      - expect: Y0\n` };
    const twin = await made(
      await twinTexts(texts),
      ...[
        wire("X000", "ram.extended"),
        wire("X001", "ram.retracted"),
        rewriting("ram.solenoid", "Y0 or switchX1.contact"),
      ],
    );
    expect(namesOf(twin)).toEqual(namesOf(first));
    expect(twin.texts["m.test.yaml"]).toBe(texts["m.test.yaml"]);
    expect(standingOf(twin.sketch, pointOf(twin, "Y0"))).toBe("wired");
  });

  test("that is an axis hands all its wires to the real one", async () => {
    const twin = await made(await started(HOMING, AXIS), wire("amp1.pulse", "Y000"));
    expect(wiresOf(twin).slice(2)).toEqual([
      "X6: dog1.output",
      "amp1.pulse: Y0",
      "amp1.clear: Y2",
      "amp1.direction: Y4",
    ]);
    expect(twin.texts[twin.entry]).not.toMatch(/Y[024]:|axis on Y0/);
  });

  test("that is an axis says what the real one has no terminal for", async () => {
    const stepper = ["step: { type: stepper-drive, drives: axis1 }", AXIS[1]];
    const twin = await made(
      await started("LD X0 / DSZR X6 X7 Y0 Y3", stepper, [], "FX3U-32MT"),
      wire("step.pulse", "Y000"),
    );
    expect(wiresOf(twin).slice(1)).toEqual(["step.pulse: Y0", "step.direction: Y3"]);
    expect(twin.notice).toContain("X6 had dogY0.output, and is now unwired. X7 had ampY0.z, and is now unwired.");
    const servo = await made(
      await started("LD X0 / DSZR X6 X7 Y0 Y3", AXIS, [], "FX3U-32MT"),
      wire("amp1.pulse", "Y000"),
    );
    expect(wiresOf(servo)).toContain("X7: amp1.z");
  });

  test("that is an axis with something mounted on it is the user's", async () => {
    const twin = await started(HOMING, [...AXIS, "hand: { type: gripper, mount: axisY0 }"]);
    expect(namesOf(await made(twin, wire("amp1.pulse", "Y000")))).toEqual(namesOf(twin));
  });

  test("that is an encoder's table goes whole", async () => {
    const first = await started("LD M8000 / OUT C251 K100", [AXIS[1], "wheel: { type: encoder, on: axis1 }"]);
    const twin = await made(first, wire("X000", "wheel.a"));
    expect(wiresOf(twin)).toEqual(["X0: wheel.a", "X1: wheel.b"]);
    expect(namesOf(twin)).toEqual(["axis1", "wheel"]);
  });

  test.each([
    ["push", 0],
    ["stop", 1],
    ["emergency", 1],
  ])("becomes a %s button, with X0 at %i at rest", async (button, rest) => {
    const twin = await made(await started(TWO), makingButton("switchX0", button));
    expect(twin.sketch.components[0].written.label).toBe("X0");
    const bench = (await fromFiles(twin.texts)).run(50);
    expect(bench.get("X0")).toBe(rest);
    expect(bench.set({ "switchX0.pressed": 1 }).run(50).get("X0")).toBe(1 - rest);
    expect(twin.texts["m.test.yaml"]).toContain(rest ? "- expect: X0\n" : "- expect: not X0\n");
  });
});

test("the lists offer analog signals by their units, and the terminals of other PLCs", async () => {
  const { sketch } = await exampleTexts("tank-level");
  const titles = (choices) => choices.map(({ title }) => title);
  const ofChannel = titles(choicesForTerminal(sketch, "inputs.ch1"));
  expect(ofChannel).toEqual(expect.arrayContaining(["sensor.current", "sensor.voltage"]));
  expect(ofChannel.filter((title) => !/\.(current|voltage)$/.test(title))).toEqual([]);
  expect(titles(choicesForTerminal(sketch, "high.output"))).toEqual(expect.arrayContaining(["X2", "X7", "pump.run"]));
  expect(titles(choicesForTerminal(sketch, "sensor.input"))).toContain("tank.level");
  expect(titles(choicesForPoint(sketch, pointOf({ sketch }, "Y0")))).toContain("pumpHouse.X0");
});

test
  .runIf(THOROUGH)
  .each(["tank-level", "guarded-cell", "servo-axis", "pick-and-place", "inverter-line", "drill-station"])(
  "in %s, a sample of the terminals' choices passes check",
  async (name) => {
    const twin = await exampleTexts(name);
    const all = twin.sketch.components.flatMap((each) =>
      each.terminals.map((terminal) => `${each.name}.${terminal.name}`),
    );
    for (const [at, terminal] of all.entries()) {
      const choices = choicesForTerminal(twin.sketch, terminal);
      const choice = choices[at % choices.length];
      if (!choice || at % 3 > 0) continue;
      const { texts } = connecting(choice, waysToConnect(twin.sketch, choice)[0])(twin);
      expect(await errorsOf({ ...twin, texts: { ...twin.texts, ...texts } }), JSON.stringify(choice)).toEqual([]);
    }
  },
  120_000,
);
