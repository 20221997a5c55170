// biome-ignore-all format: one case to a few lines
import { bits, run } from "../../support/cases.ts";

const LOOPED = { X0: "Y0" };
const count = (counter) => `LD M8000 / OUT C${counter} K5`;
const levels = (...sets) => sets.map((set) => ({ set, ms: 1 }));
const FORWARD = levels({ X0: 1 }, { X1: 1 }, { X0: 0 }, { X1: 0 });
const BACKWARD = levels({ X1: 1 }, { X0: 1 }, { X1: 0 }, { X0: 0 });
/** Records of a count, an output and its level. */
const TABLE = { ...run("D", 150, [3, 0, 0x10, 1, 5, 0, 0x10, 0, 6, 0, 0x37, 1]) };
const compares = (number) => Array.from({ length: number }, (_, at) => `DHSCS K2 C235 M${at}`).join(" / ");

export default [
  { name: "4-26: C235 counts while its coil is on, by M8235 either way", program: "LD M0 / OUT C235 K5",
    steps: [{ pulses: { X0: 2 }, expect: { CN235: 0 } }, { set: { M0: 1 } }, { pulses: { X0: 5 }, expect: { CN235: 5, C235: 1 } }, { set: { M8235: 1 } }, { pulses: { X0: 7 }, expect: { CN235: -2, C235: 0 } }] },
  { name: "4-27: C244 counts only with X6 on, and X1 resets it", program: count(244),
    steps: [{}, { pulses: { X0: 2 }, expect: { CN244: 0 } }, { set: { X6: 1 }, pulses: { X0: 6 }, expect: { CN244: 6, C244: 1 } }, { set: { X1: 1 }, pulses: { X0: 1 }, expect: { CN244: 0, C244: 0 } }] },
  { name: "4-28: C246 has an input for each way", program: count(246), steps: [{}, { pulses: { X0: 4, X1: 1 }, expect: { CN246: 3, M8246: 1 } }, { pulses: { X0: 1 }, expect: { CN246: 4, M8246: 0 } }] },
  { name: "4-29: C251 counts once a cycle, and a jitter on B cancels out", program: count(251),
    steps: [{}, ...FORWARD, ...FORWARD, { expect: { CN251: 2, M8251: 0 } }, ...BACKWARD, { expect: { CN251: 1, M8251: 1 } }, { set: { X0: 1 }, pulses: { X1: 3 }, expect: { CN251: 1 } }] },
  { name: "4-24: C255 has X3 and X4, a reset on X5 and a start on X7", program: count(255),
    steps: [{ set: { X7: 1, X3: 1 } }, { set: { X4: 1 }, expect: { CN255: 1 } }, { set: { X5: 1 }, expect: { CN255: 0 } }] },
  { name: "4-25: C235 takes every pulse at 60 kHz", plc: "FX1N", program: `${count(235)} / DPLSY K60000 K60000 Y0`, wiring: LOOPED, ms: 1010, expect: { CN235: 60000 } },
  { name: "4-25: and no more", plc: "FX1N", program: `${count(235)} / DPLSY K100000 K100000 Y0`, wiring: LOOPED, ms: 1010, expect: { CN235: [59900, 60100] }, says: /C235 is losing counts.*60 kHz/ },
  { name: "4-25: a software counter has 10 kHz", program: `${count(237)} / PLSY K20000 K20000 Y0`, wiring: { X2: "Y0" }, ms: 1010, expect: { CN237: [9900, 10100] }, says: /C237 is losing counts.*10 kHz/ },
  { name: "4-25: DHSZ leaves an FX2N 5.5 kHz", program: `${count(235)} / DHSZ K1 K2 C235 M0 / PLSY K8000 K8000 Y0`, wiring: LOOPED, ms: 1010, expect: { CN235: [5450, 5550] }, says: /5.5 kHz of an FX2N in a program with DHSZ/ },
  { name: "5-72, 5-74: DHSCS and DHSCR act on the count, not on a value that is written", program: `${count(235)} / DHSCS K3 C235 Y10 / DHSCR K5 C235 Y10`,
    steps: [{ set: { CN235: 3 }, expect: { Y10: 0 } }, { set: { CN235: 0 } }, { pulses: { X0: 3 }, expect: { Y10: 1 } }, { pulses: { X0: 2 }, expect: { Y10: 0 } }] },
  { name: "5-74: DHSCR can reset its own counter, and no pulse is lost", plc: "FX1N", program: `${count(235)} / DHSCR K7 C235 C235 / PLSY K20000 K10000 Y0`, wiring: LOOPED, ms: 510, expect: { CN235: 10000 % 7 } },
  { name: "5-73: with M8025 the reset input works the compares", program: `${count(241)} / OUT M8025 / DHSCS K0 C241 Y0`, steps: [{}, { pulses: { X0: 2 }, expect: { Y0: 0 } }, { pulses: { X1: 1 }, expect: { Y0: 1 } }] },
  { name: "5-73: a seventh compare does not work", program: `${count(235)} / ${compares(7)}`, steps: [{}, { pulses: { X0: 2 }, expect: bits("M", 0, "1111110") }], codes: [6709] },
  { name: "7-10: an FX1N is specified for four", plc: "FX1N", program: `${count(235)} / ${compares(5)}`, steps: [{}, { pulses: { X0: 2 }, expect: bits("M", 0, "11111") }], says: /specified for 4/ },
  { name: "5-75: DHSZ shows its three zones as it counts", program: `${count(235)} / DHSZ K2 K3 C235 Y0`,
    steps: [{ expect: bits("Y", 0, "000") }, ...["100", "010", "010", "001"].map((pattern) => ({ pulses: { X0: 1 }, expect: bits("Y", 0, pattern) }))] },
  { name: "5-76: DHSZ switches outputs from a table", program: `${count(235)} / DHSZ D150 K3 C235 M8130`,
    steps: [{ set: TABLE }, { pulses: { X0: 3 }, expect: { Y10: 1, D8130: 1 } }, { pulses: { X0: 2 }, expect: { Y10: 0, D8130: 2, M8131: 0 } }, { pulses: { X0: 1 }, expect: { Y37: 1, D8130: 0, M8131: 1 } }] },
  // 100 pulses at 1 kHz take 100 ms, and the next 100 ms at 500 Hz bring 50.
  { name: "5-77: DHSZ sets the frequency of PLSY from a table", program: `${count(235)} / DHSZ D150 K2 C235 M8132 / DPLSY D8132 K0 Y0`, wiring: LOOPED,
    steps: [{ set: run("D", 150, [100, 1000, 1000, 500], ":i32"), ms: 50, expect: { "D8132:i32": 1000, "D8134:i32": 100, D8131: 0 } }, { ms: 150, expect: { "D8132:i32": 500, D8131: 1, CN235: [149, 151] } }] },
  { name: "5-78: SPD counts the pulses of each window", program: "LD M8000 / PLSY K2000 K0 Y0 / SPD X0 K100 D0", wiring: LOOPED, ms: 225, expect: { D0: 200, D1: [47, 50], D2: [75, 77] } },
  // At 100 Hz, a second has 100 periods.
  { name: "5-80: PWM", program: `${count(235)} / PWM K3 K10 Y0 / LD X0 / OUT T246 K9999`, wiring: LOOPED, ms: 999, expect: { CN235: 100, TN246: [270, 330] } },
  { name: "5-80: a width beyond the period is an operation error", program: "LD M8000 / PWM K11 K10 Y0", expect: { M8067: 1 }, codes: [6706] },
  // Nine steps of 100 ms give 10 + 20 + ... + 90 = 450 pulses each way, which leaves 1100 for the full speed.
  { name: "5-81: PLSR climbs in steps of a tenth", program: "LD M8000 / PLSR K1000 K2000 K900 Y0",
    steps: [{ ms: 100, expect: { D8140: 10 } }, { ms: 400, expect: { D8140: [149, 150] } }, { ms: 400, expect: { D8140: [449, 450] } }, { ms: 1100, expect: { D8140: [1549, 1550] } },
      { ms: 890, expect: { M8029: 0 } }, { ms: 15, expect: { D8140: 2000, "D8136:i32": 2000, M8029: 1 } }] },
  { name: "DPLSR gives every pulse", plc: "FX1S", program: "LD M8000 / DPLSR K100000 K123457 K100 Y1", ms: 1400, expect: { "D8142:i32": 123457, M8029: 1 } },
];
