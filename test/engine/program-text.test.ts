import { describe, expect, test } from "vitest";
import { formatStatement } from "../../engine/program/listing.ts";
import { parseProgramText } from "../../engine/program/text.ts";
import { lines, plc, refusal } from "../support/twins.ts";

const listed = (text) => parseProgramText(lines(text), "p.il").statements.map(formatStatement).join(" / ");

describe("an instruction list", () => {
  test("is numbered by the step counts of the manual, and spelt as GX Works2 does", () => {
    expect(
      listed(
        "LD X0 / OUT T0 K10 / OUT C200 K5 / OUT M8034 / LDP M1 / RST D0 / DMOVP HFF D2Z / LD M1536 / SET S0 / P1 / ALT Y10",
      ),
    ).toBe(
      "0 LD X000 / 1 OUT T0 K10 / 4 OUT C200 K5 / 9 OUT M8034 / 11 LDP M1 / 13 RST D0 / 16 DMOVP H0FF D2Z0 / 25 LD M1536 / 27 SET S0 / 29 P1 / 30 ALT Y010 / 33 END",
    );
  });

  test.each([
    ["ld x0 ; start\r\n\r\n  out\ty0 // lamp", "LD X0 / OUT Y0"],
    ["0 LD X 000\r7 OUT Y 0", "LD X0 / OUT Y0"],
    ["ＬＤ　Ｘ０ / ＭＯＶ　Ｋ－５　Ｄ０", "LD X0 / MOV K-5 D0"],
    ["LD X0 / OUT T0 / K10 / OUT T1 / SP K 20 / MC N0 / SP M100", "LD X0 / OUT T0 K10 / OUT T1 K20 / MC N0 M100"],
    ["LD X0 / D MOV P K -5, D 0 / MOV H FF K4M 0 / MOV / K1 / V", "LD X0 / DMOVP K-5 D0 / MOV HFF K4M0 / MOV K1 V0"],
    [
      "DLD >= D0 K1 / AND <> D0 K1 / DOR= D0 K1 / ANP X0 / ANF X1",
      "LDD>= D0 K1 / AND<> D0 K1 / ORD= D0 K1 / ANDP X0 / ANDF X1",
    ],
    ["LD X0 / CJ P 9 / CJ P P9 / CALL / P9 / P 9 / P10: LD X1", "LD X0 / CJ P9 / CJP P9 / CALL P9 / P9 / P10 / LD X1"],
  ])("reads %j as its clean form", (typed, clean) => {
    expect(listed(typed)).toBe(listed(clean));
  });

  test("reads its own listing back", () => {
    const listing = listed("LDD<> D0 K-70000 / MOV K2X10V3 D0 / CJ P3 / P3 / FEND / I001 / IRET");
    expect(listed(listing)).toBe(listing);
  });
});

describe("what is refused, with its line and its code", () => {
  test.each([
    ["LD X0 / MVO K1 D0", 2, 6506, /"MVO" is not an FX instruction\. Did you mean MOV\?/],
    ["LD X8 / OUT Y0", 1, 6505, /octal/],
    ["LD X0 / MOV 5 D0", 2, 6501, /needs its letter: K5/],
    ["LD X0 / MOV K1 / OUT Y0", 2, 6503, /MOV takes 2 operands \(S and D\), but has 1/],
    ["LD X0 / OUT T0", 2, 6503, /its preset/],
    ["LD X0 / OUT Y0 K5", 2, 6503, /takes 1 operand/],
    ["LD X0 / OUT X1", 2, 6501, /OUT cannot take X001/],
    ["LD M3072 / OUT Y0", 1, 6505, /no M3072\. Use M0-M3071 or M8000-M8255/],
    ["LD X0 / MOV K40000 D0", 2, 6501, /32-bit form/],
    ["LD X0 / MOV C200 D0", 2, 6501, /32-bit counter/],
    ["LD X0 / MOV K5M0 D0", 2, 6501, /K1 to K4/],
    ["LD X0 / DMOV K0 D7999", 2, 6501, /range ends at D7999/],
    ["LD X0 / DMOV K0 V0", 2, 6501, /name the Z/],
    ["LD X0Z / OUT Y0", 1, 6501, /Remove the index/],
    ["LD X0 / PLS M8020", 2, 6501, /ordinary relay/],
    ["LD X0 / PLSY K1 K1 Y2", 2, 6501, /Only Y000 and Y001/],
    ["LD X0 / ZRST C199 C200", 2, 6501, /one ZRST each/],
    ["LD X0 / DDRVA K1 K1 Y0 Y4", 2, 6506, /DDRVA is not available on the FX2N\. Use an FX1S, FX1N, FX3S/],
    ["OUT Y0", 1, 6602, /no contact/],
    ["LD X0 / END", 2, 6602, /drive no coil/],
    ["LD X0 / LD X1 / OUT Y0", 3, 6612, /ANB or ORB/],
    ["LD X0 / ANB / OUT Y0", 2, 6611, /needs two blocks/],
    [`${"LD X0 / ".repeat(9)}${"ORB / ".repeat(8)}OUT Y0`, 9, 6610, /More than 8/],
    [`LD X0 / ${"MPS / ".repeat(12)}${"OUT Y0 / MPP / ".repeat(12)}OUT Y0`, 13, 6613, /More than 11/],
    ["LD X0 / MPP / OUT Y0", 2, 6614, /Add an MPS/],
    ["LD X0 / MPS / OUT Y0 / END", 4, 6615, /MPP/],
    ["STL S0 / OUT Y0 / END", 1, 6627, /Add RET/],
    ["LD X0 / MC N0 M0 / END", 2, 6624, /Add MCR N0/],
    ["MCR N0", 1, 6623, /closes no zone/],
    ["FOR K1 / END", 1, 6622, /Add NEXT/],
    ["NEXT", 1, 6621, /no FOR/],
    ["P1 / P1", 2, 6504, /is used twice/],
    ["SRET", 1, 6628, /main program/],
  ])("%s", async (program, line, code, message) => {
    expect(await refusal(() => plc(program))).toMatchObject([
      { file: "p.il", line, code, message: expect.stringMatching(message) },
    ]);
  });

  test("a program too long for its PLC", async () => {
    expect(await refusal(() => plc("LD X0 / OUT Y0 / ".repeat(1000), "FX1S"))).toMatchObject([{ code: 6402 }]);
  });

  test("every mistake of a pass is reported at once, up to a limit", async () => {
    expect((await refusal(() => plc("FOO / LD X0 / BAR"))).map(({ line }) => line)).toEqual([1, 3]);
    expect(await refusal(() => plc(`LD X0 / ${"FOO / ".repeat(5000)}`))).toHaveLength(101);
  });
});

describe("what is not supported is reported by name", () => {
  test("a special device without its function, and a terminal that the unit lacks", async () => {
    expect((await plc("LD M8075 / AND M8010 / OUT Y20", "FX2N-32MR")).messages).toMatch(
      /M8075 has no function in the twin.*\nM8010 is reserved.*\n.*no terminal Y020/,
    );
  });
});
