import { describe, expect, test } from "vitest";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { formatWithComments } from "../../engine/program/listing.ts";
import { Twin } from "../../plants/twin/twin.ts";
import {
  csv,
  encoded,
  linesOf,
  project,
  qcd,
  read,
  SIMPLE,
  TITLES,
  utf16,
  wcd,
  wpa,
  wpg,
  zip,
} from "../support/projects.ts";
import { onBench, readerOf, refusal } from "../support/twins.ts";

const LINES = ["0 LD X010", "1 OUT Y001", "2 END"];
const [X, M, D] = [0x9c, 0x90, 0xa8];
const FOLDER = {
  "p/Gppw.gpj": "[App]",
  "p/Resource/POU/Body/MAIN.wpg": wpg(SIMPLE, 0x208),
  "p/Resource/Others/COMMENT.wcd": wcd([[X, 8, encoded("起動ボタン", "shift_jis")]]),
  "p/Resource/param.wpa": wpa([[M, 10, 20]]),
};

describe("a GX Developer project", () => {
  const wanted = {
    cpu: "FX3U/FX3UC",
    comments: new Map([["X010", "起動ボタン"]]),
    latched: { M: [[20, 29]] },
    warnings: [],
  };

  test.each(["p", "p/", "p/Gppw.gpj", "p/Resource/POU/Body/MAIN.wpg"])("is read whole from %s", async (path) => {
    const listing = await read(FOLDER, path);
    expect(listing).toMatchObject(wanted);
    expect(linesOf(listing)).toEqual(LINES);
  });

  test.each([
    ["deflated", {}, "/"],
    ["stored, with backslashes", { level: 0 }, "\\"],
  ])("is read from a zip that is %s, whatever its name", async (_, options, slash) => {
    const files = Object.entries({ ...FOLDER, "__MACOSX/p/._MAIN.wpg": "x" }).map(([path, content]) => [
      path.replaceAll("/", slash),
      content,
    ]);
    expect(await read({ "a.txt": await zip(Object.fromEntries(files), options) })).toMatchObject(wanted);
  });

  test("needs nothing but its .wpg", async () => {
    expect(linesOf(await read({ anything: wpg(SIMPLE) }))).toEqual(LINES);
  });

  test("runs without comments and parameters that are damaged, and says so", async () => {
    const cut = Object.entries(FOLDER).map(([path, bytes]) => [
      path,
      /wcd|wpa/.test(path) ? bytes.subarray(0, 76) : bytes,
    ]);
    const listing = await read(Object.fromEntries(cut), "p");
    expect(linesOf(listing)).toEqual(LINES);
    expect(listing.warnings.map(({ message }) => message).join()).toMatch(
      /comments are damaged.*parameters are damaged/,
    );
  });
});

describe("a .gxw", () => {
  test("gives its comments, and its statements and notes in its code page", async () => {
    const [heading, note] = ["主程序", "电机"].map((text) => encoded(text, "gbk").toString("hex"));
    const parts = {
      "COMMENT.qcd": qcd([
        [X, 8, "启动\n按钮"],
        [0x55, 0, "of an unknown type"],
      ]),
    };
    const bytes = project(`8000${heading} 00 9c08 20 9d01 8200${note} 34`, { codePage: 936, parts });
    const { statements, comments } = await read({ "p.zip": await zip({ "a/b.gxw": bytes, "a/notes.txt": "x" }) });
    expect(
      statements.flatMap((each) => formatWithComments(each, comments)).map((line) => line.replace(/ +/g, " ")),
    ).toEqual(["; 主程序", "0 LD X010 ; X010: 启动 按钮", "1 OUT Y001 ; 电机", "2 END"]);
  });

  test.each([
    ["FX2N/FX2NC", { M20: 1, M500: 0, M1024: 1, D100: 1, D200: 0, D512: 1 }],
    ["FX1N/FX1NC", { M20: 0, M500: 1, M1024: 1, D100: 0, D200: 1, D512: 1 }],
  ])("for the %s keeps through a power cut what its parameters say, where they decide", async (cpu, kept) => {
    const bytes = project(SIMPLE, {
      cpu,
      parts: {
        "Param.wpa": wpa([
          [M, 10, 20],
          [D, 50, 100],
        ]),
      },
    });
    const bench = onBench(await Twin.create(await loadTwinSpec(readerOf({ p: bytes }), "p")));
    bench.set(Object.fromEntries(Object.keys(kept).map((name) => [name, 1])));
    expect(bench.run(5).set({ "plc.power": 0 }).run(100).set({ "plc.power": 1 }).run(20).like(kept)).toEqual(kept);
  });

  test("for an older CPU runs on its successor, with a warning", async () => {
    const { plcs, warnings } = await loadTwinSpec(readerOf({ p: project(SIMPLE, { cpu: "FX2/FX2C" }) }), "p");
    expect([plcs[0].program.model.name, warnings[0].message]).toEqual(["FX2N", expect.stringContaining('"FX2/FX2C"')]);
  });
});

describe("a CSV export", () => {
  const rows = (titles, words) => [
    ["Feeder 2"],
    ["PLC:", "FXCPU FX1N/FX1NC"],
    titles,
    ["0", words, "", "", "", "", ""],
    ["0", "", "LD", "X010", "", "", ""],
    ["1", "", "OUT", "T0", "", "", ""],
    ["", "", "", "K10", "", "", ""],
    ["", "", "", "", "", "", 'two\nlines; "quoted", too'],
    ["9", "", "P1", "", "", "", ""],
    ["9", "", "END", "", "", "", ""],
  ];
  const commentRows = (words, title = "Feeder 2") => [
    [title],
    ["Device Name", "Comment"],
    ["X10", words],
    ["no device", "x"],
  ];
  const JAPANESE = [
    "ステップ番号",
    "行間ステートメント",
    "命令",
    "I/O(デバイス)",
    "空欄",
    "PIステートメント",
    "ノート",
  ];
  const CHINESE = ["步号", "行间声明", "指令", "I/O(软元件)", "空白栏", "PI声明", "注解"];
  const KOREAN = ["스텝 번호", "행 간 스테이트먼트", "명령", "I/O(디바이스)", "공백란", "PI 스테이트먼트", "노트"];

  test.each([
    ["as written", TITLES, "Start", undefined, utf16],
    ["without a mark", CHINESE, "启动", undefined, (text) => Buffer.from(text, "utf16le")],
    ["from Excel with commas", JAPANESE, "原点復帰", ",", (text) => encoded(text, "shift_jis")],
    ["from Excel in Chinese", CHINESE, "启动按钮", ",", (text) => encoded(text, "gbk")],
    ["from Excel in Korean", KOREAN, "시작 버튼", ",", (text) => encoded(text, "euc-kr")],
    ["from Excel with semicolons", TITLES, "Tür öffnen", ";", (text) => encoded(text, "windows-1252")],
    ["from Excel as UTF-8", TITLES, "Tür, 起動", ";", (text) => `\ufeff${text}`],
    ["with its delimiter named", TITLES, "Start", ";", (text) => `sep=;\r\n${text}`],
  ])("%s gives its program, its CPU, and the comments beside it", async (_, titles, words, delimiter, save) => {
    const listing = await read({
      "a/MAIN.csv": save(csv(rows(titles, words), delimiter)),
      "a/COMMENT.CSV": save(csv(commentRows(words), delimiter)),
    });
    expect(linesOf(listing)).toEqual(["0 LD X010", "1 OUT T0 K10", "4 P1", "5 END"]);
    expect(listing).toMatchObject({
      cpu: "FX1N/FX1NC",
      comments: new Map([["X010", words]]),
      errors: [],
      warnings: [],
    });
    expect(listing.statements.slice(0, 2)).toMatchObject([{ headings: [words] }, { note: 'two lines; "quoted", too' }]);
  });

  test("takes comments of another name only from its own project, or when told to", async () => {
    const files = {
      "m.csv": csv(rows(TITLES, "")),
      "a.csv": csv(commentRows("theirs", "Oven")),
      "b.csv": csv(commentRows("ours")),
    };
    expect((await read(files)).comments.get("X010")).toBe("ours");
    expect((await read(files, "m.csv", { comments: { path: "a.csv", namedAt: {} } })).comments.get("X010")).toBe(
      "theirs",
    );
    expect((await read({ "p.il": "LD X10", "comment.csv": "X010,plain\n" })).comments.get("X010")).toBe("plain");
  });

  test("is not what a plain list with commas in its comments is taken for", async () => {
    const text = "LD X0\nLD X1\nORB ; left, right, up, down\nINV ; a; b; c\nOUT Y0";
    expect(linesOf(await read({ "m.il": text }))).toHaveLength(6);
  });

  test("has its mistakes placed on their rows", async () => {
    const text = csv(rows(TITLES, "")).replace('"P1"', '"MOVV"');
    expect((await read({ "m.csv": text })).errors).toMatchObject([{ file: "m.csv", line: 10 }]);
  });
});

test.each(
  await Promise.all(
    [
      ["p.gx3", zip({ "Config.xml": "<x/>", "a\\b_LDDB.db": "x" }), /GX Works3 project/],
      ["p.pmw", Buffer.alloc(900), /FXGP\/WIN program.*GX Developer/],
      ["p.bin", Buffer.alloc(16_416), /FXGP\/WIN program/],
      ["p.wpg", wpg(SIMPLE, 0x106), /Q or A series/],
      ["p.wpg", wpg("6c0301 9900 34"), /SFC project/],
      ["p.wpg", wpg(SIMPLE).subarray(0, 74), /ends before its END/],
      ["p.wpg", wpg(SIMPLE).subarray(0, 20), /incomplete/],
      ["p.wcd", wcd([]), /not its program/],
      ["p.csv", csv([["t"], ["PLC", "QCPU (Q mode) Q02H"], TITLES, ["0", "", "END", ""]]), /Q-series/],
      ["p.csv", csv([["t"], ["PLC", "FX5CPU FX5U"], TITLES, ["0", "", "END", ""]]), /FX5U/],
      ["p.csv", csv([["t"], ["PLC", "FXCPU FX1S"], TITLES, ["0", "", "LD", "X0"]]), /ends before its END/],
      ["p.csv", csv([["t"], ["Device Name", "Comment"], ["X0", "a"]]), /device comments, not a program/],
      [
        "p.csv",
        csv([["t"], ["Class", "Label Name", "Data Type", "Constant"], ["VAR_GLOBAL", "a", "BOOL", ""]]),
        /not a program list/,
      ],
      ["p.zip", zip({ "a.gxw": "x", "b/MAIN.wpg": "x" }), /2 programs, such as "a.gxw" and "b\/MAIN.wpg"/],
      ["p.zip", zip({ "a/Gppw.gpj": "x" }), /is missing its program/],
      ["p.zip", zip({}), /contains no PLC program/],
      ["p.zip", zip({ "a.wpg": wpg(SIMPLE) }, { password: "x", zipCrypto: true }), /password/],
      ["p.zip", zip(FOLDER).then((bytes) => bytes.subarray(0, -30)), /damaged or incomplete/],
      ["p.xlsx", zip({ "[Content_Types].xml": "x" }), /Excel/],
      ["p.gxw", "%PDF-1.4", /PDF/],
      ["p.gxw", "Rar!\x1a\x07", /Unpack it/],
      ["p.txt", "Dear Sir,\nplease find the quotation attached.\nRegards\n", /not an instruction list/],
    ].map(async ([name, content, message]) => [name, message, await content]),
  ),
)("%s gets one sentence on what it is: %s", async (name, message, content) => {
  expect(await refusal(() => loadTwinSpec(readerOf({ [name]: content }), name))).toMatchObject([
    { file: name, message: expect.stringMatching(message) },
  ]);
});
