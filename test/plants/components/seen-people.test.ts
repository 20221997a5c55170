import { expect, test } from "vitest";
import { loadCampaign } from "../../../adapters/twin-files/rehearsal-file.ts";
import { blockAt, partAt, TABLE } from "../../support/handling.ts";
import { lines, mm, readerOf, refusal, rig, rig2 } from "../../support/twins.ts";

/** It looks along X, across the way of somebody who comes along Y. */
const across = (type, y, z, more = "") => `${type}, at: ${mm(-400, y, z)}, response: 0 ms, ${more}`;
const EYE = across("photo-eye", 0, 900, "range: 800 mm");
const HAND = `person, at: ${mm(0, -250, 900)}, speed: 1600 mm/s`;
const ZONE = `hazard-zone, at: ${mm(0, 900, 900)}`;

function edgesOf(bench, sensor = "eye") {
  const times = [];
  bench.twin.plant.component(sensor).outputs.output.onChange(() => times.push(bench.ms));
  return times;
}
const near = (...times) => times.map((ms) => expect.closeTo(ms, 4));

test("a photo-eye sees a hand from when it arrives until it has left, however far it reaches", async () => {
  const bench = await rig2({ eye: EYE, hand: `${HAND}, distance: 1200 mm` });
  const edges = edgesOf(bench);
  bench.run(10.3).set({ "hand.enters": 1 }).run(1000).set({ "hand.enters": 0 }).run(1000);
  expect(edges).toEqual(near(10.3 + 250 / 1.6, 1010.3 + 950 / 1.6));
  expect(bench.get("eye.count")).toBe(1);
});

test("a hand that turns back within a step, just short of the beam, is not seen", async () => {
  const bench = await rig2({ eye: EYE, hand: `${HAND}, distance: 400 mm` });
  expect(bench.run(1).set({ "hand.enters": 1 }).run(156.2).set({ "hand.enters": 0 }).run(50).get("eye.count")).toBe(0);
});

test("a body walks through a beam at its chest, and is then in the zone unseen", async () => {
  const eye = across("photo-eye", 0, 1200, "range: 800 mm");
  const bench = await rig2({ eye, zone: ZONE, man: `person, kind: body, into: zone, at: ${mm(0, -500, 0)}` });
  const edges = edgesOf(bench);
  // The chest is 220 mm deep, and begins 20 mm behind the front. The zone begins at 600 mm.
  expect(bench.set({ "man.enters": 1 }).until("zone.occupied")).toBeCloseTo(1100 / 1.6, 4);
  expect(edges).toEqual(near(520 / 1.6, 740 / 1.6));
  expect([bench.run(500).get("man.worldY"), bench.get("eye.detects")]).toEqual([700, 0]);
});

test("a hand through a curtain is seen by a photo-eye in version 2, and not in version 1", async () => {
  const cell = {
    eye: EYE,
    zone: ZONE,
    curtain: `light-curtain, guards: zone, at: ${mm(0, -100, 900)}`,
    hand: "person, through: curtain",
  };
  const countIn = async (version) => (await version(cell)).set({ "hand.enters": 1 }).run(800).get("eye.count");
  expect([await countIn(rig), await countIn(rig2)]).toEqual([0, 1]);
});

test("a distance sensor measures a hand, and switches with its hysteresis", async () => {
  const eye = `distance-sensor, at: ${mm(0, 200, 900)}, turn: -90 deg, switchBelow: 300 mm, hysteresis: 8 mm, response: 0 ms`;
  const bench = await rig2({ eye, hand: `${HAND}, distance: 350 mm` });
  const edges = edgesOf(bench);
  expect(bench.run(1).get("eye.distance")).toBeCloseTo(450, 6);
  expect(bench.set({ "hand.enters": 1 }).run(400).get("eye.distance")).toBeCloseTo(100, 6);
  bench.set({ "hand.enters": 0 }).run(400);
  expect(edges).toEqual(near(1 + 150 / 1.6, 401 + 208 / 1.6));
});

test.each([
  [-200, near(200 + 250 / 1.6)],
  [200, []],
])(
  "a hand at X = %i hides a part from a colour sensor only from in front, and no inductive sensor sees it",
  async (x, wanted) => {
    const bench = await rig2({
      table: TABLE,
      feed: partAt([0, 0, 800], [100, 100, 200], "colour: red"),
      eye: across("colour-sensor", 0, 900, "range: 800 mm"),
      metal: `inductive-sensor, at: ${mm(x - 50, 0, 900)}, range: 100 mm`,
      hand: `person, at: ${mm(x, -250, 900)}, speed: 1600 mm/s, distance: 300 mm`,
    });
    expect(bench.run(200).get("eye.output")).toBe(1);
    const edges = edgesOf(bench);
    expect([bench.set({ "hand.enters": 1 }).run(400).get("metal.count"), edges]).toEqual([0, wanted]);
  },
);

const FLAGGED = {
  amp: "servo-amplifier, drives: slide, pulsesPerRevolution: 1000",
  slide: `linear-axis, at: ${mm(0, 0, 800)}, stroke: 1500 mm, lead: 40 mm, load: 1 kg, start: 20 mm`,
  flag: `${blockAt([0, 0, 0], [0.5, 40, 100])}mount: slide`,
};

test("a sensor sees the components that it names, even a flag of 0.5 mm at 2 m/s", async () => {
  const eye = `photo-eye, at: ${mm(700.2, -200, 950)}, turn: 90 deg, response: 0 ms`;
  const ranger = `distance-sensor, at: ${mm(0, 0, 950)}, far: 2 m, sees: [flag]`;
  const machine = { ...FLAGGED, eye: `${eye}, sees: [flag]`, blind: eye, ranger };
  const bench = await rig2(
    machine,
    { "amp.pulse": "Y0", "amp.direction": "Y4" },
    "LD M8000 / DDRVI K25000 K50000 Y0 Y4",
  );
  const places = [];
  bench.twin.plant.component("eye").outputs.output.onChange(() => places.push(bench.get("slide.position")));
  bench.run(1200);
  expect([places, bench.get("blind.count")]).toEqual([near(699.95, 700.45), 0]);
  expect(bench.get("ranger.distance")).toBeCloseTo(1020 - 0.25, 3);
});

test("a sensor on a carriage sees a fixed post, and a saved state goes on alike", async () => {
  const eye = `photo-eye, mount: slide, at: ${mm(0, 0, 200)}, turn: 90 deg, sees: [post]`;
  const machine = { ...FLAGGED, eye, post: blockAt([300, 300, 0], [40, 40, 1500], "shape: cylinder") };
  const bench = await rig2(
    machine,
    { "amp.pulse": "Y0", "amp.direction": "Y4" },
    "LD M8000 / DDRVI K25000 K50000 Y0 Y4",
  );
  const saved = bench.run(100.4).twin.save();
  const seenAt = bench.until("eye.detects");
  expect(bench.get("eye.worldX")).toBeCloseTo(280, 4);
  bench.run(100).twin.restore(saved);
  expect(bench.until("eye.detects")).toBe(seenAt);
});

// biome-ignore format: a table
test.each([
  [rig, { hand: `${HAND}, distance: 1 m` }, /hand needs through.* needs version: 2/],
  [rig, { eye: `${EYE}, sees: [eye]` }, /needs a twin of version 2/],
  [rig2, { hand: HAND }, /hand needs a way to go/],
  [rig2, { zone: ZONE, hand: `${HAND}, into: zone, turn: 90 deg` }, /not ahead of the person/],
  [rig2, { zone: ZONE, hand: `person, into: zone, at: ${mm(0, 0, 1500)}` }, /not ahead of the person/],
  [rig2, { zone: ZONE, hand: `${HAND}, into: zone, distance: 100 mm` }, /The zone begins 850 mm ahead/],
  [rig2, { zone: ZONE, curtain: `light-curtain, guards: zone, at: ${mm(0, 0, 900)}`, hand: "person, through: curtain, distance: 1 m" }, /remove through/],
  [rig2, { eye: `${EYE}, sees: [flog]`, flag: "block" }, /Did you mean flag/],
  [rig2, { eye: `${EYE}, sees: [k]`, k: "contactor" }, /k has no solid to see/],
])("mistake %# is refused", async (version, components, message) => {
  expect((await refusal(() => version(components)))[0].message).toMatch(message);
});

test.each([
  ["LD X0 / SET M0 / LDI M0 / OUT Y2", 0],
  ["LD M8000 / OUT Y2", 1],
])("a rehearsal's demand sends a hand through a photo-eye, and %s breaks %i rules", async (program, breaches) => {
  const files = {
    "m.twin.yaml": `version: 2\nplc: { model: FX1N, program: p.il }
components: { eye: { type: ${EYE} }, zone: { type: ${ZONE} }, hand: { type: ${HAND}, into: zone } }
wiring: { X0: eye.output, zone.danger: Y2 }`,
    "p.il": lines(program),
    "m.rehearsal.yaml": `version: 1\ntwin: m.twin.yaml\ncycle: [{ until: time > 100 ms, within: 1 s }]\ndemands: { reach in: hand }
rules: [never: zone.occupied and zone.danger, never: time > 1 h]`,
  };
  const { campaign } = await loadCampaign(readerOf(files), "m.rehearsal.yaml");
  const result = await campaign.work({ run: { faults: [], phase: 0, demand: 0 } });
  expect([result.breaches.length, result.exercised]).toEqual([breaches, [0, 1]]);
});
