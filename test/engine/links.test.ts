import { describe, expect, test } from "vitest";
import { linked, machine, refusal } from "../support/twins.ts";

const [MASTER, SLAVE] = ["LD M8000 / OUT M8070", "LD M8000 / OUT M8071"];
const station = (number, more = "") => `LD M8038 / MOV K${number} D8176${more}`;
const master = (slaves, pattern) => station(0, ` / MOV K${slaves} D8177 / MOV K${pattern} D8178`);

/** The shortest and the longest time that a change takes to arrive, over the whole of a cycle. */
function delaysOf(bench, from, to) {
  const delays = Array.from({ length: 40 }, (_, at) => {
    const start = bench.run(3.7 * at).set({ [from]: at + 1 }).ms;
    return bench.until(`${to} = ${at + 1}`) - start;
  });
  return [Math.min(...delays), Math.max(...delays)];
}

function expectCycle(bench, from, to, cycle) {
  const [shortest, longest] = delaysOf(bench.run(300), from, to);
  expect(shortest).toBeGreaterThan(cycle);
  expect(longest).toBeGreaterThan(1.5 * cycle);
  expect(longest).toBeLessThan(2 * cycle + 3);
}

describe("the parallel link", () => {
  test.each([
    ["FX2N", ["M800", "M899", "D490", "D499"], ["M900", "M999", "D500", "D509"], ["M799", "D489"]],
    ["FX1S", ["M400", "M449", "D230", "D239"], ["M450", "M499", "D240", "D249"], ["M399", "D229"]],
  ])("shares the devices of an %s", async (model, masters, slaves, neither) => {
    const bench = await linked([
      [model, MASTER],
      [model, SLAVE],
    ]);
    for (const name of [...masters, ...neither, ...slaves.map((each) => `p1.${each}`)]) bench.set({ [name]: 1 });
    bench.run(200);
    expect([...masters.map((name) => `p1.${name}`), ...slaves, "M8072", "p1.M8072"].map(bench.get)).toEqual(
      Array(10).fill(1),
    );
    expect(neither.map((name) => bench.get(`p1.${name}`))).toEqual([0, 0]);
  });

  test.each([
    ["", 70],
    [" / OUT M8162", 20],
  ])("%# takes a cycle to send, after waiting for one to begin", async (fast, cycle) => {
    expectCycle(
      await linked([
        ["FX1N", MASTER + fast],
        ["FX1N", SLAVE + fast],
      ]),
      "D490",
      "p1.D490",
      cycle,
    );
  });

  test("a partner that stops leaves its last values, and an error after D8070", async () => {
    const bench = (
      await linked([
        ["FX2N", MASTER],
        ["FX2N", SLAVE],
      ])
    )
      .set({ "p1.D500": 7 })
      .run(300);
    const status = () => ["D500", "M8072", "M8063", "D8063"].map(bench.get);
    bench.set({ "p1.power": 0 }).run(400);
    expect(status()).toEqual([7, 1, 0, 0]);
    bench.run(200);
    expect(status()).toEqual([7, 0, 1, 6306]);
    expect(bench.twin.diagnostics).toMatchObject([{ severity: "warning", code: 6306 }]);
  });

  test("two masters are a setting error", async () => {
    const bench = (
      await linked([
        ["FX2N", MASTER],
        ["FX2N", MASTER],
      ])
    ).run(200);
    expect(["M8073", "M8072"].map(bench.get)).toEqual([1, 0]);
  });
});

describe("an N:N network", () => {
  const three = (pattern, last = "FX1N") =>
    linked([
      ["FX2N", master(2, pattern)],
      ["FX1N", station(1)],
      [last, station(2)],
    ]);

  test.each([
    [0, [0, 0, 1, 0]],
    [1, [1, 0, 1, 0]],
    [2, [1, 1, 1, 1]],
  ])("pattern %i gives every station the devices of every other", async (pattern, wanted) => {
    const names = ["M1095", "M1127", "D13", "D17"];
    const bench = (await three(pattern)).set(Object.fromEntries(names.map((name) => [`p1.${name}`, 1]))).run(300);
    expect([names.map(bench.get), names.map((name) => bench.get(`p2.${name}`))]).toEqual([wanted, wanted]);
    expect(["p2.D8173", "p2.D8174", "p2.D8175", "M8191"].map(bench.get)).toEqual([2, 2, pattern, 1]);
  });

  test("its cycle grows with the pattern", async () => {
    expectCycle(await three(0, "FX1S"), "p2.D20", "p1.D20", 26);
    expectCycle(await three(2), "p2.D20", "p1.D20", 50);
  });

  test("a sound one is not reported, and a missing station is", async () => {
    expect((await three(1)).run(500).messages).toBe("");
    expect((await three(1, "FX1S")).run(500).messages).toMatch(
      /^plc: station 2 of the N:N network does not answer.*\np2: station 0 .*$/m,
    );
  });

  test("a station that stops is flagged, until it is back", async () => {
    const bench = (await three(1)).run(200);
    const flagsAfter = (set) => ["M8184", "M8185", "p1.M8183"].map(bench.set(set).run(600).get);
    expect([{ "p2.run": 0 }, { "p2.run": 1 }, { "plc.run": 0 }].map(flagsAfter)).toEqual([
      [0, 1, 0],
      [0, 0, 0],
      [0, 0, 1],
    ]);
  });

  test("saved in mid-cycle, it goes on as if it had not been", async () => {
    const start = async () =>
      (
        await linked([
          ["FX2N", `${master(1, 2)} / LD M8000 / INC D0`],
          ["FX1N", `${station(1)} / LD M8000 / ADD D0 K1 D10`],
        ])
      ).run(123.456);
    const [straight, restored] = [await start(), (await start()).run(77)];
    restored.twin.restore(structuredClone(straight.twin.save()));
    expect(restored.run(200).twin.save()).toEqual(straight.run(200).twin.save());
  });
});

describe("RS between two PLCs", () => {
  const port = (format, rs) => `LD M8002 / MOV H${format} D8120 / LD M8000 / ${rs} / LDP M0 / SET M8122`;
  const talking = (formats, sent, room) =>
    linked([
      ["FX2N", port(formats[0], `RS D0 K${sent} D10 K0`)],
      ["FX1N", port(formats[1], `RS D0 K0 D10 K${room}`)],
    ]);
  const MESSAGE = { D0: 0x4241, D1: 0x4443, M0: 1 };

  test("four bytes of ten bits at 300 bit/s take 133 ms", async () => {
    const bench = (await talking(["31", "31"], 4, 4)).run(5).set(MESSAGE);
    expect(bench.until("p1.M8123") - 5 - (4 * 10 * 1000) / 300).toBeCloseTo(1.5, -0.5);
    expect(["p1.D10", "p1.D11", "p1.D8123"].map(bench.get)).toEqual([0x4241, 0x4443, 4]);
  });

  test("a header and a terminator frame a message, and are not stored", async () => {
    const bench = (await talking(["381", "381"], 3, 10)).run(5).set(MESSAGE).run(20);
    expect(["p1.M8123", "p1.D8123", "p1.D10", "p1.D11"].map(bench.get)).toEqual([1, 3, 0x4241, 0x43]);
  });

  test("nothing more is taken until M8123 is reset", async () => {
    const bench = (await talking(["81", "81"], 2, 2)).run(5).set({ D0: 1 }).pulse("M0", 1, 10);
    expect(bench.set({ D0: 2 }).pulse("M0", 1, 10).get("p1.D10")).toBe(1);
    expect(bench.set({ D0: 3, "p1.M8123": 0 }).run(2).pulse("M0", 1, 10).get("p1.D10")).toBe(3);
  });

  test("a message that breaks off times out", async () => {
    const bench = (await talking(["81", "81"], 2, 4)).run(5).set(MESSAGE);
    expect([bench.run(95).get("p1.M8129"), bench.run(15).get("p1.M8129")]).toEqual([0, 1]);
  });

  test("another format is a serial error", async () => {
    const bench = (await talking(["81", "71"], 2, 2)).run(5).set(MESSAGE).run(20);
    expect(["p1.M8123", "p1.M8063", "p1.D8063"].map(bench.get)).toEqual([0, 1, 6301]);
  });
});

describe("PLCs in one twin", () => {
  test("are wired by their names", async () => {
    const bench = await linked(
      [
        ["FX1N", "LD M8000 / PLSY K5000 K1234 Y0 / LD X1 / OUT M0"],
        ["FX2N", "LD M8000 / OUT C235 K1234 / LD C235 / OUT Y5"],
      ],
      "wiring: { p1.X0: Y0, X1: p1.Y5 }",
    );
    expect(["p1.CN235", "M0"].map(bench.run(300).get)).toEqual([1234, 1]);
  });

  test("one that halts is the twin's error", async () => {
    expect(
      (
        await linked([
          ["FX1N", "END"],
          ["FX1N", "P0 / LD M8000 / CJ P0"],
        ])
      ).run(250).twin.state,
    ).toBe("ERROR");
  });

  test.each([
    ["serial: [[plc, feeder]]", /no PLC "feeder".*add it under plcs/],
    ["serial: [[plc, plc]]", /one serial port/],
    ["serial: [plc]", /each cable as a list/],
    ["plcs: { plc: { program: p.il } }", /plc is already the name of a PLC/],
    ["components: { plc: { type: lamp } }", /plc is already the name of a PLC/],
    ["plcs: { b: { program: q.il } }", /q\.il does not exist/],
    ["plcs: { b: { model: FX1S, program: p.il, preset: { D300: 1 } } }", /FX1S has no D300/],
  ])("%s is refused", async (body, message) => {
    expect(await refusal(() => machine(body))).toMatchObject([{ line: 3, message: expect.stringMatching(message) }]);
  });
});

test("a PLC that is linked and uses EXTR too is told that it has one port", async () => {
  const bench = await linked([
    ["FX2N", "LD M8000 / OUT M8070 / EXTR K10 K0 H6F D0"],
    ["FX2N", "LD M8000 / OUT M8071"],
  ]);
  expect(bench.run(100).messages).toMatch(/sending on the port that the PLC link uses/);
});
