import { deserialize, serialize } from "node:v8";
import { expect, test } from "vitest";
import { PULSES, partAt, pushOf, sealsOf, TABLE } from "../../support/handling.ts";
import { expectWithin, incidentsOf, mm, refusal, rig2 } from "../../support/twins.ts";

/** The tip is 280 mm below the spindle's origin, and so 20 mm over a part of 30 mm on the table. */
const feed = (stroke, more = "") =>
  `cylinder, at: ${mm(0, 0, 1130)}, tilt: -90 deg, stroke: ${stroke} mm, extendSpeed: 100 mm/s, load: 1 kg, ${more}`;
const PART = partAt([0, 0, 800], [60, 60, 30]);
const station = async (stroke, more = "", others = {}) =>
  (
    await rig2({ feed: feed(stroke), s: `spindle, mount: feed, runUp: 100 ms, ${more}`, t: TABLE, p: PART, ...others })
  ).run(100);
const drill = (bench, ms = 700) => bench.set({ "s.run": 1, "feed.solenoid": 1 }).run(ms);

test("the built-in drive is at speed after 90 % of its run-up time", async () => {
  const bench = (await rig2({ s: "spindle, runUp: 1 s" })).set({ "s.run": 1 });
  expectWithin(bench.until("s.atSpeed"), 900, 0.005);
  expect(bench.run(200).get("s.speed")).toBe(1400);
});

test("it drills as deep as it is fed, and goes into that hole again without turning", async () => {
  const bench = drill(await station(40));
  expectWithin(bench.get("s.depth"), 20, 0.005);
  bench.set({ "s.run": 0 }).run(200).set({ "feed.solenoid": 0 }).run(300).set({ "feed.solenoid": 1 }).run(600);
  expect([bench.get("s.holes"), bench.get("feed.position"), bench.messages]).toEqual([1, 40, ""]);
});

test.each([
  [0.98, 40],
  // The feed's energy, 30 mJ, takes the tool a little way in against the 10.2 N that are too much.
  [1.02, 20 + 30 / 10.2],
])("a thrust of %d of the feed's force ends the feed at %d mm", async (share, place) => {
  const bench = drill(await station(40, `thrust: ${share * (pushOf(32) - sealsOf(32) + 6 * 9.81)} N`), 1500);
  expectWithin(bench.get("feed.position"), place, 0.02);
  expect(incidentsOf(bench)).toEqual([]);
});

test("through blocks, a servo feels the thrust and a motor the torque, only where there is no hole yet", async () => {
  const bench = await rig2(
    {
      amp: "servo-amplifier, pulsesPerRevolution: 2000, drives: z",
      z: `linear-axis, at: ${mm(-274, 0, 1230)}, tilt: -90 deg, stroke: 200 mm, start: 100 mm, load: 0 kg, friction: 0 N`,
      arm: `block, mount: z, at: ${mm(100, 0, 0)}, size: ${mm(200, 40, 20)}`,
      s: `spindle, mount: arm, at: ${mm(100, 0, 0)}, mass: 0 kg, thrust: 300 N, torque: 3 Nm, gear: 2, speed: 700 rpm, friction: 0 Nm`,
      m: "induction-motor, drives: s",
      t: TABLE,
      p: PART,
    },
    PULSES,
    "LD M8002 / MOV K50 D8148 / DMOV K20000 D8146 / LD M0 / DDRVA D0 K20000 Y0 Y4",
  );
  const goTo = (millimetres) =>
    bench
      .set({ M0: 0, D0: 200 * millimetres })
      .run(20)
      .set({ M0: 1 });
  const torquesFrom = (position) => {
    const sums = [0, 0];
    bench.until(`z.position > ${100 + position} mm`);
    for (let ms = 0; ms < 40; ms++)
      for (const [at, name] of ["amp.torque", "m.torque"].entries()) sums[at] += bench.run(0.5).get(name) / 40;
    return sums;
  };
  bench.set({ "m.forward": 1 }).run(300);
  goTo(32).run(500);
  goTo(0).run(500);
  goTo(49);
  for (const torque of torquesFrom(24)) expect(Math.abs(torque)).toBeLessThan(0.01);
  const [thrust, torque] = torquesFrom(40);
  expectWithin(thrust, (300 * 0.01) / (2 * Math.PI), 0.02);
  expectWithin(torque, 1.5, 0.02);
  expect([bench.get("s.holes"), bench.messages]).toEqual([1, ""]);
});

test("past the part it runs into the table", async () => {
  const bench = drill(await station(60), 900);
  expectWithin(bench.get("feed.position"), 50, 0.004);
  expectWithin(bench.get("s.depth"), 30, 0.004);
  expect(incidentsOf(bench)).toEqual(["collision feed s t"]);
});

test("a tool that does not turn stops the feed on the part, and comes free again", async () => {
  const bench = (await station(40)).set({ "feed.solenoid": 1 }).run(700);
  expect(Math.abs(bench.get("feed.position") - 20)).toBeLessThan(0.2);
  expect([bench.get("s.holes"), incidentsOf(bench)]).toEqual([0, ["collision s"]]);
  expect(bench.messages).toMatch(/fed into a part \(p\) while it was not turning/);
  expect(bench.set({ "feed.solenoid": 0 }).run(300).get("feed.position")).toBe(0);
});

test("a spindle that stalls in the cut stops the feed there", async () => {
  const bench = drill(await station(40), 320)
    .set({ "s.stalled": 1 })
    .run(300);
  expectWithin(bench.get("feed.position"), 30, 0.02);
  expect(incidentsOf(bench)).toEqual(["collision s"]);
});

test("a broken tool makes no hole", async () => {
  const bench = drill((await station(40)).set({ "s.toolBroken": 1 }));
  expect(bench.like({ "s.holes": 0, "feed.extended": 1 })).toEqual({ "s.holes": 0, "feed.extended": 1 });
});

const BELT = `belt-conveyor, at: ${mm(-500, 0, 800)}`;

test("a part that is dragged away with the tool in it is a collision", async () => {
  const bench = drill(await station(40, "", { t: BELT }));
  expect(incidentsOf(bench)).toEqual([]);
  expect(bench.set({ "t.run": 1 }).run(100).messages).toMatch(/moved sideways against each other/);
  expect(incidentsOf(bench)).toEqual(["collision s"]);
});

test.each([
  [40, ["collision s"]],
  [19, []],
])("a part that arrives while the feed is out by %d mm gives %j", async (stroke, incidents) => {
  const bench = drill(await station(stroke, "", { t: BELT, p: partAt([-100, 0, 800], [60, 60, 30]) }));
  expect([incidentsOf(bench.set({ "t.run": 1 }).run(800)), bench.get("s.holes")]).toEqual([incidents, 0]);
});

test("a part that is lifted on to a fixed spindle is drilled, with a warning that the lift feels nothing", async () => {
  const bench = await rig2({
    lift: `cylinder, at: ${mm(0, 0, 800)}, tilt: 90 deg, bore: 80 mm, stroke: 40 mm, extendSpeed: 50 mm/s`,
    s: `spindle, at: ${mm(0, 0, 1130)}, runUp: 0 ms`,
    p: PART,
  });
  bench.run(100).set({ "s.run": 1, "lift.solenoid": 1 }).run(1000);
  expectWithin(bench.get("s.depth"), 20, 0.02);
  expect([bench.messages, incidentsOf(bench)]).toEqual([expect.stringMatching(/feels no thrust/), []]);
});

test("a state that is saved in the cut goes on alike", async () => {
  const [first, second] = [drill(await station(40), 300.4), await station(40)];
  second.twin.restore(deserialize(serialize(first.twin.save())));
  expect(second.run(300).twin.save()).toEqual(first.run(300).twin.save());
});

test("a motor and the built-in drive together are refused", async () => {
  const [{ message }] = await refusal(() => rig2({ s: "spindle", m: "induction-motor, drives: s" }, { "s.run": "Y0" }));
  expect(message).toMatch(/A motor drives this spindle/);
});
