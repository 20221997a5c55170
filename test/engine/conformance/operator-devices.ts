// biome-ignore-all format: one case to a few lines
import { bits, run } from "../../support/cases.ts";

const keys = (digits) => [...digits].map((digit) => ({ pulses: { [`M${digit}`]: 1 } }));
const SCAN_OF_20_MS = "LD M8000 / OUT M8039 / MOV K20 D8039";
/** Key 7 of a keypad joins the second column to the fourth row, and key B the third column to the same row. */
const KEYPAD = { X3: "Y1 and seven.contact or Y2 and b.contact" };
const strike = (key) => [{ set: { [`${key}.pressed`]: 1 }, ms: 400 }, { set: { [`${key}.pressed`]: 0 }, ms: 400 }];
/** Thumbwheels at 1 9 4 5, and a second set at 0 0 0 2. The first output selects the units. */
const THUMBWHEELS = { X10: "Y10 or Y12 or Y13", X12: "Y10 or Y11", X13: "Y12", X15: "Y10" };

export default [
  { name: "5-101: TKY enters 2130, and a fifth key pushes the first out", program: "LD M8000 / TKY M0 D0 M20",
    steps: [...keys("213"), { set: { M0: 1 }, expect: { D0: 2130, M20: 1, M23: 0, M30: 1 } }, { set: { M5: 1 }, expect: { D0: 2130 } }, { set: { M0: 0, M5: 0 }, expect: { M20: 1, M30: 0 } }, ...keys("9"), { expect: { D0: 1309 } }] },
  { name: "DTKY takes eight digits", program: "LD M8000 / DTKY M0 D0 M20", steps: [...keys("123456789"), { expect: { "D0:i32": 23456789 } }] },
  { name: "5-102: HKY reads digits and function keys", program: `${SCAN_OF_20_MS} / HKY X0 Y0 D0 M0`, buttons: ["seven", "b"], wiring: KEYPAD,
    steps: [...strike("seven"), ...strike("seven"), { set: { "b.pressed": 1 }, ms: 400, expect: { D0: 77, ...bits("M", 0, "01000010") } }] },
  { name: "5-103: with M8167 it reads hexadecimal", program: `${SCAN_OF_20_MS} / OUT M8167 / DHKY X0 Y0 D0 M0`, buttons: ["seven", "b"], wiring: KEYPAD, steps: [...strike("b"), ...strike("seven"), { expect: { D0: 0xb7 } }] },
  { name: "5-103: HKY needs a scan that outlasts the input filter", program: "LD M8000 / HKY X0 Y0 D0 M0", expect: { D0: 0 }, says: /constant scan of 20 ms/ },
  { name: "5-104: DSW reads two sets in 0.4 s", program: "LD M8000 / DSW X10 Y10 D0 K2 / LD M8029 / INC D5", wiring: THUMBWHEELS,
    steps: [{ ms: 150, expect: { ...bits("Y", 8, "0100"), D0: 0 } }, { ms: 260, expect: { D0: 1945, D1: 2, D5: 1 } }] },
  { name: "5-70: MTR reads a bank every 20 ms", program: "LD M0 / MTR X10 Y20 M30 K3", wiring: { X10: "Y20 or Y22", X17: "Y21" },
    steps: [{ set: { M0: 1 }, ms: 50, expect: { M30: 1, M47: 1, M50: 0, M8029: 0 } }, { ms: 15, expect: { M30: 1, M37: 0, M40: 0, M47: 1, M50: 1, M8029: 1 } }, { set: { M0: 0 }, expect: { M8029: 0, Y20: 0, M30: 1 } }] },
  { name: "5-107: SEGL strobes four digits of two numbers in twelve scans", program: "LD M8000 / SEGL D0 Y0 K4",
    steps: [{ set: { D0: 1234, D1: 5678 }, scans: 2, expect: bits("Y", 0, "001010000001") }, { scans: 1, expect: bits("Y", 0, "001000000001") },
      { scans: 8, expect: { ...bits("Y", 0, "100000011010"), M8029: 0 } }, { scans: 1, expect: { M8029: 1 } }] },
  { name: "5-108: n inverts its data and its strobes", plc: "FX1N", program: "LD M8000 / SEGL D0 Y0 K3", set: { D0: 1234 }, scans: 2, expect: bits("Y", 0, "11010111") },
  { name: "5-109: ARWS edits a digit at a time, from the thousands", program: "LD M8000 / ARWS M0 D0 Y0 K0",
    steps: [{ set: { D0: 905 }, pulses: { M1: 2 }, expect: { D0: 2905 } }, { pulses: { M2: 1, M1: 1 }, expect: { D0: 2005 } }, { pulses: { M3: 2, M0: 1 }, ms: 20, expect: { D0: 2004, ...bits("Y", 0, "00101000") } }] },
  { name: "5-111: PR sends eight bytes in three scans each", program: "LD M8000 / ASC ABCDEFGH D0 / PR D0 Y0 / LDP Y10 / MOV K2Y0 D10Z / INC Z", ms: 40,
    expect: { ...run("D", 10, [65, 66, 67, 68, 69, 70, 71, 72, 0]), Y11: 0 } },
  { name: "5-111: with M8027 it sends up to a zero", program: "LD M8000 / OUT M8027 / ASC ABCDEFGH D0 / PR D0 Y0 / LDP Y10 / INC D10", set: { D4: 0x4a49 }, ms: 40, expect: { D10: 10, M8029: 1 } },
  { name: "multiplexing wears relay outputs", plc: "FX2N-32MR", program: "LD M8000 / SEGL D0 Y0 K0", expect: { M8067: 0 }, says: /SEGL sends pulses to a relay output/ },
  { name: "a block or a board that the twin lacks is an operation error", set: { D0: 5 }, expect: { D0: 5 }, codes: [6708, 6708, 6708, 6708, 6709, 6709],
    program: "LD M8000 / FROM K0 K30 D0 K1 / TO K1 K0 D0 K1 / RD3A K0 K1 D0 / WR3A K0 K1 D0 / VRRD K0 D0 / VRSC K0 D0" },
  { name: "5-118: RS sends at the pace of D8120, also to nobody", program: "LD M8002 / MOV H81 D8120 / SET M8122 / LD M8000 / RS D0 K48 D100 K0", says: /Nothing is connected to the serial port/,
    steps: [{ ms: 25.9, expect: { M8122: 1, D8122: 24 } }, { ms: 23, expect: { M8122: 1 } }, { ms: 3, expect: { M8122: 0, D8122: 0 } }] },
  { name: "5-210: EXTR without an inverter gives up", program: "LD M8002 / MOV H0C96 D8120 / LD M8000 / EXTRP K10 K0 H6F D0 / LD M8029 / INC D1", ms: 500, expect: { D8156: 1, M8157: 1, D1: 1 }, says: /H0001 in D8156/ },
  { name: "5-164: DABS raises SON and ABSM, and waits", plc: "FX1N", program: "LD M8000 / DABS X0 Y4 D8140", expect: { ...bits("Y", 4, "110"), M8029: 0 } },
];
