import { expect, test } from "vitest";
import { machine } from "../../support/twins.ts";

test("a normally closed stop circuit is there for the first scan", async () => {
  const bench = await machine(
    `components: { estop: { type: emergency-stop }, k1: { type: contactor } }
wiring: { k1.coil: estop.contact, X0: k1.contact }`,
    "LDI X0 / SET M0",
  );
  expect(bench.run(50).get("M0")).toBe(0);
});

test("a hard-wired circuit works with the PLC halted", async () => {
  const bench = await machine(
    `components: { start: { type: push-button }, k1: { type: contactor, pickUp: 12 ms } }
wiring: { k1.coil: start.contact or k1.contact }`,
    "P0 / LD M8000 / CJ P0",
  );
  bench.run(300).set({ "start.pressed": 1 });
  expect([bench.twin.state, bench.until("k1.contact")]).toEqual(["ERROR", 312]);
  expect(bench.set({ "start.pressed": 0 }).run(100).get("k1.contact")).toBe(1);
});

test("a contactor that feeds its own coil inverted buzzes, and does not hang", async () => {
  const bench = await machine(
    "components: { k1: { type: contactor, pickUp: 15 ms, dropOut: 10 ms } }\nwiring: { k1.coil: not k1.contact }",
  );
  bench.until("not k1.contact");
  const first = bench.until("k1.contact");
  bench.until("not k1.contact");
  expect(bench.until("k1.contact") - first).toBe(25);
});

test("a pulse output looped back reaches an input only below its filter's limit", async () => {
  const counted = async (hertz) =>
    (await machine("wiring: { X1: Y0 }", `LD M8000 / PLSY K${hertz} K10 Y0 / LD X1 / OUT C0 K99`)).run(1000).get("CN0");
  expect([await counted(40), await counted(60)]).toEqual([10, 0]);
});

test("a forced input ignores its wire until it is given back", async () => {
  const bench = await machine("components: { b: { type: push-button } }\nwiring: { X0: b.contact }");
  expect(bench.set({ X0: 0, "b.pressed": 1 }).run(20).get("X0")).toBe(0);
  bench.twin.wiring.forcer("X0")(undefined);
  expect(bench.run(20).get("X0")).toBe(1);
});

test("a wire can compare a probe", async () => {
  const bench = await machine(
    "components: { belt: { type: belt-conveyor, speed: 100 mm/s, ramp: 0 ms } }\nwiring: { belt.run: on, X0: belt.travel > 50 mm }",
  );
  expect(bench.until("X0")).toBeGreaterThan(510);
  expect(bench.ms).toBeLessThan(512);
});

test.each([
  ["push-button", "", "stuck", "it.contact", 1],
  ["emergency-stop", "it.pressed", "welded", "it.contact", 1],
  ["lamp", "", "burntOut", "it.lit", 0],
])("a %s can fail", async (type, control, fault, probe, value) => {
  const bench = await machine(
    `components: { it: { type: ${type} } }\nwiring: { ${type === "lamp" ? "it.power: on" : ""} }`,
  );
  if (control) bench.set({ [control]: 1 });
  expect(bench.run(1).get(probe)).toBe(1 - value);
  expect(
    bench
      .set({ [`it.${fault}`]: 1 })
      .run(1)
      .get(probe),
  ).toBe(value);
});
