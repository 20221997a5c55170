import { isDevice } from "../operands/operand.ts";
import { named, source } from "../operands/rules.ts";
import { applied, basic, type InstructionDefinition, located, type Site, type Timing } from "./definition.ts";

/** CJ P63 goes to END, and the pointer is never a label. */
export const END_POINTER = 63;

const POINTER = [named("D", ["P"])];
const END_TIMING: Timing = { FX1: [[450]], FX2: [[508]] };

/** The label that the instruction's pointer names, or undefined after the operation error. */
function targetOf(site: Site): () => number | undefined {
  return located(site, () => {
    const pointer = site.references[0].get();
    const target = site.label(pointer);
    if (target === undefined) site.fail(6701, `${site.mnemonic} has no label to go to. Add the label P${pointer}.`);
    return target;
  });
}

/** A label is listed as its pointer alone, so its mnemonic is empty. */
export const LABEL: InstructionDefinition = basic({
  mnemonic: "",
  page: "4-10",
  summary: "Marks the target of CJ or CALL, or the beginning of an interrupt routine",
  role: "bus",
  operands: [named("its pointer", ["P", "I"], { noIndex: true })],
  steps: ([pointer]) => (isDevice(pointer, "P") && pointer.number > 255 ? 2 : 1),
  timing: { FX1: [[0.45]], FX2: [[0.08]] },
  compile({ hardware, operands, position }) {
    if (isDevice(operands[0], "I")) hardware.interrupts.define(operands[0].number, position);
    return "";
  },
});

function interruptSwitch(mnemonic: string, fnc: number, enabled: boolean, timing: Timing): InstructionDefinition {
  return applied({
    mnemonic,
    fnc,
    page: "5-10",
    summary: enabled ? "Enables interrupts" : "Disables interrupts, which are stored until the next EI",
    forms: "",
    role: "bus",
    outside: "always",
    timing,
    compile: ({ hardware }, code) => `${code.call(() => hardware.interrupts.enable(enabled))};`,
  });
}

export const FLOW_INSTRUCTIONS: InstructionDefinition[] = [
  basic({
    mnemonic: "END",
    page: "2-23",
    summary: "Ends the scan",
    role: "bus",
    timing: END_TIMING,
    compile: (_, code) => code.endScan,
  }),
  applied({
    mnemonic: "CJ",
    fnc: 0,
    page: "5-5",
    summary: "Jumps to a label",
    forms: "P",
    operands: POINTER,
    timing: { FX1: [[7.1, 1.2]], FX2: [[29, 6.4]] },
    compile(site, code) {
      const target = targetOf(site);
      return `if (on) ${code.jump(() => target() ?? site.position + 1)}`;
    },
  }),
  applied({
    mnemonic: "CALL",
    fnc: 1,
    page: "5-7",
    summary: "Runs a subroutine",
    forms: "P",
    operands: POINTER,
    timing: { FX1: [[9.3, 3.2]], FX2: [[32.2, 6.4]] },
    compile(site, code) {
      const subroutine = targetOf(site);
      const next = site.position + 1;
      const enter = (): number => {
        const target = subroutine();
        if (target === undefined) return next;
        if (site.hardware.sequencer.call(next)) return target;
        site.fail(
          6702,
          "CALL was skipped: subroutines can be nested at most five levels deep. Use fewer nested calls.",
        );
        return next;
      };
      return `if (on) ${code.jump(enter)}`;
    },
  }),
  applied({
    mnemonic: "SRET",
    fnc: 2,
    page: "5-9",
    summary: "Returns from a subroutine",
    forms: "",
    role: "bus",
    timing: { FX1: [[8.3]], FX2: [[21.2]] },
    compile: (site, code) =>
      code.jump(() => {
        const caller = site.hardware.sequencer.leaveSubroutine();
        if (caller === undefined) site.fail(6709, "SRET was reached without a CALL. Do not jump into a subroutine.");
        return caller ?? site.position + 1;
      }),
  }),
  applied({
    mnemonic: "IRET",
    fnc: 3,
    page: "5-10",
    summary: "Returns from an interrupt routine",
    forms: "",
    role: "bus",
    outside: "always",
    timing: { FX1: [[8.1]], FX2: [[18.1]] },
    compile: (site, code) =>
      code.resume(() => {
        const counter = site.hardware.interrupts.leave();
        if (counter === undefined)
          site.fail(6709, "IRET was reached without an interrupt. Do not jump into an interrupt routine.");
        return counter ?? 2 * (site.position + 1);
      }),
  }),
  interruptSwitch("EI", 4, true, { FX1: [[6]], FX2: [[55.8]] }),
  interruptSwitch("DI", 5, false, { FX1: [[5.3]], FX2: [[18.5]] }),
  applied({
    mnemonic: "FEND",
    fnc: 6,
    page: "5-12",
    summary: "Ends the scan, before the subroutines",
    forms: "",
    role: "bus",
    timing: END_TIMING,
    compile: (_, code) => code.endScan,
  }),
  applied({
    mnemonic: "WDT",
    fnc: 7,
    page: "5-13",
    summary: "Refreshes the watchdog",
    forms: "P",
    timing: { FX1: [[3.7, 2.7]], FX2: [[26.3, 6.4]] },
    // The machine must move on during a loop that feeds the watchdog for ever.
    outside: "when driven",
    execute: (site) => () => site.hardware.sequencer.feedWatchdog(),
  }),
  applied({
    mnemonic: "FOR",
    fnc: 8,
    page: "5-14",
    summary: "Opens a loop, which runs at least once",
    forms: "",
    role: "bus",
    operands: [source("S")],
    timing: { FX1: [[7.5]], FX2: [[27.6]] },
    compile(site, code) {
      const begin = located(site, () => {
        if (site.hardware.sequencer.beginLoop(site.position + 1, site.references[0].get())) return;
        site.fail(
          6704,
          "FOR ran its loop only once: loops can be nested at most five levels deep. Leave loops through their NEXT.",
        );
      });
      return `${code.call(begin)};`;
    },
  }),
  applied({
    mnemonic: "NEXT",
    fnc: 9,
    page: "5-14",
    summary: "Closes a loop",
    forms: "",
    role: "bus",
    timing: { FX1: [[4.6]], FX2: [[5.2]] },
    compile({ hardware, surroundings: { partner = 0 } }, code) {
      const body = partner + 1;
      return `if (${code.call(() => hardware.sequencer.repeats(body))}) ${code.jump(body)}`;
    },
  }),
];
