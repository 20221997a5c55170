// biome-ignore-all format: one case to a few lines
import { bits, once, run } from "../../support/cases.ts";

const SLOW = "LD M8000 / OUT M8039 / MOV K100 D8039";
/** Year, month, day, hour, minute, second, weekday. */
const LAST_SECOND_OF_FEBRUARY_28 = [24, 2, 28, 23, 59, 59, 3];

export default [
  { name: "5-61, 5-62: ANS sets after its time, and ANR resets the lowest", program: "LD M8000 / OUT M8049 / LD M0 / ANS T0 K3 S905 / ANS T1 K2 S910 / LD M1 / ANRP",
    steps: [{ set: { M0: 1 }, ms: 295, expect: { S905: 0, S910: 1, D8049: 910 } }, { ms: 10, expect: { S905: 1, D8049: 905, M8048: 1 } },
      { set: { M0: 0 }, pulses: { M1: 1 }, expect: { TN0: 0, S905: 0, S910: 1 } }, { pulses: { M1: 1 }, expect: { M8048: 0 } }] },
  { name: "5-90: TTMR keeps the time that it was held", program: "LD M0 / TTMR D0 K0 / TTMR D2 K1 / TTMR D4 K2",
    steps: [{ set: { M0: 1 }, ms: 2350, expect: { D1: 23 } }, { set: { M0: 0 }, expect: run("D", 0, [2, 0, 23, 0, 230, 0]) }] },
  { name: "5-91: the four bits of STMR", program: "LD M10 / STMR T10 K2 M0",
    steps: [{ expect: bits("M", 0, "0000") }, { set: { M10: 1 }, ms: 190, expect: bits("M", 0, "1010") }, { ms: 20, expect: bits("M", 0, "1001") },
      { set: { M10: 0 }, ms: 190, expect: bits("M", 0, "1101") }, { ms: 20, expect: bits("M", 0, "0000") }] },
  { name: "5-93: RAMP starts again unless M8026 holds it", program: "LD M8000 / RAMP D1 D2 D3 K10",
    steps: [{ set: { D1: 100, D2: -100 }, scans: 4, expect: { D3: 40, D4: 3, M8029: 0 } }, { scans: 7, expect: { D3: -100, M8029: 1 } }, { scans: 1, expect: { D3: 100, M8029: 0 } },
      { set: { M8026: 1 }, scans: 25, expect: { D3: -100, M8029: 1 } }] },
  { name: "5-94: an FX1N always holds it", plc: "FX1N", program: "LD M8000 / RAMP D1 D2 D3 K10", set: { D2: 1000 }, scans: 15, expect: { D3: 1000, M8029: 1 } },
  { name: "5-181: HOUR counts only while it is driven", program: `${SLOW} / LD M0 / HOUR K300 D200 Y5 / DHOUR K40000 D210 Y6`,
    steps: [{ set: { M0: 1, D200: 299, D201: 3597, "D210:i32": 39999, D212: 3597 }, ms: 2050, expect: { D200: 299, D201: 3599, Y5: 0 } }, { set: { M0: 0 }, ms: 5000, expect: { D201: 3599 } },
      { set: { M0: 1 }, ms: 1200, expect: { D200: 300, D201: 0, Y5: 1, "D210:i32": 40000, Y6: 1 } }] },
  { name: "5-175, 5-176: TCMP and TZCP", program: once("TCMP K10 K30 K50 D0 M0 / TCMP K10 K30 K49 D0 M3 / TZCP D3 D6 D0 M6 / TZCP D3 D0 D6 M9"), set: run("D", 0, [10, 30, 49, 9, 59, 59, 11, 0, 0]),
    expect: bits("M", 0, "100010010001") },
  { name: "5-177: TADD", program: once("TADD D0 D3 D10"), set: run("D", 0, [10, 30, 27, 3, 10, 49]), expect: { ...run("D", 10, [13, 41, 16]), M8022: 0 } },
  { name: "5-177: TADD past midnight", program: once("TADD D0 D3 D10"), set: run("D", 0, [10, 17, 29, 18, 12, 34]), expect: { ...run("D", 10, [4, 30, 3]), M8022: 1 } },
  { name: "5-178: TSUB past midnight", program: once("TSUB D0 D3 D10"), set: run("D", 0, [10, 17, 29, 18, 12, 34]), expect: { ...run("D", 10, [16, 4, 55]), M8021: 1 } },
  { name: "a time that does not exist is an operation error", program: once("TSUB D0 D3 D10"), set: { D0: 24 }, expect: { D10: 0 }, codes: [6706] },
  { name: "5-179, 5-180: the clock runs on virtual time, into a leap day", program: `${SLOW} / ${once("TWR D0")} / LD M8000 / TRD D10`,
    steps: [{ set: run("D", 0, LAST_SECOND_OF_FEBRUARY_28), ms: 950, expect: run("D", 10, LAST_SECOND_OF_FEBRUARY_28) },
      { ms: 200, expect: { ...run("D", 10, [24, 2, 29, 0, 0, 0, 4]), ...run("D", 8013, [0, 0, 0, 29, 2, 24, 4]) } }] },
  { name: "5-179: K2000 in D8018 gives four digits", program: `${once("MOV K2000 D8018")} / LD M8000 / TRD D10`, set: { D8018: 85 }, expect: { D10: 1985, D8018: 1985 } },
  { name: "9-2: M8015 sets the clock as it goes off, M8016 holds its registers, and M8017 rounds", program: SLOW,
    steps: [{ set: { M8015: 1 }, ms: 200 }, { set: { D8013: 40, D8014: 7 }, ms: 2000, expect: { D8013: 40 } }, { set: { M8015: 0 }, ms: 2300, expect: { D8013: 42, M8019: 0 } },
      { set: { M8016: 1 }, ms: 3000, expect: { D8013: 42 } }, { set: { M8016: 0 }, ms: 200, expect: { D8013: 45 } }, { set: { M8017: 1 }, ms: 200, expect: { D8013: 0, D8014: 8 } }] },
  { name: "9-2: a date that does not exist is not taken", program: once("TWR D0"), set: run("D", 0, [23, 2, 29, 0, 0, 0, 0]), expect: { M8019: 1, D8016: 1 } },
  { name: "10-7: D8099 counts tenths of a millisecond round 32768", program: "LD M8000 / OUT M8099 / MOV D8099 D0", ms: 3300, expect: { D0: [33000 - 32768 - 10, 33000 - 32768] } },
];
