import { Twin } from "../../plants/twin/twin.ts";
import { TwinHost } from "../../twin-ui/worker/twin-host.ts";
import { exampleSpec, report, SECOND, secondsOf, specOf } from "./measuring.ts";

const MINUTE = 60 * SECOND;
const COUNTING = "LD M8000 / MOV K10 D8039 / OUT M8039 / OUT C235 K1000 / LD X1 / DPLSY K50000 K0 Y0";
const WIRES = "components: { start: { type: push-button } }\nwiring: { X0: Y0, X1: start.contact }";

/** In megabytes, with Rapier's. */
function inUse() {
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}

export async function memory() {
  for (const [name, minutes] of [
    ["servo-axis", 6],
    ["conveyor-sorter", 0.5],
  ]) {
    const twin = await Twin.create(await exampleSpec(name));
    const after = (time) => {
      while (twin.time < time) {
        twin.set("start.pressed", (twin.time / SECOND) % 2);
        twin.runUntil(twin.time + SECOND);
      }
      return inUse();
    };
    report(
      `${name} after ${10 * minutes} minutes`,
      [after(minutes * MINUTE), after(10 * minutes * MINUTE)].reverse(),
      "MB",
      "a tenth of that time",
      ["<=", 1.05],
    );
  }
}

/** Flat out, with the scope on and Start worked each minute. */
export async function workbench() {
  const cases = [
    ["a day of pulses that a counter counts", 24 * 60, await specOf(COUNTING, "FX1N", WIRES), ["Y0", "CN235"]],
    ["an hour of the conveyor sorter", 60, await exampleSpec("conveyor-sorter"), ["Y1", "infeed.fed"]],
  ];
  for (const [name, minutes, spec, channels] of cases) {
    const [twin, spare] = [await Twin.create(spec, "traced"), await Twin.create(spec, "traced")];
    const host = new TwinHost({ twin, spare, realMilliseconds: () => performance.now(), tell: () => undefined });
    const scope = { channels, span: 5 * SECOND, trigger: "" };
    host.obey({ type: "setup", setup: { watched: [], stopRungs: [], stopConditions: [], scope } });
    host.obey({ type: "pace", speed: Infinity });
    let minute = 0;
    const turns = [];
    const after = (share) => {
      while (twin.time < share * minutes * MINUTE) {
        if (twin.time >= minute * MINUTE) host.obey({ type: "work", control: "start.pressed", on: ++minute % 2 === 1 });
        turns.push(1000 * secondsOf(() => host.turn()));
        host.frame();
      }
      return inUse();
    };
    report(`The workbench after ${name}`, [after(0.5), after(1)].reverse(), "MB", "half that time");
    turns.sort((a, b) => a - b);
    const slowAndUsual = [0.99, 0.5].map((share) => turns[Math.floor(share * turns.length)]);
    report("  and the 99th percentile of its turns", slowAndUsual, "ms", "the median");
  }
}
