// biome-ignore-all format: one case to a few lines
import { bits, once, run } from "../../support/cases.ts";

const UNSORTED = run("D", 100, [32, 74, 100, 7, 162, 6, 80, 34, 4, 200, 62, 6]);
const pair = (text) => text.charCodeAt(0) + 256 * text.charCodeAt(1);

export default [
  { name: "5-60: MEAN drops the fraction", program: once("MEAN D0 D10 K3 / DMEAN D20 D12 K2"), set: { ...run("D", 0, [32767, 32767, -5]), ...run("D", 20, [-2e9, -2e9 - 3], ":i32") },
    expect: { D10: 21843, "D12:i32": -2e9 - 1 } },
  { name: "5-60: MEAN takes only the devices that exist, and at most 64", program: once("MEAN D7998 D0 K4 / MEAN D0 D1 K65"), set: { D7998: 10, D7999: 20 }, expect: { D0: 15, D1: 0 }, codes: [6706] },
  { name: "5-87: SER", program: once("SER D100 K100 D10 K10 / SER D100 K1 D20 K10"), set: run("D", 100, [100, 111, 100, -30, 123, 66, 100, -30, 210, 88]),
    expect: { ...run("D", 10, [3, 0, 6, 7, 8]), ...run("D", 20, [0, 0, 0, 7, 8]) } },
  { name: "5-87: DSER gives five double words", program: once("DSER D100 K70000 D10 K3"), set: run("D", 100, [5, 70000, -70000], ":i32"), expect: run("D", 10, [1, 1, 1, 2, 1], ":i32") },
  { name: "5-97: SORT by field 2 takes m1 executions", program: "LD M8000 / SORT D100 K4 K3 D100 D0",
    steps: [{ set: { ...UNSORTED, D0: 2 }, scans: 3, expect: { M8029: 0 } }, { scans: 1, expect: { M8029: 1, ...run("D", 100, [74, 7, 100, 32, 6, 34, 80, 162, 200, 6, 62, 4]) } }] },
  { name: "5-97: SORT by field 1 into another table", program: "LD M8000 / SORT D100 K4 K3 D200 K1", set: UNSORTED, expect: { ...UNSORTED, ...run("D", 200, [7, 32, 74, 100, 34, 162, 6, 80, 6, 4, 200, 62]) } },
  { name: "5-110: ASC keeps its case, and pads with spaces", program: once("ASC FX-2nc D0 / SET M8161 / ASC AB D10"),
    expect: { ...run("D", 0, ["FX", "-2", "nc", "  "].map(pair)), ...run("D", 10, [65, 66, 32, 32, 32, 32, 32, 32, 0]) } },
  { name: "5-121, 5-122: ASCI and HEX", program: once("ASCI D8 D20 K6 / HEX D20 D30 K6"), set: { D9: "HABCD", D8: "HEF26" },
    expect: { ...run("D", 20, ["CD", "EF", "26"].map(pair)), "D30:u32": 0xcdef26 } },
  { name: "with M8161 each character has a register", plc: "FX1S", program: once("SET M8161 / ASCI H1F D20 K3 / HEX D20 D30 K3"), expect: { ...run("D", 20, [48, 49, 70, 0]), D30: 0x1f } },
  { name: "5-122: HEX of any other character is an operation error", program: once("HEX D0 D10 K2"), set: { D0: pair("1G"), D10: 5 }, expect: { D10: 5 }, codes: [6706] },
  { name: "5-123: CCD", program: once("CCD D100 D0 K6 / SET M8161 / CCD D110 D2 K6"), set: { D100: "HFFFF", D101: "HFF00", D102: "HF00F", ...run("D", 110, [0x1ff, 0, 0x0f, 0xf0, 0xf0, 0x0f]) },
    expect: run("D", 0, [0x3fc, 0, 0x2fd, 0xff]) },
  { name: "5-106: SEGD leaves the high byte", program: once("SEGD K0 D0 / SEGD H12 D1 / SEGD K15 K2Y0"), set: { D0: 0x1200 }, expect: { D0: 0x123f, D1: 0x5b, ...bits("Y", 0, "10001110") } },
];
