import { describe, expect, test } from "vitest";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { Twin } from "../../plants/twin/twin.ts";
import { lines, machine, onBench, plc, readerOf, refusal } from "../support/twins.ts";

const cycle = (bench, input, ms = 50) =>
  bench
    .set({ [input]: 0 })
    .run(ms)
    .set({ [input]: 1 })
    .run(5);
const filled = (names, value) => Object.fromEntries(names.split(" ").map((name) => [name, value]));
const COUNTS_STARTS = "LD M8002 / INC D200 / INC D0 / LD M8000 / OUT Y0";

/** Expects values. A device that is first looked at now shows memory as it is, which between scans is as at END. */
const expectIn = (bench, wanted) => expect(bench.like(wanted)).toEqual(wanted);

describe.each([
  ["FX1S", "M383 CN15 D127 TN63", "M384 M511 S0 S127 CN16 CN235 D128 D255"],
  ["FX1N", "M383 CN15 CN219 D127 TN245", "M384 M1535 S0 CN16 CN220 D128 D7999 TN246 TN255"],
  ["FX2N", "M499 S499 CN99 CN219 D199 TN245", "M500 M3071 S500 CN100 CN220 D200 D7999 TN246"],
])("the latched ranges of the %s", (model, general, latched) => {
  const preset = async () => (await plc("END", model)).set(filled(`${general} ${latched}`, 1)).run(5);

  test.each(["plc.run", "plc.power"])("outlast a cycle of %s", async (input) => {
    expectIn(cycle(await preset(), input), { ...filled(general, 0), ...filled(latched, 1) });
  });

  test("M8031 clears the others, and M8032 clears them", async () => {
    expectIn((await preset()).set({ M8031: 1 }).run(5), { ...filled(general, 0), ...filled(latched, 1) });
    expectIn((await preset()).set({ M8032: 1 }).run(5), { ...filled(general, 1), ...filled(latched, 0) });
  });
});

describe("RUN and STOP", () => {
  test("STOP turns the outputs off, and RUN begins with a first scan", async () => {
    const bench = (await plc(COUNTS_STARTS)).run(5).set({ "plc.run": 0 }).run(5);
    expect([bench.twin.state, bench.twin.plc.outputs[0].on]).toEqual(["STOP", false]);
    expectIn(bench, { M8000: 0, M8001: 1, "plc.running": 0 });
    expectIn(bench.set({ "plc.run": 1 }).run(5), { D200: 2, D0: 1, Y0: 1, "plc.running": 1 });
  });

  test("a PLC that starts in STOP executes nothing, but reads its inputs", async () => {
    expectIn((await plc(COUNTS_STARTS)).set({ "plc.run": 0 }).run(5).set({ X1: 1 }).run(15), { D200: 0, X1: 1 });
  });

  test("M8033 holds memory and outputs in STOP, but not without power", async () => {
    const bench = (await plc(COUNTS_STARTS)).set({ M8033: 1 }).run(5).set({ "plc.run": 0 }).run(5);
    expect(bench.twin.plc.outputs[0].on).toBe(true);
    expectIn(bench.set({ "plc.run": 1 }).run(5), { D0: 2 });
    expectIn(cycle(bench, "plc.power"), { D0: 1, M8033: 0 });
  });

  test("10-3: M8037 stops it, and M8035 with M8036 runs it against its switch", async () => {
    const bench = (await plc("LD X0 / OUT M8037 / LD M8000 / OUT M8035 / OUT M8036")).set({ "plc.run": 0 }).run(5);
    const states = [{ M8035: 1 }, { M8036: 1 }, { X0: 1 }, { X0: 0 }, { M8035: 1, M8036: 1 }].map(
      (set) => bench.set(set).run(15).twin.state,
    );
    expect(states).toEqual(["STOP", "RUN", "STOP", "STOP", "RUN"]);
  });

  test("STOP ends a pulse train where it is", async () => {
    const bench = (await plc("LD M8000 / PLSY K1000 K0 Y0", "FX1N")).run(100).set({ "plc.run": 0 }).run(100);
    expect(bench.get("D8140")).toBe(bench.twin.plc.outputs[0].rises);
    expect(Math.abs(bench.get("D8140") - 100)).toBeLessThanOrEqual(1);
  });

  test("6-12: RUN clears an operation error, and only power clears its latch", async () => {
    const bench = (await plc("LD M0 / DIV K1 K0 D0")).set({ M0: 1 }).run(5);
    expectIn(bench, { M8067: 1, M8004: 1, D8004: 8067, M8068: 1, D8068: 1, D8069: 1 });
    expectIn(cycle(bench, "plc.run"), { M8067: 0, D8067: 0, M8004: 0, M8068: 1 });
    expectIn(cycle(bench, "plc.power"), { M8068: 0 });
  });

  test("a halted PLC runs again after STOP", async () => {
    const bench = (await plc("P0 / LD M0 / CJ P0")).set({ M0: 1 }).run(250);
    expect([bench.twin.state, cycle(bench, "plc.run").twin.state]).toEqual(["ERROR", "RUN"]);
    expectIn(bench, { M8061: 0, D8061: 0 });
  });
});

describe("power", () => {
  test("6-7: a dip within D8008 is ridden through and counted", async () => {
    const bench = (await plc(`${COUNTS_STARTS} / LD M8007 / INC D1`)).run(5);
    expectIn(cycle(bench, "plc.power", 9), { D200: 1, D8007: 1, D1: 1 });
    expectIn(cycle(bench.set({ D8008: 50 }).run(2), "plc.power", 49), { D200: 1, D8007: 2 });
    expectIn(cycle(bench, "plc.power", 51), { D200: 2, D8007: 0, D8008: 10 });
  });

  test("special registers go back to their defaults, and the clock runs on", async () => {
    const bench = (await plc("END", "FX1N")).set({ D8000: 50, D8140: 7, D8148: 500, D8020: 0 }).run(5);
    expectIn(cycle(bench, "plc.power", 3000), { D8000: 200, D8140: 0, D8148: 100, D8020: 10, D8013: 3 });
  });

  test("a flat battery shows, and loses the latched devices with the power", async () => {
    const bench = (await plc(COUNTS_STARTS)).set({ "plc.flatBattery": 1, D500: 9 }).run(5);
    expectIn(bench, { M8005: 1, M8006: 1, D500: 9 });
    expectIn(cycle(bench, "plc.power"), { D500: 0, D200: 1 });
  });

  test("it can be wired", async () => {
    const bench = await machine(
      "components: { main: { type: emergency-stop } }\nwiring: { plc.power: main.contact }",
      COUNTS_STARTS,
    );
    expect(bench.run(5).set({ "main.pressed": 1 }).run(20).twin.plc.outputs[0].on).toBe(false);
    expectIn(bench.set({ "main.pressed": 0 }).run(5), { D200: 2 });
  });
});

describe("file registers", () => {
  const withBlocks = async (blocks, program, model = "FX2N") => {
    const yaml = `version: 1\nplc: { model: ${model}, program: p.il, fileRegisterBlocks: ${blocks}, preset: { D1000: 11, D1001: 22, D1500: 33 } }`;
    return onBench(
      await Twin.create(await loadTwinSpec(readerOf({ "m.yaml": yaml, "p.il": lines(program) }), "m.yaml")),
    );
  };

  test("4-33: RUN loads them from program memory, which only BMOV writes", async () => {
    const bench = await withBlocks(
      1,
      "LD M0 / MOV K1 D1000 / MOV K2 D1001 / MOV K3 D1500 / SET M8024 / BMOV D1001 D1001 K1",
    );
    expectIn(cycle(bench.set({ M0: 1 }).run(5), "plc.run"), { D1000: 11, D1001: 2, D1500: 3 });
  });

  test("each block takes 500 steps from the program", async () => {
    expect(await refusal(() => withBlocks(14, "LD X0 / OUT Y0 / ".repeat(500), "FX1N"))).toMatchObject([
      { code: 6402 },
    ]);
    expect(await refusal(() => withBlocks(1, "END", "FX1S"))).toMatchObject([{ code: 6405 }]);
  });
});

test.each([
  ["FX1S", 22, 2],
  ["FX1N", 26, 8],
  ["FX2N", 24, 8],
])("6-4: the %s tells its type and its memory", async (model, type, kilosteps) => {
  const bench = (await plc("END", model)).run(1);
  expect([Math.floor(bench.get("D8001") / 1000), bench.get("D8002")]).toEqual([type, kilosteps]);
});

test("6-14: a terminal that an FX2N lacks shows in M8060, and it runs on", async () => {
  const bench = (await plc("LD X20 / OUT Y0", "FX2N-32MR")).run(5);
  expectIn(bench, { M8060: 1, D8060: 1020, M8004: 1, M8000: 1 });
});
