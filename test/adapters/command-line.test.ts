import { readFileSync } from "node:fs";
import { join } from "node:path";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import { folderWith, fxtwin } from "../support/command.ts";
import { lines } from "../support/twins.ts";

const twin = (components, wiring) =>
  `version: 1\nplc: { program: p.il }\ncomponents:\n  ${components}\nwiring:\n  ${wiring}\n`;
const tests = (name, expected) =>
  `version: 1\ntwin: p.il\ntests:\n  - name: ${name}\n    steps:\n      - expect: ${expected}\n`;

const FILES = {
  "p.il": lines("LD X0 / OUT Y0 / OUT T0 K10 / LD M8000 / DADD D0 K1 D2"),
  "move.il": lines("LD M8000 / DDRVA K40000 K50000 Y0 Y4"),
  "loop.il": lines("P0 / LD M8000 / CJ P0"),
  "typo.il": lines("LD X0 / OTU Y0"),
  "terminal.twin.yaml": twin("b: { type: push-button }", "X0: b.contakt"),
  "unit.twin.yaml": twin("s: { type: linear-axis, stroke: 5 kg }", "X0: Y0"),
  "missing.twin.yaml": "version: 1\nplc:\n  program: gone.il\n",
};

const inFolder = (command, files = FILES) => fxtwin(command.split(" "), folderWith(files));

describe("run", () => {
  test("prints one object, with keys as typed", () => {
    const { status, stdout, stderr } = inFolder(
      "run p.il --for 1s --set x0=1@100ms --set D0:i32=-70000 --set D8:f32=0.1@0.5s --print y000,T0,TN0 --print D2:i32,D2:u16,D2,D8:f32 --json",
    );
    expect(JSON.parse(stdout)).toEqual({
      time: 1,
      state: "RUN",
      values: {
        y000: 1,
        T0: 0,
        TN0: 8,
        "D2:i32": -69_999,
        "D2:u16": 2 * 65_536 - 69_999,
        D2: 65_536 - 69_999,
        "D8:f32": 0.1,
      },
      diagnostics: [],
    });
    expect([status, stderr]).toEqual([0, ""]);
  });

  test("shows the terminals in use if nothing is asked for", () => {
    expect(inFolder("run p.il --for 1ms --set X0=1").stdout).toBe("FX2N in RUN at 0.001 s\nX000 = 1\nY000 = 1\n");
  });

  test("takes an FX1N for a program that positions, and says so", () => {
    const { values, diagnostics } = JSON.parse(inFolder("run move.il --for 1s --print D8140:i32 --json").stdout);
    expect(values).toEqual({ "D8140:i32": 40_000 });
    expect(diagnostics).toMatchObject([
      { severity: "warning", file: "move.il", line: 2, step: 1, message: expect.stringMatching(/runs on an FX1N/) },
    ]);
    expect(JSON.parse(inFolder("run move.il --for 1s --plc fx1s --json").stdout).diagnostics).toEqual([]);
  });

  test("ends with status 1 if the PLC halts", () => {
    const { status, stdout } = inFolder("run loop.il --for 1s --json");
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      { time: 1, state: "ERROR", diagnostics: [{ severity: "error", code: 6105, time: 0.2 }] },
    ]);
  });

  test("switches the PLC itself", () => {
    const { status, stdout } = inFolder("run p.il --for 1s --set plc.run=0@500ms --print D2,M8001 --json");
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { state: "STOP", values: { D2: 0, M8001: 1 } }]);
  });

  test("traces changes as CSV and as VCD", () => {
    const folder = folderWith({ "p.il": lines("LD X0 / SET Y0") });
    const traced = (file) => {
      fxtwin(`run p.il --for 20ms --set X0=1@1ms --print Y0,D0 --trace ${file}`.split(" "), folder);
      return readFileSync(join(folder, file), "utf8");
    };
    // Scans take 508.16 µs. The 23rd is the first to begin after the filter, at 11 ms.
    expect(traced("t.csv")).toBe("time,Y0,D0\n0.000000000,0,0\n0.011687680,1,0\n0.020000000,1,0\n");
    expect(traced("t.vcd")).toMatch(
      /\$var wire 1 v0 Y0 \$end\n\$var real 64 v1 D0 \$end\n.*#0\n0v0\nr0 v1\n#11687680\n1v0\n#20000000\n$/s,
    );
  });
});

describe("check", () => {
  const files = { ...FILES, "twice.il": lines("LD X0 / OUT Y0 / LD X1 / OUT Y0") };

  test("passes a program with warnings, and gives their line and step", () => {
    expect(inFolder("check twice.il", files)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^twice\.il:4: warning: step 3: Double coil: .*\nFX2N: 0 errors, 1 warning\n$/),
    });
  });

  test.each([
    ["typo.il", 6506],
    ["move.il --plc FX2N", 6506],
  ])("fails %s", (what, code) => {
    const { status, stdout } = inFolder(`check ${what} --json`);
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      { diagnostics: [{ severity: "error", code, step: 1, line: 2 }] },
    ]);
  });
});

describe("input that cannot be used gets its place, cause and remedy, and status 2", () => {
  test.each([
    ["run gone.il --for 1s", /^gone\.il: .*does not exist\. Check its name/],
    ["run missing.twin.yaml --for 1s", /^missing\.twin\.yaml:3:12: gone\.il does not exist\. Check its name/],
    ["run typo.il --for 1s", /^typo\.il:2: "OTU" is not an FX instruction\. Did you mean OUT\?/],
    ["check gone.il", /^gone\.il: /],
    ["check terminal.twin.yaml", /^terminal\.twin\.yaml:6:7: /],
    ["list typo.il", /^typo\.il:2: /],
    ["open typo.il --no-browser", /^typo\.il:2: /],
    ["run terminal.twin.yaml --for 1s", /^terminal\.twin\.yaml:6:7: "contakt" is not an output .* Use b\.contact\./],
    [
      "run unit.twin.yaml --for 1s",
      /^unit\.twin\.yaml:4:35: stroke: "5 kg" is a mass, where a length is needed\. Use mm/,
    ],
    ["run move.il --for 1s --plc FX2N", /^move\.il:2: DDRVA is not available on the FX2N\. Use an FX1S, FX1N, FX3S/],
    ["run . --for 1s", /contains 3 twin files/],
    ["run p.il", /--for/],
    ["run p.il --for 5", /^--for: 5 has no unit\. Write 5 s/],
    ["run p.il --for 1s --plc FX9", /^--plc: "FX9" is not a supported PLC/],
    ["run p.il --for 1s --set X0", /^--set: "X0" cannot be read/],
    ["run p.il --for 1s --set M0=2", /^--set: M0 is a bit/],
    ["run p.il --for 1s --print D9999", /^--print: The FX2N has no D9999/],
    ["run p.il --for 1s --trace p.il", /^--trace: p\.il is named like a program/],
    ["run p.il --for 1s --trace no/t.csv", /cannot be written/],
    ["open p.il --port x", /^--port: "x" cannot be used. Use a whole number from 0 to 65535/],
    ["test nowhere", /nowhere does not exist/],
    ["walk", /unknown command/],
  ])("%s", (command, message) => {
    const { status, stdout, stderr } = inFolder(command);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  });

  test("with --json, also as an object", () => {
    expect(JSON.parse(inFolder("run typo.il --for 1s --json").stdout)).toMatchObject({
      diagnostics: [{ severity: "error", file: "typo.il", line: 2, code: 6506 }],
    });
  });
});

describe("test", () => {
  const suite = {
    "a/p.il": FILES["p.il"],
    "a/good.test.yaml": tests("idles", "not Y0"),
    "a/bad.test.yaml": tests(`'<b> & "c"'`, "Y0"),
  };

  test("counts, and fails if one test does", () => {
    expect(inFolder("test a/good.test.yaml", suite)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/1 passed, 0 failed\n$/),
    });
    const { status, stdout } = inFolder("test . --json", suite);
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      {
        passed: 1,
        failed: 1,
        tests: [{ passed: false, failure: { file: "a/bad.test.yaml", line: 6 } }, { name: "idles" }],
      },
    ]);
  });

  test("fails if it finds none", () => {
    expect(inFolder("test .")).toMatchObject({ status: 1, stderr: expect.stringMatching(/No tests were found/) });
  });

  test("runs the other files past a broken one, and writes JUnit in which names stay text", () => {
    const folder = folderWith({ ...suite, "a/broken.test.yaml": "version: 1" });
    expect(fxtwin(["test", "a", "--junit", "r.xml"], folder).status).toBe(2);
    const xml = readFileSync(join(folder, "r.xml"), "utf8");
    expect(XMLValidator.validate(xml)).toBe(true);
    const { testsuites } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" }).parse(xml);
    expect(testsuites).toMatchObject({ tests: "3", failures: "1", errors: "1" });
    expect(testsuites.testsuite[0].testcase).toMatchObject({
      name: '<b> & "c"',
      failure: { message: expect.stringMatching(/Expected Y0/) },
    });
  });
});

test("list prints the program of a twin file too", () => {
  expect(inFolder("list terminal.twin.yaml").stdout).toBe(
    "0 LD X000\n1 OUT Y000\n2 OUT T0 K10\n5 LD M8000\n6 DADD D0 K1 D2\n19 END\n",
  );
});
