import { deserialize, serialize } from "node:v8";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CATALOGUE } from "../../../plants/components/catalogue.ts";
import { namesOf } from "../../../plants/components/definition/component.ts";
import { stage } from "../../../plants/twin/scene/scene.ts";
import { fromFile, inProject, refusal, rig } from "../../support/twins.ts";

const everything = () => fromFile(inProject("test/fixtures/every-component.twin.yaml"));

const membersOf = ({ twin }, kinds) =>
  twin.spec.components.flatMap(({ name, definition }) =>
    namesOf(definition, kinds).map((member) => `${name}.${member}`),
  );

test("the fixture has every type, and each says what it leaves out and has a shape", async () => {
  const { twin } = await everything();
  expect(new Set(twin.spec.components.map(({ definition }) => definition.type))).toEqual(
    new Set(CATALOGUE.map(({ type }) => type)),
  );
  expect(CATALOGUE.filter(({ omits }) => !/^\S.*\.$/.test(omits))).toEqual([]);
  const { scene } = stage(twin);
  expect(
    scene.bodies.filter(({ solids }) => solids.length === 0 || solids.some(({ size }) => !size.every((mm) => mm > 0))),
  ).toEqual([]);
});

test("whatever is switched, every probe is a number, looking changes nothing, and a saved state goes on alike", async () => {
  const sample = await everything();
  const [switches, probes] = [
    ["inputs", "controls", "faults"],
    ["outputs", "probes", "dials"],
  ].map((kinds) => membersOf(sample, kinds));
  const settings = fc.array(fc.tuple(fc.constantFrom(...switches), fc.constantFrom(0, 1, 1)), {
    minLength: 60,
    maxLength: 60,
  });
  await fc.assert(
    fc.asyncProperty(fc.array(settings, { minLength: 6, maxLength: 6 }), async (rounds) => {
      const [looked, restored] = [await everything(), await everything()];
      const { capture } = stage(looked.twin);
      for (const [at, round] of rounds.entries()) {
        if (at === 3) restored.twin.restore(deserialize(serialize(looked.twin.save())));
        for (const bench of at < 3 ? [looked] : [looked, restored]) bench.set(Object.fromEntries(round)).run(251.3);
        expect([...probes.map(looked.get), ...capture().values].filter((value) => !Number.isFinite(value))).toEqual([]);
      }
      expect(restored.twin.save()).toEqual(looked.twin.save());
    }),
    { seed: 2, numRuns: 8, endOnFailure: true },
  );
});

test.each([
  [{ pad: "keypad" }, { "pad.column0": "not pad.row0" }, { "pad.key0": 1 }, "pad.row0"],
  [{ w: "thumbwheel, start: 1" }, { "w.strobe0": "not w.data1" }, {}, "w.data1"],
  [{ air: "air-supply, lag: 0 ms" }, { "air.enable": "not air.pressureOk" }, {}, "air.pressureOk"],
])("%j wired against itself buzzes, and time goes on", async (components, wiring, values, output) => {
  const bench = (await rig(components, wiring)).set(values).run(1);
  expect(bench.until(output) - bench.until(`not ${output}`)).toSatisfy((ms) => ms < 0 && ms > -2);
});

test("an analog input is read in the unit that it is given", async () => {
  const { twin } = (await rig({ ad: "fx1n-2ad-bd" })).set({ "ad.ch1": "12 mA" });
  expect([twin.watch("ad.ch1").unit, twin.watch("ad.ch1").read()]).toEqual(["mA", 12]);
});

test("a name that every object has is refused", async () => {
  expect((await refusal(() => rig({ s: "selector, positions: [constructor, b]" })))[0].message).toMatch(/reserved/);
});
