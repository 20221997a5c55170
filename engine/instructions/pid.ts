import { destination, source } from "../operands/rules.ts";
import { beginTuning, IDLE_TUNING, sampleTuning } from "../pid/auto-tune.ts";
import { beginLoop, IDLE_LOOP, sampleLoop } from "../pid/loop.ts";
import { Action, checkParameters, type Fail, LONG_BLOCK, SHORT_BLOCK, Word } from "../pid/parameters.ts";
import { MILLISECOND } from "../simulation/time.ts";
import { applied, type InstructionDefinition, inRange, type Site } from "./definition.ts";

const REGISTER = { accepts: ["D"], noIndex: true } as const;

function controller(site: Site): (on: boolean) => void {
  const [setPoint, input, first, output] = site.references;
  const { memory, sequencer, scan, interrupts } = site.hardware;
  const block = memory.words.subarray(first.address, first.address + Math.min(LONG_BLOCK, first.room));
  const loop = site.keep(IDLE_LOOP);
  const tuning = site.keep(IDLE_TUNING);
  const state = site.keep({ mode: "idle" as "idle" | "loop" | "tuning", due: 0 });
  const fail: Fail = (code, message) => site.fail(code, message);
  const isUsable = (): boolean => {
    const needed =
      block[Word.action] & (Action.inputAlarms | Action.outputAlarms | Action.limits) ? LONG_BLOCK : SHORT_BLOCK;
    return (
      inRange(site, "the number of registers available from S3", first.room, needed, Infinity) &&
      checkParameters(block, fail)
    );
  };

  return (on) => {
    if (!on || !isUsable()) {
      state.mode = "idle";
      return;
    }
    const { now } = sequencer;
    let period = block[Word.sampleMilliseconds] * MILLISECOND;
    if (period <= scan.lastLength && !interrupts.serving) {
      fail(
        6740,
        "PID samples only once per scan, and the scan is longer than its sampling time. Increase the sampling time in S3.",
      );
      period = scan.lastLength;
      state.due = now;
    }
    const mode = block[Word.action] & Action.autoTune ? "tuning" : "loop";
    if (mode !== state.mode) {
      if (mode === "loop") beginLoop(loop, block, input.get(), output.get());
      else beginTuning(tuning, block, setPoint.get(), input.get(), fail);
      Object.assign(state, { mode, due: now + period });
    } else if (now >= state.due) {
      // Samples keep their pace, but those that were skipped are not made up for.
      state.due = state.due + period > now ? state.due + period : now + period;
      if (mode === "loop") output.set(sampleLoop(loop, block, setPoint.get(), input.get(), period / MILLISECOND, fail));
      else sampleTuning(tuning, block, setPoint.get(), input.get(), output.get(), period / MILLISECOND, fail);
    }
  };
}

export const PID: InstructionDefinition = applied({
  mnemonic: "PID",
  fnc: 88,
  page: "5-126",
  summary: "Drives D so that the input S2 follows the set point S1, with its parameters from S3",
  forms: "",
  operands: [
    source("S1", REGISTER),
    source("S2", REGISTER),
    source("S3", { ...REGISTER, span: SHORT_BLOCK }),
    destination("D", REGISTER),
  ],
  timing: { FX1: [[65.5, 8.5]], FX2: [[155, 89]] },
  drive: controller,
});
