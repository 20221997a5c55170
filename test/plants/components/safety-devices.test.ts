import { describe, expect, test } from "vitest";
import { curtainDistance } from "../../../plants/components/safety/minimum-distance.ts";
import { linked, refusal, rig } from "../../support/twins.ts";

const push = (bench, name) =>
  bench
    .set({ [name]: 1 })
    .run(100)
    .set({ [name]: 0 })
    .run(100);

describe("a safety relay, with the PLC dead", () => {
  async function circuit(relay = "") {
    const bench = await rig(
      { estop: "emergency-stop", reset: "push-button", relay: `safety-relay${relay}`, k1: "contactor" },
      {
        ...{
          "relay.channel1": "estop.contact",
          "relay.channel2": "estop.contact2",
          "relay.feedback": "k1.mirror",
          "k1.coil": "relay.contact",
        },
        ...(!relay && { "relay.reset": "reset.contact" }),
      },
    );
    return bench.set({ "plc.power": 0 }).run(50);
  }
  const closed = async () => push(await circuit(), "reset.pressed");

  test("closes as reset is let go, and opens in its time and the contactor's", async () => {
    const bench = (await circuit()).set({ "reset.pressed": 1 }).run(950);
    expect(bench.get("relay.contact")).toBe(0);
    expect(bench.set({ "reset.pressed": 0 }).until("k1.contact")).toBe(1000 + 30 + 15);
    expect(bench.set({ "estop.pressed": 1 }).until("not k1.contact")).toBe(1045 + 15 + 10);
    expect(bench.set({ "estop.pressed": 0 }).run(1000).get("relay.contact")).toBe(0);
  });

  test("takes no reset that was down before the channels closed", async () => {
    const bench = (await closed())
      .set({ "estop.pressed": 1, "reset.pressed": 1 })
      .run(100)
      .set({ "estop.pressed": 0 })
      .run(100);
    expect(bench.set({ "reset.pressed": 0 }).run(100).get("relay.contact")).toBe(0);
    expect(push(bench, "reset.pressed").get("relay.contact")).toBe(1);
  });

  test.each([
    "estop.welded",
    "estop.welded2",
    "relay.channel1.shorted",
    "k1.welded",
    "k1.coil.shorted",
    "relay.welded",
  ])("opens with %s, and does not close again", async (fault) => {
    const bench = push((await closed()).set({ [fault]: 1 }), "estop.pressed");
    expect(push(bench, "reset.pressed").get("relay.contact2")).toBe(0);
  });

  test("shows channels that differ for its discrepancy time, until both have opened", async () => {
    const bench = (await closed()).set({ "estop.welded": 1, "estop.pressed": 1 });
    expect(bench.until("relay.fault") - 250).toBe(500 + 15);
    expect(bench.set({ "estop.welded": 0 }).run(100).get("relay.fault")).toBe(0);
  });

  test("with an automatic start is closed from the first, and closes again by itself", async () => {
    const bench = await circuit(", start: automatic");
    expect(bench.get("k1.contact")).toBe(1);
    expect(push(bench, "estop.pressed").like({ "k1.contact": 0, "relay.fault": 0 })).toEqual({
      "k1.contact": 1,
      "relay.fault": 0,
    });
  });
});

describe("a guard 700 mm from its zone", () => {
  const cell = (guard, who = "") =>
    rig({
      zone: "hazard-zone, at: [-1000 mm, 0 mm, 800 mm]",
      guard: `${guard}, guards: zone, at: [0 mm, 0 mm, 800 mm], turn: 90 deg`,
      who: `person, through: guard${who}`,
    });

  // It starts 300 mm outside, at 2 mm a millisecond.
  test.each([
    [14, 0],
    [30, 128],
  ])("as a curtain of %d mm sees a hand %d mm in", async (resolution, depth) => {
    const bench = (await cell(`light-curtain, resolution: ${resolution} mm`)).run(0).set({ "who.enters": 1 });
    expect(bench.until("not guard.ossd1 and not guard.ossd2")).toBeCloseTo((300 + depth) / 2 + 12, 4);
    expect(bench.until("zone.occupied")).toBeCloseTo(500, 4);
    expect(bench.run(500).get("guard.interrupted")).toBe(1);
  });

  test("as a curtain is clear behind a person who has walked through", async () => {
    const bench = (await cell("light-curtain", ", kind: body")).run(0).set({ "who.enters": 1 });
    expect(bench.until("zone.occupied")).toBeCloseTo(1000 / 1.6, 4);
    expect(bench.get("guard.ossd1")).toBe(1);
  });

  test("as a curtain is muted only by two sensors in time, and not for ever", async () => {
    const bench = (await cell("light-curtain"))
      .run(10)
      .set({ "guard.mute1": 1 })
      .run(3100)
      .set({ "guard.mute2": 1 })
      .run(50);
    expect(bench.get("guard.muted")).toBe(0);
    bench
      .set({ "guard.mute1": 0, "guard.mute2": 0 })
      .run(40)
      .set({ "guard.mute2": 1 })
      .run(800)
      .set({ "guard.mute1": 1, "guard.blocked": 1 });
    expect(bench.until("not guard.ossd1", 20_000)).toBe(4000 + 10_000 + 12);
  });

  test("as a locked door keeps a person out until it is released", async () => {
    const bench = (await cell("guard-door, lock: spring", ", kind: body")).run(0).set({ "who.enters": 1 }).run(2000);
    expect(bench.like({ "guard.contact": 0, "guard.locked": 0, "zone.occupied": 0 })).toEqual({
      "guard.contact": 1,
      "guard.locked": 1,
      "zone.occupied": 0,
    });
    expect(bench.set({ "guard.solenoid": 1 }).until("not guard.contact2")).toBeCloseTo(2000 + 50 + 6 / 1.6, 4);
    bench.until("zone.occupied");
    expect(bench.set({ "who.enters": 0, "guard.solenoid": 0 }).run(2000).get("guard.locked")).toBe(1);
  });

  test("is refused if it faces away", async () => {
    const parts = {
      zone: "hazard-zone, at: [0 mm, -1 m, 1 m]",
      guard: "light-curtain, guards: zone, at: [0 mm, 0 mm, 1 m]",
    };
    expect((await refusal(() => rig(parts)))[0].message).toMatch(/not completely behind/);
  });
});

test.each([
  [14, 0.02, 100],
  [14, 0.2, 400],
  [30, 0.2, 500],
  [30, 0.3, 608],
  [50, 0.1, 1010],
])("ISO 13855 puts a curtain of %d mm, for a stop of %d s, at %d mm", (resolution, seconds, distance) => {
  expect(curtainDistance(resolution, seconds)).toBeCloseTo(distance, 9);
});

test("a two-hand control permits only for two hands together, each time anew", async () => {
  const bench = (await rig({ two: "two-hand-control" })).run(0);
  const permits = (values, ms = 100) => bench.set(values).run(ms).get("two.permit");
  expect([
    permits({ "two.left": 1 }, 600),
    permits({ "two.right": 1 }),
    permits({ "two.left": 0, "two.right": 0 }),
  ]).toEqual([0, 0, 0]);
  expect([
    permits({ "two.left": 1 }, 200),
    permits({ "two.right": 1 }),
    permits({ "two.right": 0 }, 20),
    permits({ "two.right": 1 }),
  ]).toEqual([0, 1, 0, 0]);
});

test("a dump valve empties with its time constant, also with one spool stuck, and then is not home", async () => {
  const bench = (
    await rig(
      { go: "toggle-switch, start: closed", dump: "dump-valve" },
      { "dump.enable": "go.contact", "dump.enable2": "go.contact" },
    )
  ).run(100);
  expect(bench.get("dump.pressure")).toBe(6);
  bench.set({ "dump.stuck": 1, "go.closed": 0 }).run(20 + 59.5);
  expect(Math.abs(bench.get("dump.pressure") / (6 * Math.exp(-2)) - 1)).toBeLessThan(0.04);
  expect(bench.get("dump.home")).toBe(0);
});

describe("faults", () => {
  const PARTS = {
    go: "push-button",
    k1: "contactor",
    ram: "cylinder",
    eye: "proximity-sensor, on: ram, from: 50 mm, to: 100 mm",
  };
  const wired = () =>
    rig(PARTS, { X0: "go.contact", X1: "eye.output", "k1.coil": "Y5" }, "LD X0 / OUT Y5 / LD X1 / OUT C0 K99");

  test.each([
    ["X0.broken", 1, 0],
    ["X000.shorted", 0, 1],
    ["Y5.stuckOff", 1, 0],
    ["Y5.stuckOn", 0, 1],
    ["k1.coil.broken", 1, 0],
    ["k1.coil.shorted", 0, 1],
    ["k1.coilOpen", 1, 0],
    ["plc.stopped", 1, 0],
  ])("%s beats the button, until it is mended", async (fault, pressed, closed) => {
    const bench = (await wired())
      .set({ "go.pressed": pressed })
      .run(50)
      .set({ [fault]: 1 })
      .run(50);
    expect([bench.get("k1.contact"), bench.twin.condition(`${fault} and time > 0`).holds()]).toEqual([closed, true]);
    expect(
      bench
        .set({ [fault]: 0 })
        .run(50)
        .get("k1.contact"),
    ).toBe(pressed);
  });

  test("a late sensor switches 200 ms later, and a chattering one is counted three times", async () => {
    const switched = async (fault) => (await wired()).run(0).set({ [`eye.${fault}`]: 1, "ram.solenoid": 1 });
    const [late, chattering] = [await switched("late"), await switched("chattering")];
    expect(late.until("eye.output") - chattering.until("eye.output")).toBeCloseTo(200, 6);
    expect(chattering.run(300).get("CN0")).toBe(3);
  });

  test("a power dip lasts a second", async () => {
    const bench = (await wired()).run(100).set({ "plc.powerDip": 1 }).run(20);
    expect(bench.until("plc.running")).toBe(1101);
  });

  test("a broken pulse wire leaves the axis behind the PLC's count", async () => {
    const parts = { amp: "servo-amplifier, drives: slide", slide: "linear-axis" };
    const bench = (await rig(parts, { "amp.pulse": "Y0" }, "LD M8000 / PLSY K1000 K1000 Y0"))
      .run(300)
      .set({ "amp.pulseWireBroken": 1 })
      .run(1000);
    expect(["amp.commandedPulses", "amp.receivedPulses"].map(bench.get)).toEqual([-1000, -300]);
  });

  test("a cut cable ends a parallel link", async () => {
    const bench = await linked([
      ["FX1N", "LD M8000 / OUT M8070 / OUT M800"],
      ["FX1N", "LD M8000 / OUT M8071"],
    ]);
    expect(bench.run(500).like({ "p1.M800": 0, M8072: 0 })).toEqual({ "p1.M800": 1, M8072: 1 });
    expect(bench.set({ "p1.linkLost": 1 }).run(2000).get("M8072")).toBe(0);
  });

  test("one of a wire that is not there is refused", async () => {
    const bench = await wired();
    expect((await refusal(() => bench.set({ "X7.broken": 1 })))[0].message).toMatch(/no fault X7.broken/);
  });
});
