import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { readRehearsalFile } from "../../adapters/twin-files/rehearsal-file.ts";
import { runTestFile } from "../../adapters/twin-files/run-tests.ts";
import { readTestFile } from "../../adapters/twin-files/test-file.ts";
import { readTuneFile } from "../../adapters/twin-files/tune-file.ts";
import { InputError } from "../../engine/simulation/diagnostic.ts";
import { compileCondition } from "../../plants/expression/evaluation.ts";
import { fromFiles, machine, readerOf, refusal } from "../support/twins.ts";

const component = async (entry) => (await machine(`components:\n  a: ${entry}\n`)).twin.spec.components[0];
const messagesOf = async (action) => (await refusal(action)).map(({ message }) => message).join("\n");
const testFile = (body) => readTestFile(Buffer.from(`version: 1\ntwin: p.il\n${body}`), "a.test.yaml");

async function resultOf(body) {
  const files = readerOf({ "a.test.yaml": `version: 1\ntwin: p.il\n${body}`, "p.il": "LD M8000\nOUT Y0\nEND" });
  for await (const result of runTestFile(files, "a.test.yaml")) return result;
}

describe("a condition in any quoting", () => {
  const NAMES = ["Y0", "Y1", "a.contact"];
  const space = fc.constantFrom("", " ");
  // Each is its text, and its value for the bits of a number.
  const { condition } = fc.letrec((tie) => ({
    name: fc.nat(2).map((at) => ({ text: NAMES[at], of: (bits) => Boolean((bits >> at) & 1) })),
    comparison: fc.oneof(
      fc.nat(7).map((bound) => ({ text: `(D0 != ${bound})`, of: (bits) => bits !== bound })),
      fc.nat(7).map((bound) => ({ text: `(max(D0, 2) * 1 > ${bound})`, of: (bits) => Math.max(bits, 2) > bound })),
    ),
    group: tie("condition").map(({ text, of }) => ({ text: `(${text})`, of })),
    negation: fc
      .tuple(fc.constantFrom("!", "! ", "not "), tie("term"))
      .map(([sign, { text, of }]) => ({ text: sign + text, of: (bits) => !of(bits) })),
    term: fc.oneof({ maxDepth: 4 }, tie("name"), tie("negation"), tie("negation"), tie("comparison"), tie("group")),
    all: fc
      .tuple(fc.array(tie("term"), { minLength: 1, maxLength: 2 }), fc.constantFrom("&&", " and "), space)
      .map(([terms, sign, gap]) => ({
        text: terms.map(({ text }) => text).join(gap + sign + gap),
        of: (bits) => terms.every(({ of }) => of(bits)),
      })),
    condition: fc
      .tuple(fc.array(tie("all"), { minLength: 1, maxLength: 2 }), fc.constantFrom("||", " or "), space)
      .map(([terms, sign, gap]) => ({
        text: terms.map(({ text }) => text).join(gap + sign + gap),
        of: (bits) => terms.some(({ of }) => of(bits)),
      })),
  }));
  const broken = (text) => text.replace(/ +/g, "\n      ");
  const QUOTINGS = {
    plain: (text) => `- never: ${text}`,
    "with a comment": (text) => `- never: ${text} # ! not && this`,
    "on the next line": (text) => `- never:\n      ${text}`,
    "over several lines": (text) => `- never: ${broken(text)}`,
    single: (text) => `- never: '${text}'`,
    double: (text) => `- never: "${broken(text)}"`,
    escaped: (text) => `- never: "${text.replaceAll("!", "\\x21").replaceAll("&", "\\u0026")}"`,
    literal: (text) => `- never: |\n      ${broken(text)}`,
    folded: (text) => `- never: >-\n      ${broken(text)}`,
    tagged: (text) => `- never: !!str ${text}`,
    "through an alias": (text) => `- always: &it ${text}\n- never: *it`,
    merged: (text) => `- &it\n  never: ${text}\n- <<: *it`,
    "in a list": (text) => `- notTogether:\n    - Y0\n    - ${text}`,
    "in braces": (text) => `- { never: ${text} }`,
    "in brackets": (text) => `- notTogether: [Y0, ${text}]`,
    "as JSON": (text) => `- ${JSON.stringify({ never: text })}`,
  };
  const STATES = [0, 1, 2, 3, 4, 5, 6, 7];
  const truthTable = (text) => {
    let bits = 0;
    const { holds } = compileCondition(text, (name) => ({
      bit: name !== "D0",
      read: () => (name === "D0" ? bits : (bits >> NAMES.indexOf(name)) & 1),
    }));
    return STATES.map((state) => {
      bits = state;
      return holds();
    });
  };

  test("means the same, or is refused for a comma between brackets", () => {
    const property = fc.property(condition, ({ text, of }) => {
      for (const [name, quoting] of Object.entries(QUOTINGS)) {
        const read = () => testFile(`tests: [{ name: a, steps: [wait: 1 s] }]\nrules:\n${quoting(text)}\n`);
        if (/^in brac/.test(name) && text.includes(",")) {
          expect(read, name).toThrow(InputError);
          expect(read, name).toThrow(/a comma ends a value/);
          continue;
        }
        const { scenarios, warnings } = read();
        const rule = scenarios[0].rules.at(-1);
        expect([truthTable(rule.condition ?? rule.conditions[1]), warnings], name).toEqual([STATES.map(of), []]);
      }
    });
    fc.assert(property, { seed: 17, numRuns: 50 });
  });
});

describe("signs that YAML has a use for", () => {
  test.each([
    ["! Y0", false],
    ["!Y0", false],
    ["!!Y0", true],
    ["Y0 && !Y1", true],
    ["!Y0 || Y1", false],
    ["Y0 = !Y1", true],
    ["！Y0", false],
  ])("with Y0 on, expect: %s passes: %s", async (text, passed) => {
    expect(await resultOf(`tests:\n  - name: a\n    steps:\n      - expect: ${text}\n`)).toMatchObject({ passed });
  });

  test.each([
    ["! D0 > 5", /Add brackets, as in !\(D0 > 5\)/],
    ['! "Y0"', /quotes around the whole/],
    ["&& Y0", /cannot be read from "&& Y0"/],
    ["|| Y0", /cannot be read from "\|\| Y0"/],
    ["Y0 | Y1", /single \| is not known/],
    ["> 5", /begins with \| or >/],
    ["*Y0", /"\*Y0" is read as an alias/],
    ["&it [*it]", /inside its own anchor/],
    ["!!binary WTA=", /tag "!!binary"/],
    ["D0 > 1,5", /decimal comma/],
    ["|\n          Y0 # lamp", /A # begins a comment only/],
    ["#1", /needs a value.*\n"#1" is read as a comment/],
  ])("expect: %j is refused by name", async (text, message) => {
    expect(await messagesOf(() => resultOf(`tests:\n  - name: a\n    steps:\n      - expect: ${text}\n`))).toMatch(
      message,
    );
  });

  test("a wire with ! is inverted", async () => {
    const bench = await machine(
      "components:\n  gate: { type: push-button }\nwiring:\n  X0: ! gate.contact\n  X1: !gate.contact && on\n",
    );
    expect(bench.run(50).like({ X0: 0, X1: 0 })).toEqual({ X0: 1, X1: 1 });
  });

  test("a pattern of faults can begin with a star", () => {
    const text = `version: 1\ntwin: p.il\ncycle: [wait: 1 s]\nrules: [never: Y0]\nfaults: [*.welded, *]\npairs: True\nexclude:\n  *.shorted: Screened cable\n`;
    expect(readRehearsalFile(Buffer.from(text), "a.yaml").rehearsal).toMatchObject({
      pairs: [{ text: "*.welded" }, { text: "*" }],
      exclude: [{ text: "*.shorted" }],
    });
  });

  test("an alias and a merge still work", async () => {
    const { twin } = await machine(
      "components:\n  a: &lamp { type: lamp, label: &n 007 }\n  b: { <<: *lamp, colour: red }\nname: *n",
    );
    expect([twin.spec.name, twin.spec.components[1].parameters, twin.diagnostics]).toMatchObject([
      "007",
      { label: "007", colour: "red" },
      [],
    ]);
  });
});

describe("what looks like a number, a truth value or nothing", () => {
  test.each([
    "010",
    "1e3",
    "0x10",
    ".5",
    "1.50",
    "+5",
    "12345678901234567890",
    ".inf",
    "True",
    "Null",
    "! Hot",
    "*** A ***",
    "& more",
  ])("the label %s stays as it is", async (label) =>
    expect((await component(`{ type: lamp, label: ${label} }`)).parameters.label).toBe(label),
  );

  test("stays in names, keys, paths and serial messages", async () => {
    const bench = await fromFiles({
      "m.twin.yaml": `%YAML 1.1\n---\nversion: 1.0\nplc: { model: FX1N, program: 007 }\ncomponents:
  s: { type: selector, positions: [on, Null, 010, 1e3] }
  hmi: { type: touch-panel, lamps: { 01: M0, 1: M1, null: M2 } }
  scale: { type: serial-device, messages: [0012, 1.500] }\nwiring:`,
      "007": "END",
    });
    const [selector, panel, scale] = bench.twin.spec.components.map(({ parameters }) => parameters);
    expect(selector.positions).toEqual(["on", "Null", "010", "1e3"]);
    expect(Object.keys(panel.lamps).sort()).toEqual(["01", "1", "null"]);
    expect(scale.messages).toEqual(["0012", "1.500"]);
  });

  test("is still a number where a number is wanted", async () => {
    const preset = "D0: 010, D1: 1e3, D2: 0x10, D3: 0o17, D4: 5.0, 'D6:f32': 1.500, M0: True, M1: 1.0, p.setting: 0.0";
    const bench = await fromFiles({
      "m.twin.yaml": `version: 2\nplc: { model: FX2N, program: p.il, fileRegisterBlocks: 02, skipUnsupported: TRUE, preset: { ${preset} } }
components: { p: { type: potentiometer, start: 5 %, turn: 0.0 } }\nwiring: null`,
      "p.il": "END",
    });
    const wanted = { D0: 10, D1: 1000, D2: 16, D3: 15, D4: 5, "D6:f32": 1.5, M0: 1, M1: 1, "p.setting": 0 };
    expect([bench.like(wanted), bench.messages]).toEqual([wanted, ""]);
  });

  test.each([
    ["0, 1, 2", { 0: 0, 1: 1, 2: 2 }],
    ["1, 0, 2", { 1: 1, 0: 0, 2: 2 }],
    ["10, 20, 50", { 10: 10, 20: 20, 50: 50 }],
    ["hand, 0, auto", { hand: 1, 0: 0, auto: 3 }],
    ["idle, 1, 2", { idle: 0, 1: 1, 2: 2 }],
    ["01, 02, 03", { 1: 1, "02": 2 }],
  ])("a selector with the positions %s reads what it is set to", async (positions, readings) => {
    const bench = await machine(`components:\n  s: { type: selector, positions: [${positions}] }`);
    for (const [name, number] of Object.entries(readings))
      for (const written of [name, number]) {
        bench.set({ "s.position": written }).run(300);
        expect([bench.get("s.position"), bench.get(`s.${name}`)]).toEqual([number, 1]);
      }
  });

  test("a position is counted from 1 only where no name is in the way", async () => {
    const bench = await machine(
      "components:\n  a: { type: selector, positions: [0, 1, 2] }\n  b: { type: selector, positions: [10, 20] }",
    );
    expect(await messagesOf(() => bench.set({ "a.position": 3 }))).toMatch(/no position "3". Use 0, 1 or 2/);
    expect(bench.set({ "b.position": 2 }).get("b.position")).toBe(20);
  });

  test.each([
    ["{ type: selector, positions: [.5, 1] }", /A name has up to 40 letters/],
    ["{ type: touch-panel, lamps: { 1.0: M0 } }", /A name has up to 40 letters/],
    ["{ type: touch-panel, lamps: { 1: M0, '1': M1 } }", /"1" appears twice/],
    ["{ type: lamp, &k label: a, *k : b }", /"label" appears twice/],
    ["{{ type: lamp }}", /A name is needed/],
  ])("%s is refused", async (entry, message) => expect(await messagesOf(() => component(entry))).toMatch(message));
});

describe("a value that is cut", () => {
  test.each([
    ["{ type: linear-axis, stroke: 120,5mm }", /^"120,5mm" has a comma.*decimal comma/],
    ["{ type: linear-axis, stroke: 1,200 mm, lead: 5 mm }", /^"1,200 mm" has a comma/],
    ["\n    type: linear-axis\n    stroke: 120,5mm", /decimal comma/],
    ["\n    type: linear-axis\n    damping: 0,9", /decimal comma/],
    ["{ type: lamp, at: [0 mm, 12,5 mm, 0 mm] }", /"12,5 mm" is read as two items.*decimal comma/],
    ["{ type: lamp, label: Stop, then go }", /a comma ends a value, so "then go" stands alone/],
    ["{ type: lamp, label: Motor #1 }", /A # after a space begins a comment/],
    ["\n    type: lamp\n    label: Mode: auto", /colon in it/],
  ])("%j is refused with its cause", async (entry, message) =>
    expect(await messagesOf(() => component(entry))).toMatch(message),
  );

  test.each([
    ["label: Motor #1", /"#1" is read as a comment, so the value is only "Motor"/],
    ["label: Motor # 1", /is read as a comment/],
    ["label: &Start motor", /"&Start" is read as an anchor/],
    ["label: >", /the value is empty/],
    ['label: "in\\feed"', /has \\f in it/],
    ["at: [0,5 mm, 0 mm]", /two items/],
    ["label: Motor # the big one", /^$/],
    ["label: 'Motor #1' #1", /^$/],
    ["colour: red #alarm", /^$/],
    ["at: [0,0,800 mm]", /^$/],
  ])("%s has the warning %s", async (entry, message) => {
    expect((await machine(`components:\n  a:\n    type: lamp\n    ${entry}\n`)).messages).toMatch(message);
  });

  test.each([
    ["name: Station #2 starts", "Y0", /only "Station"/],
    ["name: a", "Y0 #and Y1", /only "Y0"/],
    ["name: a", "D0 < 1.500", /could be 1.5 or 1500/],
  ])("a test with %s and %s has a warning", async (name, condition, message) => {
    const { diagnostics } = await resultOf(`tests:\n  - ${name}\n    steps:\n      - expect: ${condition}\n`);
    expect(diagnostics).toContainEqual(
      expect.objectContaining({ file: "a.test.yaml", message: expect.stringMatching(message) }),
    );
  });

  test.each([
    ["[1,5, 2,5]", 2],
    ["[1,000,2,000]", 2],
    ["{ from: 1.000, to: 5.000 }", 2],
    ["[50,100,200]", 0],
  ])("the values %s of a tuning have %i warnings", (values, count) => {
    const text = `version: 1\ntwin: p.il\nsteps: [wait: 1.000 s]\nvary:\n  D0: ${values}\n`;
    expect(readTuneFile(Buffer.from(text), "a.yaml").warnings).toHaveLength(count);
  });
});

describe("a path", () => {
  const load = (path) =>
    loadTwinSpec(
      readerOf({ "a/m.twin.yaml": `version: 2\nplc:\n  model: FX1N\n  program: ${path}\n`, "new/p.il": "END" }),
      "a/m.twin.yaml",
    );

  test.each(["..\\new\\p.il", "'..\\new\\p.il'", '"..\\\\new\\\\p.il"', '"..\\/new/p.il"'])(
    "%s is found",
    async (path) => {
      expect((await load(path)).plcs[0].program.file).toBe("new/p.il");
    },
  );

  test.each([
    '"..\\p.il"',
    '"..\\new/p.il"',
    '"a\\test.il"',
    '"..\\b.il"',
    '"a\\_x.il"',
    '"C:\\Users\\p.il"',
    '"..\\"',
    '"\\\\nas/p.il"',
  ])("%s is refused for its backslash", async (path) =>
    expect(await messagesOf(() => load(path))).toMatch(/backslash/),
  );

  test("that a comment cuts is refused with that cause", async () => {
    expect(await messagesOf(() => load("line #2.il"))).toMatch(/does not exist.*\n"#2.il" is read as a comment/);
  });
});
