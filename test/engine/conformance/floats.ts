// biome-ignore-all format: one case to a few lines
import { bits, once, run } from "../../support/cases.ts";

const floats = (first, values) => run("D", first, values, ":f32");
const f = Math.fround;

export default [
  { name: "5-63: SQR shows a dropped fraction in M8021", program: once("SQR K25 D0 / DSQR K2147483647 D2"), expect: { D0: 5, "D2:i32": 46340, M8021: 1, M8020: 0 } },
  { name: "5-63: a negative number has no root", program: once("SQR K-1 D0"), expect: { M8067: 1 }, codes: [6706] },
  { name: "5-64: FLT rounds to 24 bits", program: once("FLT D0 D10 / DFLT D2 D12"), set: { D0: -300, "D2:i32": 2 ** 24 + 1 }, expect: floats(10, [-300, 2 ** 24]) },
  { name: "5-135, 5-136: ECMP and EZCP take constants as whole numbers", program: once("DECMP D0 K2 M0 / DECMP K3 D2 M3 / DEZCP K1 K2 D0 M6 / DEZCP K1 K3 D2 M9"), set: floats(0, [2.5, 3]),
    expect: bits("M", 0, "100010001010") },
  { name: "5-137, 5-138: EBCD and EBIN", program: once("DEBCD D0 D10 / DEBIN D2 D12"), set: { "D0:f32": 3.4567e-5, D2: 5432, D3: 12 }, expect: { D10: 3456, D11: -8, "D12:f32": f(5.432e15) } },
  { name: "5-139 to 5-143: the four operations and the root round to the nearest float",
    program: once("DEADD D0 D2 D10 / DESUB D0 K2346 D12 / DEMUL D0 D2 D14 / DEDIV K1 D2 D16 / DESQR D2 D18"), set: floats(0, [0.1, 3]),
    expect: floats(10, [f(0.1) + 3, f(0.1) - 2346, f(0.1) * 3, 1 / 3, Math.sqrt(3)].map(f)) },
  { name: "5-139: too large a result is held, with the carry", program: once("DEMUL D0 D0 D10"), set: floats(0, [1e30]), expect: { "D10:u32": 0x7f7fffff, M8022: 1, M8021: 0 } },
  { name: "5-139: too small a result is held, with the borrow", program: once("DEMUL D0 D0 D10"), set: floats(0, [1e-30]), expect: { "D10:f32": 2 ** -126, M8022: 0, M8021: 1 } },
  { name: "5-139: a zero result sets M8020", program: once("DESUB D0 D0 D10"), set: floats(0, [7]), expect: { "D10:u32": 0, M8020: 1 } },
  { name: "5-142, 5-143: division by zero and a negative root are operation errors", program: once("DEDIV K1 K0 D10 / DESQR K-4 D10"), set: floats(10, [7]), expect: floats(10, [7]), codes: [6706, 6706] },
  { name: "5-144: INT cuts towards zero", program: once("DINT D2 D12 / INT D0 D10"), set: floats(0, [-3.75, 100000]), expect: { D10: -3, "D12:i32": 100000, M8021: 1, M8022: 0 } },
  { name: "5-144: and shows an overflow", program: once("INT D0 D10"), set: floats(0, [40000]), expect: { M8022: 1 } },
  { name: "5-147 to 5-149: SIN, COS and TAN take radians", program: once("DSIN D0 D10 / DCOS D0 D12 / DTAN D0 D14 / DSIN D2 D16 / DCOS D2 D18"), set: floats(0, [0.5, 4]),
    expect: floats(10, [Math.sin(0.5), Math.cos(0.5), Math.tan(0.5), Math.sin(4), Math.cos(4)].map(f)) },
];
