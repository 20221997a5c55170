import { describe, expect, test } from "vitest";
import { machine, plc, refusal } from "../support/twins.ts";

/** Fits a block that is nothing but its buffer memory, and returns that with a log of what was written. */
function fitBlock(bench, place, buffers = {}) {
  const written = [];
  bench.twin.plc.hardware.fittings.blocks[place] = {
    read: (buffer) => buffers[buffer] ?? 0,
    write: (buffer, value) => written.push([buffer, value]),
  };
  return written;
}

describe("special blocks", () => {
  test("5-112: FROM reads words, and DFROM pairs of them", async () => {
    const bench = await plc("LD M8000 / FROM K2 K5 D0 K2 / DFROM K2 K5 D10 K1 / FROM K2 K6 K1M0 K1", "FX1N");
    fitBlock(bench, 2, { 5: -1, 6: 5 });
    expect(["D0", "D1", "D10:i32", "M0", "M2"].map(bench.scan().get)).toEqual([-1, 5, 0x5ffff, 1, 1]);
  });

  test("5-114: TO writes a block of registers, or one constant to each buffer", async () => {
    const bench = (await plc("LD M8002 / TO K0 K1 D0 K2 / TO K0 K10 K4 K2 / DTO K0 K20 K-65535 K1")).set({
      D0: 7,
      D1: 8,
    });
    const written = fitBlock(bench, 0);
    bench.scan();
    expect(written).toEqual([
      [1, 7],
      [2, 8],
      [10, 4],
      [11, 4],
      [20, 1],
      [21, -1],
    ]);
  });

  test("chapter 7: each word of FROM lengthens the scan, and with M8164 their number is in D8164", async () => {
    const bench = (await plc("LD M8000 / FROM K0 K0 D0 K1")).set({ M8164: 1, D8164: 3 });
    fitBlock(bench, 0, { 2: 9 });
    expect([bench.scan().get("D2"), bench.twin.plc.lastScanLength]).toEqual([9, 508_000 + 80 + 97_000 + 3 * 487_000]);
  });

  test.each([
    [0, 0],
    [1, 1],
  ])("5-113: with M8028 at %i, interrupts within a FROM are %i", async (relay, within) => {
    const bench = (
      await plc("EI / LD M8000 / FROM K0 K0 D0 K30 / FEND / I001 / LD M8000 / SET Y0 / REF Y0 K8 / IRET")
    ).set({ M8028: relay });
    fitBlock(bench, 0);
    expect(Number(bench.run(1).set({ X0: 1 }).run(1).twin.plc.outputs[0].on)).toBe(within);
  });

  test("5-187, 5-188: RD3A and WR3A work a block's handshake", async () => {
    const bench = await plc("LD M8002 / RD3A K0 K2 D0 / RD3A K0 K21 D1 / WR3A K1 K1 K200");
    const [input, output] = [fitBlock(bench, 0, { 0: 0xa0, 1: 0xf }), fitBlock(bench, 1)];
    expect(["D0", "D1"].map(bench.scan().get)).toEqual([160, 4000]);
    expect([input, output]).toEqual([
      [
        [17, 1],
        [17, 3],
        [17, 0],
        [17, 2],
      ],
      [
        [16, 200],
        [17, 4],
        [17, 0],
      ],
    ]);
  });

  test("5-124, 5-125: VRRD reads a pot to 255, and VRSC to 10", async () => {
    const bench = await plc("LD M8000 / VRRD K7 D0 / VRSC K2 D1");
    bench.twin.plc.hardware.fittings.potBoard = (pot) => (pot === 7 ? 1 : 0.38);
    expect(["D0", "D1"].map(bench.scan().get)).toEqual([255, 4]);
  });
});

describe("EXTR", () => {
  /** Puts an inverter on the cable. `answer` gets each request without its ENQ and CR. Returns all that it was sent. */
  function fitInverter(bench, answer) {
    const { serial } = bench.twin.plc;
    const frames = [""];
    serial.connect({
      receive(byte, framing) {
        if (byte !== 13) return void frames.push(frames.pop() + String.fromCharCode(byte));
        const frame = frames.at(-1);
        frames.push("");
        if (frame[0] === "\x05")
          for (const reply of `${answer(frame.slice(1))}\r`) serial.receive(reply.charCodeAt(0), framing);
      },
    });
    return frames;
  }
  const withSum = (text) =>
    text +
    ([...text].reduce((sum, each) => sum + each.charCodeAt(0), 0) % 256).toString(16).toUpperCase().padStart(2, "0");
  const data = (station, digits) => `\x02${station}${digits}\x03${withSum(station + digits).slice(-2)}`;
  const extr = (operands) => plc(`LD M8002 / MOV H0C96 D8120 / LD M8000 / EXTRP ${operands} / LD M8029 / INC D9`);

  test("5-199: K10 asks, takes the answer and acknowledges it", async () => {
    const bench = await extr("K10 K17 H6F D0");
    const frames = fitInverter(bench, () => data("11", "1770"));
    expect(["D0", "D9", "M8156"].map(bench.run(50).get)).toEqual([6000, 1, 0]);
    expect(frames).toEqual([`\x05${withSum("116F0")}`, "\x0611", ""]);
  });

  test("5-205: K13 selects a parameter's page, and then writes it", async () => {
    const bench = await extr("K13 K1 K107 K50");
    const frames = fitInverter(bench, () => "\x0601");
    expect(bench.run(50).get("D9")).toBe(1);
    expect(frames).toEqual([`\x05${withSum("01FF001")}`, `\x05${withSum("018700032")}`, ""]);
  });

  test.each([
    ["\x1501C", 0x10c],
    ["\x0602", 3],
    ["\x02010001\x0300", 4],
  ])("5-210: the answer %j ends in D8156 as %i", async (answer, code) => {
    const bench = await extr("K10 K1 H6F D0");
    fitInverter(bench, () => answer);
    expect(["D8156", "M8157", "D0"].map(bench.run(100).get)).toEqual([code, 1, 0]);
  });

  test("two that are driven together take turns", async () => {
    const bench = await plc("LD M8000 / EXTR K10 K1 H6F D0 / EXTR K10 K2 H6F D1");
    fitInverter(bench, (request) => data(request.slice(0, 2), `00${request.slice(0, 2)}`));
    expect(["D0", "D1"].map(bench.run(100).get)).toEqual([1, 2]);
  });
});

describe("DABS", () => {
  /** An amplifier that sends a position and a sum, two bits at a time. */
  async function reading(position, sum) {
    const bench = await plc("LD M8000 / DABS X0 Y4 D8140", "FX1N");
    const { inputs, outputs } = bench.twin.plc;
    let pair = 0;
    outputs[5].onChange((on) => {
      pair = 0;
      inputs[2].set(on);
    });
    outputs[6].onChange((on) => {
      const bits = pair < 16 ? position >> (2 * pair) : sum >> (2 * (pair - 16));
      if (on) for (const line of [0, 1]) inputs[line].set(((bits >> line) & 1) === 1);
      pair += Number(on);
      inputs[2].set(!on);
    });
    return bench.run(3000);
  }

  test("reads -10, whose sum is 2D, and keeps SON on", async () => {
    expect(["D8140:i32", "M8029", "Y4", "Y5"].map((await reading(-10, 0x2d)).get)).toEqual([-10, 1, 1, 0]);
  });

  test("takes nothing with a wrong sum", async () => {
    expect(["D8140:i32", "M8029", "D8067"].map((await reading(-10, 0x2c)).get)).toEqual([0, 0, 6760]);
  });
});

describe("the FX1N-5DM", () => {
  const fitted = (model = "FX1N") =>
    machine("components: { dm: { type: fx1n-5dm } }", "LD M8002 / MOV K100 D8158 / MOV K100 D8159", model);
  const showing = async (type, number) => (await fitted()).set({ D100: type, D101: number, D5: 40, D6: 1 }).run(2);

  test("10-31: it shows the device that the program names", async () => {
    expect([(await showing(7, 5)).get("dm.value"), (await showing(8, 5)).get("dm.value")]).toEqual([40, 65_576]);
  });

  test("10-32: an edit is written by OK, and dropped by ESC", async () => {
    const bench = (await showing(7, 5)).set({ M100: 1 }).run(2).pulse("dm.plus", 3).pulse("dm.minus");
    expect(["dm.value", "D5", "M101"].map(bench.get)).toEqual([42, 40, 1]);
    expect(["D5", "M100", "M101"].map(bench.pulse("dm.ok").get)).toEqual([42, 0, 0]);
    expect(["dm.value", "D5"].map(bench.set({ M100: 1 }).run(2).pulse("dm.plus").pulse("dm.esc").get)).toEqual([
      42, 42,
    ]);
  });

  test("10-33: the program sees its keys, and sets the backlight's time", async () => {
    const bench = (await showing(7, 5)).set({ "dm.plus": 1, M102: 1, D102: 1, M8039: 1, D8039: 100 }).run(59_000);
    expect(["M104", "M106", "dm.backlight"].map(bench.get)).toEqual([0, 1, 1]);
    expect(bench.run(2000).get("dm.backlight")).toBe(0);
  });

  test("it fits no FX2N", async () => {
    expect((await refusal(() => fitted("FX2N")))[0].message).toMatch(/does not fit an FX2N/);
  });
});
