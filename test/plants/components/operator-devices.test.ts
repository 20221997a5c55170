import { describe, expect, test } from "vitest";
import { refusal, rig } from "../../support/twins.ts";

// Wiring for a row of terminals, from X or Y number `first` on.
const inputs = (first, from, suffixes) =>
  Object.fromEntries(suffixes.map((suffix, at) => [`X${(first + at).toString(8)}`, `${from}${suffix}`]));
const outputs = (first, to, suffixes) =>
  Object.fromEntries(suffixes.map((suffix, at) => [`${to}${suffix}`, `Y${(first + at).toString(8)}`]));
const [FOUR, WEIGHTS] = [
  [0, 1, 2, 3],
  [1, 2, 4, 8],
];
const SLOW_SCAN = "LD M8000 / OUT M8039 / MOV K20 D8039";

test("a selector passes the positions between, and breaks before it makes", async () => {
  const bench = await rig(
    { mode: "selector, positions: [hand, off, auto], start: hand" },
    inputs(0, "mode.", ["hand", "off", "auto"]),
  );
  bench.run(10).set({ "mode.position": "auto" });
  const seen = [15, 30, 30, 30].map((ms) => ["mode.hand", "mode.off", "mode.auto"].map(bench.run(ms).get).join(""));
  expect(seen).toEqual(["000", "010", "000", "001"]);
  expect((await refusal(() => bench.set({ "mode.position": "of" })))[0].message).toMatch(
    /Use hand, off, auto or a whole number from 1 to 3/,
  );
});

test("5-104: DSW reads a thumbwheel, and so does BIN", async () => {
  const wiring = {
    ...inputs(0, "w.data", WEIGHTS),
    ...outputs(0, "w.strobe", FOUR),
    ...inputs(8, "w.bit", [...Array(16).keys()]),
  };
  const bench = await rig({ w: "thumbwheel, start: 1234" }, wiring, "LD M8000 / DSW X0 Y0 D0 K1 / BIN K4X10 D1");
  expect(["D0", "D1"].map(bench.run(500).get)).toEqual([1234, 1234]);
  expect(["D0", "D1"].map(bench.set({ "w.value": 9078 }).run(900).get)).toEqual([9078, 9078]);
});

test("5-101, 5-102: TKY and HKY read a keypad", async () => {
  const wiring = {
    ...inputs(0, "pad.row", FOUR),
    ...outputs(0, "pad.column", FOUR),
    ...inputs(8, "pad.contact", [...Array(10).keys()]),
  };
  const bench = await rig({ pad: "keypad" }, wiring, `${SLOW_SCAN} / HKY X0 Y0 D0 M0 / TKY X10 D1 M20`, "FX2N");
  for (const key of "907B") bench.pulse(`pad.key${key}`, 1, 400);
  expect(["D0", "D1", "M1"].map(bench.get)).toEqual([907, 907, 1]);
});

test.each([
  [0, ""],
  [1, "strobeLogic: off"],
  [2, "dataLogic: off"],
])("5-107: SEGL with n = %i writes a latching display with %j", async (logic, display) => {
  const wiring = { ...outputs(8, "d.data", WEIGHTS), ...outputs(12, "d.strobe", FOUR) };
  const bench = await rig({ d: `seven-segment, ${display}` }, wiring, `${SLOW_SCAN} / SEGL K5083 Y10 K${logic}`);
  expect([bench.run(500).get("d.value"), bench.run(130).get("d.value")]).toEqual([5083, 5083]);
});

test("5-106: SEGD writes a bare digit", async () => {
  const bench = await rig({ d: "segment-digit" }, outputs(0, "d.", [..."abcdefg"]), "LD M8000 / SEGD D0 K2Y0", "FX2N");
  expect([0, 7, 8, 12].map((digit) => bench.set({ D0: digit }).run(5).get("d.value"))).toEqual([0, 7, 8, 12]);
  expect(bench.set({ D0: 8, "d.burntOut": 1 }).run(5).get("d.value")).toBe(0);
});

test("a tower light and a buzzer", async () => {
  const bench = await rig(
    { tower: "tower-light", horn: "buzzer" },
    { "tower.amber": "Y0", "horn.power": "Y1" },
    "LD M8000 / OUT Y0 / LD M8013 / OUT Y1",
  );
  expect(["tower.redLit", "tower.amberLit", "horn.sounding", "horn.beeps"].map(bench.run(2700).get)).toEqual([
    0, 1, 1, 3,
  ]);
});

describe("a touch panel", () => {
  const OBJECTS = `buttons: { jog: M0, auto: { device: M1, action: toggle } }, lamps: { busy: Y0 },
      fields: { length: { device: "D10:i32", decimals: 1, min: 5, max: 9000 }, gain: "D20:f32" }, displays: { twice: { device: "D12:i32", decimals: 1 } }`;
  const panel = (objects = OBJECTS) =>
    rig({ hmi: `touch-panel, ${objects}` }, {}, "LD M0 / OUT Y0 / LD M8000 / DADD D10 D10 D12");

  test("writes and shows its devices", async () => {
    const bench = (await panel())
      .run(2)
      .set({ "hmi.jog": 1, "hmi.length": 7000.5, "hmi.gain": 0.25 })
      .pulse("hmi.auto");
    const wanted = { M0: 1, M1: 1, "hmi.busy": 1, "D10:i32": 70_005, "hmi.twice": 14_001, "D20:f32": 0.25 };
    expect(bench.like(wanted)).toEqual(wanted);
    bench.set({ "hmi.jog": 0, "D10:i32": 55 }).pulse("hmi.auto");
    expect(["M0", "M1", "hmi.length"].map(bench.get)).toEqual([0, 0, 5.5]);
  });

  test("leaves a jog button on when its link is lost", async () => {
    const bench = (await panel()).run(2).set({ "hmi.jog": 1 }).run(2).set({ "hmi.linkLost": 1, "hmi.jog": 0 }).run(50);
    expect(bench.get("Y0")).toBe(1);
  });

  test.each([4, 9001, 5.55])("takes no length of %f", async (length) => {
    const bench = await panel();
    expect((await refusal(() => bench.set({ "hmi.length": length })))[0].message).toMatch(/5 to 9000 in steps of 0.1/);
  });

  test.each([
    ["buttons: { go: D0 }", /hmi.buttons.go: This needs a bit/],
    ["fields: { n: D9000 }", /no D9000/],
    ["buttons: { go: M0 }, lamps: { go: M1 }", /name go twice/],
    ["buttons: { go: { device: M0, acton: set } }", /Did you mean action/],
  ])("%s is refused at its line", async (objects, message) => {
    expect(await refusal(() => panel(objects))).toMatchObject([{ line: 4, message: expect.stringMatching(message) }]);
  });
});

describe("a serial device", () => {
  /** Sends "W" and CR as M0 turns on, and takes five bytes into D20 and up. */
  const scale = (device) =>
    rig(
      { scale: `serial-device, ${device}` },
      {},
      "LD M8002 / MOV H0086 D8120 / MOV K87 D10 / MOV K13 D11 / LD M8000 / OUT M8161 / RS D10 K2 D20 K5 / LDP M0 / SET M8122",
    );
  const text = (bench) => String.fromCharCode(...[20, 21, 22, 23, 24].map((register) => bench.get(`D${register}`)));
  const WEIGHS = 'requests: { weigh: { hears: "W\\r", answers: "{0000}\\r" } }';

  test("answers after its delay, each byte in the time of ten bits", async () => {
    const bench = (await scale(WEIGHS)).run(5).set({ "scale.value": 375, M0: 1 });
    const heard = bench.until("scale.weigh = 1");
    expect(bench.until("not scale.sending") - heard).toBeCloseTo(10 + (5 * 10) / 9.6, 3);
    expect([text(bench.run(5)), bench.get("M8123"), bench.get("scale.unknown")]).toEqual(["0375\r", 1, 0]);
  });

  test("sends its messages in turn", async () => {
    const bench = await scale('messages: ["AB", "CDE"], every: 50 ms');
    expect(text(bench.run(120))).toBe("ABCDE");
  });

  test("hears nothing in another format, and says so", async () => {
    const bench = (await scale(`${WEIGHS}, format: 9600 8N1`)).set({ M0: 1 }).run(50);
    expect([bench.get("scale.received"), bench.messages]).toEqual([
      0,
      expect.stringMatching(/cannot read what the PLC sends/),
    ]);
  });
});
