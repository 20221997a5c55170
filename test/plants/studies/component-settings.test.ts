import { expect, test } from "vitest";
import { settingOf } from "../../../plants/studies/tuning/setting.ts";
import { fromFile, inProject, rig, rig2 } from "../../support/twins.ts";

const settingFor = (spec, name, ...values) => settingOf(spec, { name, range: { values }, source: {} });

// biome-ignore format: a list
const UNITS = ["", "mm", "deg", "kg", "N", "Nm", "s", "ms", "us", "Hz", "rpm", "mm/s", "deg/s", "1/s", "rad/s", "%", "bar", "V", "A", "kW", "kgm2", "kgcm2"];

test("every parameter of the catalogue that is one number can be varied, and so can mass, turn and tilt", async () => {
  const { spec } = (await fromFile(inProject("test/fixtures/every-component.twin.yaml"))).twin;
  const varied = new Set();
  for (const [at, { name, definition, parameters }] of spec.components.entries()) {
    const changed = (key, text) => {
      const { apply, values } = settingFor(spec, `${name}.${key}`, text);
      return apply(spec, values[0]).components[at];
    };
    for (const [key, schema] of Object.entries(definition.parameters)) {
      const isNumber = (value) => typeof (value?.value ?? value) === "number";
      // A parameter with another unit names it in its example.
      const example = /such as \S+ (.+)\.$/.exec(schema.safeParse([]).error?.issues[0].message)?.[1];
      const sample = [...UNITS, example]
        .flatMap((unit) => [1, 4, 50, 200, 1000, 0.5, 0.01].map((value) => (unit ? `${value} ${unit}` : value)))
        .find((value) => isNumber(schema.safeParse(value).data));
      if (sample === undefined) {
        // A serial format is text, which is kept as a code.
        expect(isNumber(parameters[key]) && key !== "format", `${name}.${key} has no sample`).toBe(false);
        continue;
      }
      expect(changed(key, String(sample)).parameters[key], `${name}.${key}`).toEqual(schema.parse(sample));
      varied.add(`${definition.type}.${key}`);
    }
    if (!("mass" in definition.parameters) && definition.type !== "part-source")
      expect(changed("mass", "2500 g").kilograms).toBe(2.5);
    for (const key of ["turn", "tilt"].filter((each) => !(each in definition.parameters)))
      expect(changed(key, "30 deg")[`${key}Degrees`]).toBe(30);
  }
  for (const name of [
    "process-force.endForce",
    "servo-amplifier.settlingWindow",
    "transmitter.to",
    "limit-switch.above",
  ])
    expect(varied).toContain(name);
});

test.each([
  ["f.force", ["0.1 kN"], 0.5],
  ["f.to", ["0.1 m"], 0.42],
  ["f.endForce", ["1 N"], undefined],
  ["x.friction", ["20 N", "0 N"], 15],
])("the twin's own %s is given in the unit of %j", async (name, values, present) => {
  const { twin } = await rig2({ x: "linear-axis", f: "process-force, on: x, from: 390 mm, to: 420 mm, force: 500 N" });
  expect(settingFor(twin.spec, name, ...values).present).toBe(present);
});

test("a list that ends in 0 does not take the twin's own value for 0, also in version 1", async () => {
  const { twin } = await rig({ x: "linear-axis" });
  expect(settingFor(twin.spec, "x.friction", "20 N", "0 N").present).toBe(15);
});
