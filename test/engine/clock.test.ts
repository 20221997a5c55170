import { expect, test } from "vitest";
import { Clock } from "../../engine/simulation/clock.ts";

function alarms(clock, ...names) {
  const fired = [];
  return [
    fired,
    ...names.map((name) => clock.alarm(() => fired.push(`${name}@${clock.now}`), name === "last" ? "last" : undefined)),
  ];
}

test("alarms fire by time, and within an instant in the order of their making", () => {
  const clock = new Clock();
  const [fired, last, a, b, c] = alarms(clock, "last", "a", "b", "c");
  for (const alarm of [b, last, a]) alarm.at(20);
  c.at(10);
  clock.runUntil(25);
  expect([fired, clock.now]).toEqual([["c@10", "a@20", "b@20", "last@20"], 25]);
});

test("an alarm can be moved and cancelled, but not set in the past or between nanoseconds", () => {
  const clock = new Clock();
  const [fired, a, b] = alarms(clock, "a", "b");
  a.at(5);
  b.at(6);
  a.at(9);
  b.cancel();
  clock.runUntil(9);
  expect(fired).toEqual(["a@9"]);
  for (const time of [8, 9.5, Number.NaN]) expect(() => a.at(time)).toThrow(RangeError);
});

test("an observer sees whole instants, and can stop the clock at one", () => {
  const clock = new Clock();
  const [fired, a, b, c] = alarms(clock, "a", "b", "c");
  a.at(5);
  b.at(5);
  c.at(7);
  expect(clock.runUntil(100, () => fired.length > 0)).toBe(true);
  expect([fired, clock.now]).toEqual([["a@5", "b@5"], 5]);
});
