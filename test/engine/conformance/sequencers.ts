// biome-ignore-all format: one case to a few lines
import { bits, run } from "../../support/cases.ts";

const CAMS = [40, 140, 100, 200, 160, 60, 240, 280];
const cam = (count, pattern) => ({ set: { CN0: count }, expect: bits("M", 0, pattern) });
/** One count of a table's encoder: A is on while B changes. */
const turn = (sense) => (sense > 0 ? [{ M0: 1 }, { M1: 1 }, { M0: 0 }, { M1: 0 }] : [{ M1: 1 }, { M0: 1 }, { M1: 0 }, { M0: 0 }]).map((set) => ({ set }));
const turns = (count) => Array.from({ length: Math.abs(count) }, () => turn(count)).flat();

// M0 to M4 select the mode. M5 starts the zero return, M6 starts and M7 stops. M20 is the zero point, and M21 and M22 end the two states of a cycle.
const MACHINE = `LD M20 / OUT M8044 / LD M8000 / IST M0 S20 S21 / STL S0 / LD M30 / SET Y0 / STL S1 / LD M5 / SET S10 / STL S10 / LD M20 / SET M8043 / RST S10
  STL S2 / LD M8041 / AND M8044 / SET S20 / STL S20 / LD M21 / SET S21 / STL S21 / LD M22 / INCP D0 / OUT S2 / RET`;
const inState = (state) => Object.fromEntries([0, 1, 2, 10, 20, 21].map((each) => [`S${each}`, Number(each === state)]));

export default [
  { name: "5-88: the cams of ABSD", program: "LD M8000 / ABSD D300 C0 M0 K4",
    steps: [{ set: run("D", 300, CAMS) }, cam(39, "0010"), cam(40, "1010"), cam(60, "1000"), cam(100, "1100"), cam(140, "0100"), cam(160, "0110"), cam(200, "0010"), cam(279, "0011"), cam(280, "0010")] },
  { name: "DABSD follows a 32-bit counter", program: "LD M8000 / DABSD D300 C200 M0 K2", set: { ...run("D", 300, [70000, 90000, 0, 70000], ":i32"), CN200: 80000 }, expect: bits("M", 0, "10") },
  { name: "5-89: the drum of INCD", program: "LD M10 / INCD D300 C0 M0 K4 / LD M8029 / INC D0 / LD M11 / OUT C0 K9999",
    steps: [{ set: { ...run("D", 300, [20, 30, 10, 40]), M10: 1 }, pulses: { M11: 19 }, expect: { ...bits("M", 0, "1000"), CN0: 19, CN1: 0 } },
      { pulses: { M11: 1 }, expect: { ...bits("M", 0, "0100"), CN0: 0, CN1: 1 } }, { pulses: { M11: 79 }, expect: { ...bits("M", 0, "0001"), D0: 0 } },
      { pulses: { M11: 3 }, expect: { ...bits("M", 0, "1000"), CN0: 2, CN1: 0, D0: 1 } }, { set: { M10: 0 }, expect: { ...bits("M", 0, "0000"), CN0: 0 } }] },
  { name: "5-95: ROTC goes fast, then slowly, and stops", program: "LD M10 / ROTC D200 K10 K2 M0",
    steps: [{ set: { M10: 1, D201: 3, D202: 7 }, expect: bits("M", 3, "10000") }, ...turns(2), { expect: { D200: 2, ...bits("M", 3, "01000") } }, ...turns(2), { expect: bits("M", 3, "00100") },
      { set: { M2: 1 }, expect: { D200: 0 } }, { set: { M10: 0 }, expect: bits("M", 3, "00000") }] },
  { name: "5-95: ROTC takes the shorter way", program: "LD M8000 / ROTC D200 K10 K2 M0",
    steps: [{ set: { D202: 7 }, expect: bits("M", 3, "00001") }, ...turns(-1), { expect: { D200: 9, ...bits("M", 3, "00010") } }, ...turns(-2), { expect: { D200: 7, M5: 1 } }] },
  { name: "10-9: IST in manual mode holds every transfer back", program: MACHINE, set: { M0: 1, M30: 1 }, pulses: { M6: 1 }, expect: { ...inState(0), Y0: 1, M8040: 1, M8041: 0, M8047: 1 } },
  { name: "10-9: IST in zero return mode", program: MACHINE,
    steps: [{ set: { M1: 1 }, expect: inState(1) }, { pulses: { M5: 1 }, expect: { ...inState(10), M8043: 0 } }, { set: { M20: 1 }, expect: { S10: 0, M8043: 1 } }] },
  { name: "10-9: IST in step mode makes one transfer for each start", program: MACHINE,
    steps: [{ set: { M2: 1, M20: 1 }, expect: inState(2) }, { pulses: { M6: 1 }, expect: inState(20) }, { set: { M21: 1 }, expect: inState(20) }, { pulses: { M6: 1 }, expect: inState(21) }] },
  { name: "10-9: IST in one-cycle mode stops where it is told to, and at the end", program: MACHINE,
    steps: [{ set: { M3: 1, M20: 1 } }, { pulses: { M6: 1, M7: 1, M21: 1 }, expect: inState(20) }, { pulses: { M6: 1, M21: 1, M22: 1 }, expect: { ...inState(2), D0: 1 } }] },
  { name: "10-9: IST in automatic mode repeats, and after a stop finishes its cycle", program: MACHINE,
    steps: [{ set: { M4: 1, M20: 1 } }, { pulses: { M6: 1, M21: 1, M22: 1 }, expect: { ...inState(20), M8041: 1 } }, { pulses: { M7: 1, M21: 1, M22: 1 }, expect: { ...inState(2), D0: 2, M8041: 0 } }] },
  { name: "5-85: a change of mode away from the zero point drops the outputs", program: MACHINE, steps: [{ set: { M0: 1, M30: 1 } }, { set: { M0: 0, M4: 1 }, expect: { ...inState(2), Y0: 0 } }] },
  { name: "10-11: unless M8045 keeps them", program: MACHINE, steps: [{ set: { M0: 1, M30: 1, M8045: 1 } }, { set: { M0: 0, M4: 1 }, expect: { ...inState(2), Y0: 1 } }] },
];
