import { readBits, writeBits } from "../operands/items.ts";
import { bit, COILS, CONTACTS, destination } from "../operands/rules.ts";
import { MILLISECOND, SECOND } from "../simulation/time.ts";
import { applied, type InstructionDefinition, type Site } from "./definition.ts";

const SEND_READY = 2;
/** The three outputs as bits: SON, ABSM and ABSR. */
const Line = { servoOn: 1, transferMode: 2, request: 4 } as const;
const POSITION_PAIRS = 16;
const SUM_PAIRS = 3;
const ATTEMPTS = 4;
/** Before another attempt ABSM goes off for 10 ms, and then SON for over 20 ms. */
const MODE_OFF = 10 * MILLISECOND;
const PAUSE = MODE_OFF + 25 * MILLISECOND;

/** A whole transfer takes about a second. */
const PATIENCE = 5 * SECOND;

type Phase = "await ready" | "await data" | "pause" | "complete" | "failed";

/** The handshake of an MR-J2: the position comes two bits at a time, lowest first, and then their 6-bit sum. */
function readAbsolute(site: Site): (on: boolean, rose: boolean) => void {
  const [inputs, outputs, result] = site.references;
  const fresh = { phase: "await ready" as Phase, pairs: 0, position: 0, sum: 0, sentSum: 0 };
  const state = site.keep({ ...fresh, attempts: 0, pausedAt: 0, heardAt: 0 });

  const takePair = (pair: number): void => {
    if (state.pairs >= POSITION_PAIRS) state.sentSum |= pair << (2 * (state.pairs - POSITION_PAIRS));
    else Object.assign(state, { position: state.position | (pair << (2 * state.pairs)), sum: state.sum + pair });
    state.pairs++;
  };
  const verdict = (now: number): Phase => {
    if (state.sum === state.sentSum) {
      result.set(state.position);
      return "complete";
    }
    state.pausedAt = now;
    if (++state.attempts < ATTEMPTS) return "pause";
    site.fail(6760, `DABS read a wrong checksum ${ATTEMPTS} times. Check the wires of the two data bits.`);
    return "failed";
  };

  return (on, rose) => {
    const { now } = site.hardware.sequencer;
    const before = state.phase;
    if (rose) Object.assign(state, fresh, { attempts: 0 });
    else if (on && state.phase === "pause" && now - state.pausedAt >= PAUSE) Object.assign(state, fresh);
    else if (on && state.phase === "await ready" && inputs.get(SEND_READY))
      state.phase = state.pairs < POSITION_PAIRS + SUM_PAIRS ? "await data" : verdict(now);
    else if (on && state.phase === "await data" && !inputs.get(SEND_READY)) {
      takePair(readBits(inputs, 0, 2));
      state.phase = "await ready";
    }
    if (rose || state.phase !== before) state.heardAt = now;
    if (on && state.phase.startsWith("await") && now - state.heardAt > PATIENCE)
      site.warn(
        "silence",
        "DABS is waiting for an amplifier that does not answer. Check its power, and the six wires.",
      );
    const lines = {
      "await ready": Line.servoOn | Line.transferMode,
      "await data": Line.servoOn | Line.transferMode | Line.request,
      pause: now - state.pausedAt < MODE_OFF ? Line.servoOn : 0,
      complete: Line.servoOn,
      failed: 0,
    };
    if (on || site.edgeMemory) writeBits(outputs, 0, 3, on ? lines[state.phase] : 0);
    site.complete(on && state.phase === "complete");
  };
}

export const ABSOLUTE_POSITION: InstructionDefinition = applied({
  mnemonic: "ABS",
  fnc: 155,
  page: "5-164",
  summary: "Reads a servo amplifier's absolute position into D2, over three inputs at S and three outputs at D1",
  forms: "D only",
  completes: true,
  operands: [bit("S", CONTACTS, { span: 3 }), bit("D1", COILS, { span: 3 }), destination("D2")],
  timing: { FX1: [[86.7, 85.7]], FX2: [[86.7, 85.7]] },
  drive: readAbsolute,
});
