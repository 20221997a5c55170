import { describe, expect, test } from "vitest";
import { plc, refusal, rig } from "../../support/twins.ts";

const near = (values) => values.map((value) => expect.closeTo(value, 9));

describe("9.3.2: the FX1N-2AD-BD", () => {
  const board = (program = "LD M8000 / OUT M8113") => rig({ ad: "fx1n-2ad-bd" }, {}, program);

  test.each([
    ["0 V", "4 mA", 0, 0],
    ["10 V", "20 mA", 4000, 2000],
    ["2.5 mV", "4.008 mA", 1, 1],
    // The manual's A' = 400 x A, and A' = 125 x A - 500.
    ["1 V", "5 mA", 400, 125],
    ["5 V", "15 mA", 2000, 1375],
    ["12 V", "0 mA", 4000, 0],
  ])("reads %s and %s as %i and %i", async (voltage, current, first, second) => {
    const bench = (await board()).set({ "ad.ch1": voltage, "ad.ch2": current }).run(40);
    expect(["D8112", "D8113"].map(bench.get)).toEqual([first, second]);
  });

  test("converts its channels in turn, 15 ms each", async () => {
    const bench = (await board()).run(31).set({ "ad.ch1": "5 V", "ad.ch2": "12 mA" });
    expect([bench.until("D8112 > 0"), bench.until("D8113 > 0")].map(Math.floor)).toEqual([45, 60]);
  });

  test("reads a current as the volts across 250 ohms if M8112 is left off, and says so", async () => {
    const bench = (await board()).set({ "ad.ch1": "20 mA" }).run(1100);
    expect([bench.get("D8112"), bench.messages]).toEqual([2000, expect.stringMatching(/ch1 is wired to a current/)]);
  });

  test("is missed by a program that names its register, and shares its slot with no other board", async () => {
    expect((await plc("LD M8000 / MOV D8112 D0", "FX1N")).messages).toMatch(/no 2AD board/);
    expect((await board("LD M8000 / MOV D8112 D0")).messages).toBe("");
    expect((await refusal(() => rig({ ad: "fx1n-2ad-bd", da: "fx1n-1da-bd" })))[0].message).toMatch(
      /already has the board slot/,
    );
    expect((await refusal(() => rig({ ad: "fx1n-2ad-bd" }, {}, "END", "FX2N")))[0].message).toMatch(/FX1S or FX1N/);
  });
});

describe("9.3.1: the FX1N-1DA-BD", () => {
  const giving = async (values) => (await rig({ da: "fx1n-1da-bd" })).set(values);

  test.each([
    [0, 4000, 10, 0],
    [0, 800, 2, 0],
    [0, 3200, 8, 0],
    [1, 0, 0, 4],
    [1, 2000, 0, 20],
    [1, 1375, 0, 15],
  ])("with M8114 at %i, gives %i as %f V and %f mA", async (mode, counts, volts, milliamperes) => {
    const bench = (await giving({ M8114: mode, D8114: counts })).run(20);
    expect(["da.voltage", "da.current"].map(bench.get)).toEqual(near([volts, milliamperes]));
  });

  test("follows 10 ms after END, and drops in STOP", async () => {
    const bench = await giving({ D8114: 2000 });
    expect(Math.floor(bench.until("da.voltage > 0 V"))).toBe(10);
    expect(bench.set({ "plc.run": 0 }).run(5).get("da.voltage")).toBe(0);
  });
});

describe("the blocks that convert on command", () => {
  test("5-187, 5-188: the FX0N-3A has 250 counts", async () => {
    const bench = await rig({ a: "fx0n-3a" }, { "a.ch2": "a.voltage" }, "LD M8000 / WR3A K0 K1 K100 / RD3A K0 K2 D0");
    expect(["a.voltage", "a.current", "D0"].map(bench.run(20).get)).toEqual(near([4, 10.4, 100]));
  });

  test("the FX2N-2DA and FX2N-2AD have 4000, and are numbered in the order of the file", async () => {
    const bench = await rig(
      { da: "fx2n-2da", ad: "fx2n-2ad, range: 4-20 mA" },
      { "ad.ch1": "da.current2", "ad.ch2": "da.current1" },
      "LD M8000 / WR3A K0 K21 K1234 / WR3A K0 K22 K4000 / RD3A K1 K21 D0 / RD3A K1 K22 D1",
      "FX2N",
    );
    expect(["da.voltage1", "D0", "D1"].map(bench.run(30).get)).toEqual(near([3.085, 4000, 1234]));
  });

  test("a read without the start of a conversion gets the old value", async () => {
    const bench = await rig({ ad: "fx2n-2ad" }, {}, "LD M0 / TO K0 K17 K2 K1 / LD M8000 / FROM K0 K0 D0 K2");
    bench.set({ "ad.ch1": "1 V", M0: 1 }).run(10).set({ "ad.ch1": "9 V" }).run(10);
    expect(["D0", "D1"].map(bench.get)).toEqual([400 & 0xff, 400 >> 8]);
  });

  test.each([
    [{ a: "fx2n-2ad, block: 1" }, "FX2N", /no block 0/],
    [{ a: "fx2n-2ad", b: "fx2n-2da, block: 0" }, "FX2N", /Another block/],
    [{ a: "fx2n-2ad" }, "FX1S", /takes no special blocks/],
  ])("%j on an %s is refused", async (blocks, model, message) => {
    expect((await refusal(() => rig(blocks, {}, "END", model)))[0].message).toMatch(message);
  });
});

/** Sets a block up in the first scan, and reads its buffers into D0 and up whenever M0 is on. */
async function block(type, setUp) {
  const bench = await rig({ b: type }, {}, `LD M8002 / ${setUp} / LD M0 / FROM K0 K0 D0 K31 / RST M0`, "FX2N");
  return Object.assign(bench, {
    buffers: (...numbers) => numbers.map((number) => `D${number}`).map(bench.set({ M0: 1 }).run(20).get),
  });
}

describe("the FX2N-4AD", () => {
  test("reads each channel by its digit of buffer 0", async () => {
    const bench = (await block("fx2n-4ad", "TO K0 K0 H3210 K1")).set({
      "b.ch1": "-10 V",
      "b.ch2": "12 mA",
      "b.ch3": "-5 mA",
      "b.ch4": "3 V",
    });
    expect(bench.run(500).buffers(5, 6, 7, 8, 9, 29, 30)).toEqual([-2000, 500, -250, 0, -2000, 0, 2010]);
  });

  test("has the mean of its latest samples, one each 15 ms", async () => {
    const bench = (await block("fx2n-4ad", "TO K0 K0 H3330 K1 / TO K0 K1 K10 K1"))
      .run(301)
      .set({ "b.ch1": "5 V" })
      .run(45);
    expect(bench.buffers(5, 9)).toEqual([300, 1000]);
  });

  test("takes an offset and a gain, and flags a value beyond its range", async () => {
    const bench = await block("fx2n-4ad", "TO K0 K23 K1000 K1 / TO K0 K24 K2000 K1 / TO K0 K22 H3 K1");
    expect(bench.set({ "b.ch1": "1.5 V" }).run(200).buffers(9, 29)).toEqual([500, 0]);
    expect(bench.set({ "b.ch1": "5 V" }).run(200).buffers(9, 29)).toEqual([2047, 1 << 10]);
  });

  test("says so when a result is written to", async () => {
    expect((await block("fx2n-4ad", "TO K0 K5 K1 K1")).run(10).messages).toMatch(/Buffer 5 cannot be written/);
  });
});

test("the FX2N-4DA gives each channel by its digit, and in STOP holds or goes to its offset", async () => {
  const bench = (
    await block("fx2n-4da", "TO K0 K0 H0210 K1 / TO K0 K5 H0010 K1 / TO K0 K1 K500 K3 / TO K0 K4 K-2000 K1")
  ).run(20);
  const outputs = ["b.voltage1", "b.current2", "b.current3", "b.voltage4"];
  expect([...outputs.map(bench.get), ...bench.buffers(30)]).toEqual(near([2.5, 12, 10, -10, 3020]));
  expect(outputs.map(bench.set({ "plc.run": 0 }).run(20).get)).toEqual(near([2.5, 4, 10, -10]));
  expect(outputs.map(bench.set({ "plc.power": 0 }).run(50).get)).toEqual([0, 0, 0, 0]);
});

describe("the temperature blocks", () => {
  test("the FX2N-4AD-TC reads tenths of a degree, every 240 ms for each channel that is on", async () => {
    const bench = (await block("fx2n-4ad-tc", "TO K0 K0 H3300 K1")).set({ "b.ch1": "100 °C", "b.ch2": "-40 degC" });
    expect(bench.run(440).buffers(9, 10)).toEqual([1000, 0]);
    expect(bench.run(30).buffers(5, 6, 13, 14, 17, 30)).toEqual([1000, -400, 2120, -400, 2120, 2030]);
  });

  test("a broken thermocouple reads the top of the range, and is latched", async () => {
    const bench = (await block("fx2n-4ad-tc", "TO K0 K0 H3330 K1")).set({ "b.ch1": "100 °C", "b.open1": 1 }).run(300);
    expect(bench.buffers(9, 28, 29)).toEqual([12_000, 2, 1 << 10]);
    expect(bench.set({ "b.open1": 0 }).run(300).buffers(9, 28, 29)).toEqual([1000, 2, 0]);
  });

  test("the wrong type of thermocouple reads wrong, and is named", async () => {
    const bench = (await block("fx2n-4ad-tc, thermocouple: J", "TO K0 K0 H3330 K1"))
      .set({ "b.ch1": "225 °C" })
      .run(1500);
    expect([...bench.buffers(9), bench.messages]).toEqual([2900, expect.stringMatching(/has a type J/)]);
  });

  test("the FX2N-4AD-PT has all four in 60 ms", async () => {
    const bench = (await block("fx2n-4ad-pt", "TO K0 K1 K1 K4")).set({ "b.ch4": "37.5 °C" }).run(61);
    expect(bench.buffers(8, 30)).toEqual([375, 2040]);
  });
});

test("the setting pots and the 8AV board", async () => {
  const bench = await rig({ pots: "setting-pots", av: "fx-8av-bd" }, {}, "LD M8000 / VRRD K7 D0 / VRSC K2 D1");
  bench.set({ "pots.vr2": "20 %", "av.vr7": "100 %", "av.vr2": "38 %" }).run(5);
  expect(["D8030", "D8031", "D0", "D1"].map(bench.get)).toEqual([0, 51, 255, 4]);
});

describe("a transmitter", () => {
  const measuring = (more, wire = "tank.level") =>
    rig({ tank: "tank, start: 300 mm", t: `transmitter, from: 100 mm, to: 0.9 m, ${more}` }, { "t.input": wire });
  const samples = async (seed) => {
    const bench = await measuring(`noise: 2 %, seed: ${seed}`);
    return Array.from({ length: 3000 }, () => bench.run(10).get("t.current"));
  };

  test("starts settled, and follows a step with its lag", async () => {
    const bench = await measuring("lag: 200 ms");
    expect(["t.current", "t.voltage"].map(bench.get)).toEqual([8, 2.5]);
    expect(bench.run(10).set({ "t.input": "900 mm" }).run(200).get("t.current")).toBeCloseTo(20 - 12 / Math.E, 3);
    expect(bench.set({ "t.openCircuit": 1 }).get("t.current")).toBe(0);
  });

  test("has noise of the given deviation, which its seed fixes", async () => {
    const noisy = await samples(3);
    expect(Math.sqrt(noisy.reduce((sum, each) => sum + (each - 8) ** 2, 0) / noisy.length)).toBeCloseTo(0.32, 1.6);
    expect(await samples(3)).toEqual(noisy);
    expect(await samples(4)).not.toEqual(noisy);
  });

  test.each([
    ["tank.volume", /is a volume, where a length is needed/],
    ["Y0", /is a plain number, where a length is needed/],
    ["D0", /cannot be wired here/],
  ])("takes no %s for a level", async (wire, message) => {
    expect((await refusal(() => measuring("", wire)))[0].message).toMatch(message);
  });
});
