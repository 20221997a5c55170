import { expect, test } from "vitest";
import { refusal, rig, rig2 } from "../../support/twins.ts";

/** Sets each entry at its millisecond, and returns what the contacts of `k` did. */
function contactsOver(bench, settings, end) {
  const changes = [];
  for (const [name, line] of Object.entries(bench.twin.plant.component("k").outputs))
    line.onChange((on) => changes.push(`${bench.ms} ${on ? "" : "-"}${name}`));
  for (const [ms, values] of Object.entries(settings)) bench.run(ms - bench.ms).set(values);
  bench.run(end - bench.ms);
  return changes.join(", ");
}
const [ON, OFF] = [{ "k.coil": 1 }, { "k.coil": 0 }];
const RELAY = "control-relay, pickUp: 12 ms, dropOut: 6 ms, transfer: 2 ms";
const timer = (mode) => `timer-relay, delay: 100 ms, mode: ${mode}`;

// biome-ignore format: a table
test.each([
  ["breaks before it makes", RELAY, { 10: ON, 50: OFF }, "20 -nc, 22 no, 56 -no, 58 nc"],
  ["misses a short pulse and a short dip", RELAY, { 10: ON, 19: OFF, 30: ON, 60: OFF, 65: ON }, "40 -nc, 42 no"],
  ["stays up once welded", RELAY, { 5: { "k.welded": 1 }, 10: ON, 50: OFF, 90: { "k.welded": 0 } }, "20 -nc, 22 no, 96 -no, 98 nc"],
  ["stays down with nc welded", RELAY, { 5: { "k.ncWelded": 1 }, 10: ON }, ""],
  ["has both open when worn", RELAY, { 5: { "k.worn": 1 }, 10: ON }, "20 -nc"],
  ["drops out with an open coil", RELAY, { 10: ON, 50: { "k.coilOpen": 1 } }, "20 -nc, 22 no, 56 -no, 58 nc"],
  ["on-delay starts anew", timer("on-delay"), { 10: ON, 90: OFF, 100: ON, 300: OFF }, "200 -nc, 200 no, 301 -no, 301 nc"],
  ["off-delay starts anew", timer("off-delay"), { 10: ON, 20: OFF, 90: ON, 100: OFF }, "11 -nc, 11 no, 200 -no, 200 nc"],
  ["interval ends with time or coil", timer("interval"), { 10: ON, 200: OFF, 210: ON, 250: OFF }, "11 -nc, 11 no, 111 -no, 111 nc, 211 -nc, 211 no, 251 -no, 251 nc"],
  ["one-shot ignores its coil", timer("one-shot"), { 10: ON, 20: OFF, 50: ON }, "11 -nc, 11 no, 111 -no, 111 nc"],
  ["flasher", timer("flasher, pause: 40 ms"), { 10: ON, 200: OFF }, "11 -nc, 11 no, 111 -no, 111 nc, 151 -nc, 151 no, 201 -no, 201 nc"],
  ["a stalled timer waits", timer("on-delay"), { 5: { "k.stalled": 1 }, 10: ON, 300: { "k.stalled": 0 } }, "301 -nc, 301 no"],
])("%s", async (_, k, settings, changes) => {
  for (const version of [rig, rig2]) expect(contactsOver(await version({ k }), settings, 500)).toBe(changes);
});

test("a relay holds itself until stop is pressed", async () => {
  const bench = await rig(
    { k: RELAY, start: "push-button", stop: "push-button" },
    { "k.coil": "(start.contact or k.no) and not stop.contact" },
  );
  const after = (button) => bench.pulse(`${button}.pressed`, 1, 50).get("k.no");
  expect([bench.get("k.nc"), after("start"), after("stop")]).toEqual([1, 1, 0]);
});

test.each([
  [RELAY, 1],
  [timer("on-delay"), 1],
  [timer("off-delay"), 1],
  [timer("interval"), 0],
  [timer("one-shot"), 0],
  [timer("flasher"), 1],
])("%s is settled at time 0, and buzzes on its own nc", async (k, no) => {
  const wanted = { "k.no": no, "k.nc": 1 - no };
  expect((await rig({ k }, { "k.coil": "on" })).like(wanted)).toEqual(wanted);
  const { twin } = (await rig({ k }, { "k.coil": "k.nc and time > 1 ms" })).run(500);
  expect((await rig({ k }, { "k.coil": "k.nc" })).run(50).ms).toBe(50);
  expect(twin.plant.component("k").outputs.no.rises).toBeGreaterThan(k.includes("one-shot") ? 0 : 2);
});

test.each([
  ["control-relay, pickUp: 1 ms", /transfer is a part of pickUp/],
  ["timer-relay, pause: 1 s", /Only a flasher/],
])("%s is refused", async (k, message) => {
  expect((await refusal(() => rig({ k })))[0].message).toMatch(message);
});
