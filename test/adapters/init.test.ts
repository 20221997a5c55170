import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { disk } from "../../adapters/disk/disk.ts";
import { readProgram } from "../../adapters/programs/program-file.ts";
import { starterFor } from "../../adapters/starter/starter-files.ts";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { parseModel } from "../../engine/models/model.ts";
import { parseProgramText } from "../../engine/program/text.ts";
import { PHYSICS_OF_VERSION } from "../../plants/physics/options.ts";
import { ioList, wiringWarnings } from "../../plants/twin/io-list.ts";
import { Twin } from "../../plants/twin/twin.ts";
import { folderWith, fxtwin } from "../support/command.ts";
import { csv, linesOf } from "../support/projects.ts";
import { lacksReferences, lines, onBench, readerOf, realProgram, realProjects } from "../support/twins.ts";

/** The twin that `init` writes for a program, which must leave nothing unwired. */
async function started(program, model = "FX2N", comments = {}) {
  const files = { "p.il": lines(program), "COMMENT.csv": csv(Object.entries(comments)) };
  const { plcs } = await loadTwinSpec(readerOf(files), "p.il", { model: parseModel(model) });
  const { twin, notes } = starterFor(plcs[0].program, {
    name: "p",
    twinFile: "m.twin.yaml",
    plc: { model, program: "p.il" },
  });
  const spec = await loadTwinSpec(readerOf({ ...files, "m.twin.yaml": twin }), "m.twin.yaml");
  expect(wiringWarnings(ioList(spec))).toEqual([]);
  expect(spec.physics).toEqual(PHYSICS_OF_VERSION[2]);
  const parameters = Object.fromEntries(spec.components.map(({ name, parameters }) => [name, parameters]));
  const built = await Twin.create(spec);
  expect(built.plant.overlaps).toEqual([]);
  return Object.assign(onBench(built), { parameters, notes: notes.join("\n") });
}

describe("the first twin", () => {
  test("has a switch for each X that is read and a lamp for each Y that is driven, and no others", async () => {
    const bench = await started("LD X1 / MOV K1X10 K1Y4 / ZRST Y20 Y77 / REF X20 K8 / EI / FEND / I201 / IRET");
    expect(Object.keys(bench.parameters).join(" ")).toBe(
      "switchX1 switchX2 switchX10 switchX11 switchX12 switchX13 lampY4 lampY5 lampY6 lampY7",
    );
    expect(bench.set({ "switchX1.closed": 1, "switchX12.closed": 1 }).run(30).get("lampY6.lit")).toBe(1);
  });

  test.each(["Start", 'a", b: }', "# x: &y", "起動\u3000ボタン", "\\u0041 \ufffd", "null"])(
    "keeps the comment %j as the text of a label",
    async (comment) => {
      const { parameters } = await started("LD X0 / OUT Y0", "FX2N", { X0: comment });
      expect(parameters.switchX0.label).toBe(`X0 ${comment.replace("\u3000", " ").replace("\ufffd", "?")}`);
    },
  );

  test("has on its touch panel what is read and never written", async () => {
    const program = `LDP M0 / OR M1 / AND M2 / AND M3 / AND M8013 / AND D9.A / RST M2 / OUT M3 / CMP D0 D20 M10 / DMOV D2 D20 / DEADD R4 E1 D30
      FMOV D8260 D40 K5 / MOV D44 D50 / MOV D21 D50 / LD M12 / OUT Y0`;
    const { buttons, fields } = (await started(program, "FX3U")).parameters.hmi;
    expect(Object.values(buttons).map(({ device, action }) => `${device} ${action}`)).toEqual([
      "M0 momentary",
      "M1 toggle",
      "M2 set",
      "D9.A toggle",
    ]);
    expect(Object.values(fields).map(({ device }) => device)).toEqual(["D0", "D2:i32", "D8260", "R4:f32"]);
  });

  test("stays within the limits of a twin file for the largest program", async () => {
    const rungs = Array.from(
      { length: 248 },
      (_, at) => `LD X${at.toString(8)} / MOV K4M${16 * at} D0 / OUT Y${at.toString(8)}`,
    );
    expect((await started(rungs.join(" / "), "FX3U")).notes).toMatch(/3968 devices/);
  });

  test("has an axis that homes on its dog and then moves", async () => {
    const bench = await started(
      "LD M0 / DSZR X10 X4 Y2 Y5 / AND M8029 / SET M2 / LD M1 / DDRVA K20000 K50000 Y2 Y5",
      "FX3U",
    );
    bench.set({ M0: 1, D8365: 5000 }).until("M2");
    // The first zero pulse beyond the dog is at 70 mm. The droop of 25 mm/s at a gain of 35 1/s runs out after it.
    const home = bench.set({ M0: 0 }).run(300).get("axisY2.position");
    expect(home).toBeCloseTo(70 - 25 / 35, 1);
    expect(bench.set({ M1: 1 }).run(1000).get("axisY2.position") - home).toBeCloseTo(100, 2);
  });

  test("follows a direction and a dog through relays, and says so", async () => {
    const bench = await started(
      "LD X3 / OUT M5 / LD M0 / ZRN K9000 K900 M5 Y0 / LD M1 / DRVI K9 K900 Y0 M6 / LD M6 / OUT Y7",
      "FX1N",
    );
    expect(bench.notes).toMatch(/Y7 is assumed to be the direction of Y0.*X3 is assumed to be the dog/s);
  });

  test.each([
    ["C251", "OUT C251 K9 / OUT C235 K9", -1],
    ["C247", "OUT C247 K9", -1],
    ["C239", "OUT C239 K9", 1],
  ])("has an encoder for %s", async (name, program, sign) => {
    const bench = await started(`LD M8000 / ${program}`);
    const value = name.replace("C", "CN");
    bench.watch(value);
    bench.set({ [`turn${name}.position`]: "reverse" }).run(1000);
    const cycles = (-bench.get(`table${name}.position`) / 360) * 1000;
    expect(cycles).toBeGreaterThan(100);
    expect(Math.abs(bench.get(value) - sign * cycles)).toBeLessThan(2);
  });

  test.each([
    ["FX1N", "MOV D8113 D0", "boardch2.setting", 2000],
    ["FX1N", "MOV D8031 D0", "pots.vr2", 128],
    ["FX1S", "VRRD K3 D0", "board.vr3", 128],
    ["FX1N", "RD3A K0 K2 D0", "block0ch2.setting", 125],
    ["FX2N", "RD3A K1 K21 D0", "block1ch1.setting", 2000],
    ["FX2N", "FROM K2 K9 D0 K1", "block2ch1.setting", 1000],
    ["FX3G", "MOV K9 D5 / FROM K0 D5 D0 K1 / FROM K0 K5 D1 K1", "block0ch1.setting", 1000],
    ["FX3U", "FROM K0 K30 D9 K1 / CMP K2040 D9 M0 / FROM K0 K9 D0 K1", "block0ch1.setting", 1000],
  ])("has a source on the %s for %s", async (model, program, dial, half) => {
    const bench = await started(`LD M8000 / ${program}`, model);
    expect(
      bench
        .set({ [dial]: "50 %" })
        .run(1200)
        .get("D0"),
    ).toBe(half);
    expect(bench.messages).toBe("");
  });
});

describe("fxtwin init", () => {
  test("writes a twin whose tests pass, and overwrites nothing", () => {
    const folder = folderWith({ "my pump.il": "LD X0\nOUT Y0", "taken/my-pump.test.yaml": "mine" });
    expect(fxtwin(["init", "my pump.il", "a/b"], folder).status).toBe(0);
    expect(fxtwin(["test", "a"], folder)).toMatchObject({ status: 0, stdout: expect.stringContaining("2 passed") });
    expect(fxtwin(["init", "my pump.il", "taken"], folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("already exists"),
    });
    expect(readdirSync(`${folder}/taken`)).toEqual(["my-pump.test.yaml"]);
    expect(readFileSync(`${folder}/taken/my-pump.test.yaml`, "utf8")).toBe("mine");
  });

  test("writes nothing for a list with a mistake, and does not hide a program that hangs", () => {
    const folder = folderWith({ "a.il": "LD M9999\nOUT Y0", "b.il": "P0\nLD M8000\nCJ P0" });
    expect(fxtwin(["init", "a.il"], folder).status).toBe(2);
    expect(readdirSync(folder)).toHaveLength(2);
    expect(fxtwin(["init", "b.il"], folder)).toMatchObject({ status: 1, stderr: expect.stringContaining("watchdog") });
  });
});

describe.skipIf(lacksReferences)("real projects", () => {
  test.each(realProjects)("%s reads back from its listing with the steps that the project stores", async (path) => {
    const listing = await readProgram(disk, realProgram(path));
    const unnumbered = linesOf(listing).map((line) => line.replace(/^\d+/, ""));
    expect(linesOf(parseProgramText(unnumbered.join("\n"), "p.il"))).toEqual(linesOf(listing));
    expect(listing.warnings).toEqual([]);
  });

  test("the CSV export is the program of its project", async () => {
    const [exported, stored] = await Promise.all(
      ["MAIN.csv", "FX2N.gxw"].map((name) => readProgram(disk, realProgram(`csv-pair/${name}`))),
    );
    expect([linesOf(exported), exported.cpu]).toEqual([linesOf(stored), stored.cpu]);
  });

  test("the elevator has its comments in Big5, and the usual latched ranges", async () => {
    const { comments, latched } = await readProgram(disk, realProgram("elevator"));
    expect(comments.get("X010")).toMatch(/^上極限/);
    expect(latched).toEqual({
      M: [[500, 1023]],
      S: [[500, 999]],
      C: [
        [100, 199],
        [220, 255],
      ],
      D: [[200, 511]],
    });
  });
});
