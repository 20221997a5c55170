import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { replaceFile } from "../../adapters/disk/replace-file.ts";
import { upgradeTwin } from "../../adapters/twin-files/upgrade.ts";
import { folderWith, fxtwin } from "../support/command.ts";
import { OVERLAPPING } from "../support/crash.ts";
import { readerOf, refusal } from "../support/twins.ts";

const PLC = "plc: { model: FX1N, program: p.il }";
const twin = (version, rest = "") => `# version: 1 of 11\nversion: ${version} # 1\n${PLC}\n${rest}`;
const upgraded = (content) => upgradeTwin(readerOf({ "m.twin.yaml": content, "p.il": "END" }), "m.twin.yaml");

const utf8 = (text) => Buffer.from(text);
const utf16 = (text) => Buffer.from(text, "utf16le");
/** Each character of the text is one byte. */
const raw = (text) => Buffer.from(text, "latin1");

describe("only the version changes", () => {
  test.each([
    ["plain", (v) => utf8(twin(v))],
    ["in quotes", (v) => utf8(twin(`"${v}"`))],
    ["as a decimal", (v) => utf8(twin(`${v}.0`))],
    ["on the next line", (v) => utf8(twin(`# 1\n  ${v}`))],
    ["after an anchor", (v) => utf8(twin(`&v1 ${v}`))],
    ["last, in a flow map", (v) => utf8(`{ name: "version: 1", ${PLC}, "version":${v}}`)],
    ["typed at full width", (v) => utf8(`# １号機\nversion：${"０１２"[v]}\n${PLC}`)],
    ["with a mark and CRLF", (v) => utf8(`\ufeff${twin(v).replaceAll("\n", "\r\n")}`)],
    ["with CR and Ctrl-Z", (v) => utf8(`${twin(v).replaceAll("\n", "\r")}\x1a`)],
    ["in UTF-16LE", (v) => utf16(`\ufeff# \u3131\u4e31\n${twin(v)}`)],
    ["in UTF-16BE", (v) => utf16(`\ufeff# \u3131\u4e31\n${twin(v)}`).swap16()],
    ["in UTF-16 without a mark", (v) => utf16(twin(v))],
    ["in Shift-JIS", (v) => raw(`# \x8bN\x93\xae\x92\xe2\x8e~ \x82\x50\nversion: \x82${"OPQ"[v]}\n${PLC}`)],
    ["in Windows-1252", (v) => raw(`# F\xf6rderband 1\n${twin(v)}`)],
  ])("%s", async (_, file) => {
    expect(Buffer.from((await upgraded(file(1))).after)).toEqual(file(2));
    expect(await upgraded(file(2))).toBeUndefined();
  });

  test.each([
    [twin("&v 1", "name: *v"), /cannot be changed alone/],
    [`name: &v 1\nversion: *v\n${PLC}`, /cannot be changed alone/],
    [PLC, /needs "version"/],
    [twin(3), /reads up to version 2/],
    [twin(1, "components: { a: { type: lanp } }"), /not a type of component/],
    [twin(1, "wiring: { X0: nobody.contact }"), /no component "nobody"/],
    [twin(1, "modules: [own.ts]"), /--allow-code/],
    ["version: 1\ntwin: m.twin.yaml\ntests: [a]", /This is a test file. It keeps version: 1/],
    ["version: 1\ntwin: m.twin.yaml\ncycle: [a]", /This is a rehearsal file/],
  ])("%j is refused", async (text, message) => {
    expect((await refusal(() => upgraded(text)))[0].message).toMatch(message);
  });
});

describe("what to look at", () => {
  /** The first component is on line 5. */
  async function notesOf(...components) {
    const { notes } = await upgraded(twin(1, `components:\n${components.map((each) => `  ${each}\n`).join("")}`));
    return notes.map(({ line, message }) => `${line} ${message}`);
  }
  const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
  const AMP = "amp: { type: servo-amplifier, drives: x }";
  const PARTS = "s: { type: part-source, parts: [{ name: a, size: [9 mm, 9 mm, 9 mm], mass: 700 g }] }";

  test("a load with things mounted on it, also through others, and masses that are not known", async () => {
    expect(
      await notesOf(
        "x: { type: linear-axis, load: 12 kg }",
        "z: { type: cylinder, mount: x, at: [0 mm, -300 mm, 0 mm], tilt: -90 deg, load: 3 kg }",
        "reed: { type: proximity-sensor, on: z, from: 0 mm, to: 5 mm }",
        "cup: { type: vacuum-head, mount: z }",
        AMP,
        PARTS,
      ),
    ).toEqual(
      matching(
        /^5 x: Its load of 12 kg may now count .* adds z \(3 kg\) and the parts of up to 0.7 kg .* cup holds/,
        /^6 z: Its load of 3 kg .* adds the parts of up to 0.7 kg/,
        /^6 z: The mass of its body, without the moving load, is not given.* load of x/,
        /^8 cup: Its mass is not given, so it counts as 0 kg.* load of z/,
      ),
    );
  });

  test.each([
    ["rotary-table, inertia: 3 kgm2", /^5 x: Its inertia of 3 kgm2 .* parts of up to 0.7 kg/],
    ["belt-conveyor", /^5 x: Its default load of 30 kg .* parts of up to 0.7 kg/],
    ["linear-axis, load: 1 kg, compliantLoad: 4 kg", /^5 x: Its load of 1 kg and compliantLoad of 4 kg/],
  ])("parts on a %s", async (entry, note) => {
    expect(await notesOf(`x: { type: ${entry} }`, AMP, PARTS)).toEqual(matching(note));
  });

  test("nothing where nothing is carried, or no motor feels it", async () => {
    expect(await notesOf("x: { type: linear-axis, load: 12 kg }", AMP)).toEqual([]);
    expect(await notesOf("belt: { type: belt-conveyor, load: 12 kg }", "c: { type: cylinder }", PARTS)).toEqual([]);
  });

  test("a person whom a sensor can now see", async () => {
    const people = [
      "zone: { type: hazard-zone }",
      "c: { type: light-curtain, guards: zone, at: [0 mm, -2000 mm, 800 mm] }",
      "p: { type: person, through: c }",
    ];
    expect(await notesOf(...people)).toEqual([]);
    expect(await notesOf(...people, "eye: { type: photo-eye }")).toEqual(matching(/^7 p: .* seen by eye/));
  });

  test("overlaps, in a twin that version 1 refuses for its blocks", async () => {
    const { notes } = await upgraded(OVERLAPPING["m.twin.yaml"].replace("version: 2", "version: 1"));
    expect(notes.map(({ line, message }) => `${line} ${message}`)).toEqual(
      matching(/^5 ram and a overlap at time 0/, /^6 ram and b overlap at time 0/),
    );
  });
});

describe("replacing a file", () => {
  test.skipIf(process.platform === "win32")("keeps its mode, and a link to it", async () => {
    const folder = folderWith({ "real/a": "old" });
    chmodSync(join(folder, "real/a"), 0o666);
    symlinkSync("real/a", join(folder, "link"));
    await replaceFile(join(folder, "link"), utf8("old"), utf8("new"));
    expect(readFileSync(join(folder, "real/a"), "utf8")).toBe("new");
    expect(statSync(join(folder, "real/a")).mode & 0o777).toBe(0o666);
    expect(lstatSync(join(folder, "link")).isSymbolicLink()).toBe(true);
  });

  test.each([
    [0o444, "old", /read-only/],
    [0o644, "older", /just changed/],
  ])("leaves it alone with the mode %d, if it had %j", async (mode, before, message) => {
    const folder = folderWith({ a: "old" });
    chmodSync(join(folder, "a"), mode);
    const [error] = await refusal(() => replaceFile(join(folder, "a"), utf8(before), utf8("new")));
    expect(error.message).toMatch(message);
    expect([readdirSync(folder), readFileSync(join(folder, "a"), "utf8")]).toEqual([["a"], "old"]);
  });
});

test("fxtwin upgrade takes the twins of a folder, goes on past a bad one, and can be run again", () => {
  const stack = "components:\n  x: { type: cylinder, load: 5 kg }\n  y: { type: block, mount: x, mass: 1 kg }";
  const files = {
    "a.twin.yaml": twin(1, "bad: 1"),
    "b/m.twin.yaml": twin(1, stack),
    "b/m.test.yaml": "version: 1\ntwin: m.twin.yaml\ntests: [a]",
    "b/p.il": "END",
    "b/.old/m.twin.yaml": twin(1),
  };
  const folder = folderWith(files);
  const contents = () =>
    Object.fromEntries(Object.keys(files).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
  const first = fxtwin(["upgrade", ".", "b"], folder);
  expect(first.status).toBe(2);
  expect(first.stderr).toMatch(/^a.twin.yaml:4:1: "bad" is not known.*\na.twin.yaml was not changed.\n$/);
  expect(first.stdout).toMatch(/^b\/m.twin.yaml now has version 2.*\n {2}b\/m.twin.yaml:5:\d+: x: .* y \(1 kg\)/);
  expect(first.stdout).toMatch(/incident.* now fails a test.*\n.*allow: \[/);
  expect(fxtwin(["upgrade", "b"], folder)).toEqual({
    status: 0,
    stdout: "b/m.twin.yaml already has version 2.\n",
    stderr: "",
  });
  expect(contents()).toEqual({ ...files, "b/m.twin.yaml": twin(2, stack) });
});
