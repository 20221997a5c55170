import { deviceName } from "../devices/device.ts";
import { destination, named, numbered, REGISTERS, source } from "../operands/rules.ts";
import { MILLISECOND } from "../simulation/time.ts";
import { applied, type InstructionDefinition, inRange, type Site } from "./definition.ts";

const [LAST_COUNT, PRESENT_COUNT, TIME_LEFT] = [0, 1, 2];

/** Its windows follow one another without a gap, by an alarm, whatever the scan does. */
function speedDetector(site: Site): (on: boolean) => void {
  const { simulation, inputs, highSpeed, memory } = site.hardware;
  const [input, length, result] = site.references;
  const terminal = inputs.claim(input.number, "counts");
  const name = `SPD on ${deviceName({ type: "X", number: input.number })}`;
  const gate = highSpeed.limits.gateFor({ name, source: site.source, weight: 1, hardware: input.number < 2 });
  const state = site.keep({ seen: 0, count: 0, window: 0, address: 0 });
  const takePulses = (): void => {
    const arrived = terminal.rises - state.seen;
    state.seen += arrived;
    if (arrived > 0 && state.window > 0) state.count += gate(arrived);
  };
  const windowEnd = simulation.clock.alarm(() => {
    takePulses();
    memory.words[state.address + LAST_COUNT] = state.count;
    state.count = 0;
    windowEnd.after(state.window);
  });
  const stop = (): void => {
    windowEnd.cancel();
    Object.assign(state, { count: 0, window: 0 });
  };
  terminal.onPulses(takePulses);
  site.hardware.attach({ stop });

  return (on) => {
    if (!on || !inRange(site, "its time", length.get(), 1, 32_767)) return stop();
    takePulses();
    state.window = length.get() * MILLISECOND;
    state.address = result.address;
    if (!windowEnd.pending) windowEnd.after(state.window);
    result.set(state.count, PRESENT_COUNT);
    result.set(Math.ceil((windowEnd.due - simulation.clock.now) / MILLISECOND), TIME_LEFT);
  };
}

export const SPEED_DETECTION: InstructionDefinition = applied({
  mnemonic: "SPD",
  fnc: 56,
  page: "5-78",
  summary: "Counts the pulses on S1 in each S2 ms into D. D+1 has the count so far, and D+2 the time left",
  forms: "",
  outside: "while engaged",
  operands: [
    named("S1", ["X"], { noIndex: true, check: numbered("X", [0, 5]) }),
    source("S2"),
    destination("D", { accepts: REGISTERS, span: 3 }),
  ],
  timing: { FX1: [[39.5, 43.8]], FX2: [[80.2]] },
  drive: speedDetector,
});
