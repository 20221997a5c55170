import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { duplicating } from "../../adapters/builder/entries/duplicate.ts";
import { removing } from "../../adapters/builder/entries/remove.ts";
import { renaming } from "../../adapters/builder/entries/rename.ts";
import { starterFor } from "../../adapters/starter/starter-files.ts";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { loadCampaign, readRehearsalFile } from "../../adapters/twin-files/rehearsal-file.ts";
import { readTestFile } from "../../adapters/twin-files/test-file.ts";
import { loadTrialRunner } from "../../adapters/twin-files/tune-file.ts";
import { listFaults } from "../../plants/studies/rehearsal/common/fault-list.ts";
import { ScenarioRun } from "../../plants/studies/tests/runner.ts";
import { withTwin } from "../../plants/twin/twin.ts";
import { edited, errorsOf, exampleTexts, filesWith, twinTexts } from "../support/building.ts";
import { THOROUGH } from "../support/thorough.ts";
import { inProject, readProject } from "../support/twins.ts";

const TWIN = "m.twin.yaml";
const HEAD = "version: 2\nplc: { model: FX2N, program: p.il }\n";
const twinOf = (rest, others = {}) => twinTexts({ [TWIN]: HEAD + rest, "p.il": "LD X0\nOUT Y0\nEND\n", ...others });
const bodyOf = ({ texts }) => texts[TWIN].slice(HEAD.length);
const componentIn = ({ sketch }, name) => sketch.components.find((each) => each.name === name);
const close = ({ at, rotation }) => {
  const sign = Math.sign(rotation.findLast((each) => Math.abs(each) > 1e-3));
  return [
    ...at.map((each) => Math.round(each * 100) + 0),
    ...rotation.map((each) => Math.round(sign * each * 1e4) + 0),
  ];
};

/** Binds every study to the twin, which refuses a name that it lacks. Returns the faults that the rehearsals try. */
async function loadStudies({ texts, entry }) {
  const files = filesWith(texts);
  const spec = await loadTwinSpec(files, entry);
  const faults = [];
  for (const [path, text] of Object.entries(texts)) {
    if (path.endsWith(".test.yaml")) {
      const { scenarios } = readTestFile(Buffer.from(text), path);
      await withTwin(spec, (twin) => scenarios.map((scenario) => new ScenarioRun(twin, scenario)));
    }
    if (path.endsWith(".tune.yaml")) await loadTrialRunner(files, path);
    if (!path.endsWith(".rehearsal.yaml")) continue;
    const { rehearsal } = readRehearsalFile(Buffer.from(text), path);
    faults.push(await withTwin(spec, (twin) => listFaults(twin, rehearsal)));
    if (THOROUGH && entry !== TWIN) await loadCampaign(files, path);
  }
  return faults;
}

describe("renaming", () => {
  // Each @ is the name where it means the component.
  const files = (name) =>
    Object.fromEntries(
      Object.entries({
        [TWIN]: `${HEAD.replace(" }", ", preset: { @.stuck: on } }")}components:
  @: { type: push-button, label: start } # start
  start2: { type: selector, positions: [start, b], start: start }
  hmi: { type: touch-panel, buttons: { start: M0 } }
wiring:
  X0: "@.contact and !start2.start"
  X1: >
    @.contact or
    (@.contact)
outside:
  write: { M0: @.contact }
`,
        "m.test.yaml": `version: 1
twin: ./m.twin.yaml
allow: [@.collision, collision]
tests:
  - name: start
    preset: { @.stuck: off, start2.position: start }
    rules:
      - { after: @, expect: Y0, within: 1 s }
      - notTogether: [@, hmi.start]
    steps:
      - press: @ # start.pressed
      - hold: hmi.start
      - until: not @.contact
        within: 1 s
`,
        "m.tune.yaml": `version: 1
twin: m.twin.yaml
steps: [{ hold: @.pressed }]
vary:
  @.bounce: [1 ms]
  start.speed: { instruction: MOV K1 D0, values: [1] }
limits: [2*@.contact < 1]
`,
        "m.rehearsal.yaml": `version: 1
twin: m.twin.yaml
demands: { start: @, other: [{ release: @ }] }
faults: [@.*, "*.start.*", start2.*]
exclude: { @.stuck: start.stuck cannot happen }
search: { without: [@] }
`,
        "other.test.yaml": "version: 1\ntwin: other.twin.yaml\nsetUp: [{ press: start }]\n",
        "p.il": "END\n",
      }).map(([path, text]) => [path, text.replaceAll("@", name)]),
    );

  it("changes each reference, and nothing else", async () => {
    const after = await edited(await twinTexts(files("start")), renaming("start", "起動"));
    expect([after.texts, after.selection]).toEqual([files("起動"), ["起動"]]);
  });

  it("changes links, sees and contacts, and keeps an anchor shared", async () => {
    const text = (name) => `components:
  ${name}: { type: belt-conveyor }
  a: &eye { type: photo-eye, on: ${name}, position: 100 mm, sees: [${name}] }
  b: { <<: *eye, position: 200 mm }
  c: { type: block, mount: ${name} }
contacts:
  ignore: [[c, ${name}]]
`;
    expect(bodyOf(await edited(await twinOf(text("belt")), renaming("belt", "main")))).toBe(text("main"));
  });

  it("leaves a label that shares its anchor with a link", async () => {
    const twin = await twinOf(
      "components:\n  l: { type: lamp, label: &n x }\n  x: { type: block }\n  b: { type: block, mount: *n }\n",
    );
    expect(bodyOf(await edited(twin, renaming("x", "y")))).toBe(
      "components:\n  l: { type: lamp, label: x }\n  y: { type: block }\n  b: { type: block, mount: y }\n",
    );
  });

  it.each([
    ["x", "already a component x"],
    ["plc", "name of a PLC"],
    ["2nd", "is a letter and then"],
    ["not", "reserved word"],
    ["Y1", "terminal Y1"],
    ["m3", "m3.a would be read as a bit of the device M3"],
  ])("refuses %s", async (name, message) => {
    const twin = await twinOf("components:\n  x: { type: linear-axis }\n  e: { type: encoder, on: x }\n");
    expect(() => renaming("e", name)(twin)).toThrow(message);
  });

  it("tells a component from the device of the same name", async () => {
    const test = (name) => `twin: ${TWIN}\nrules:\n  - never: M1\n  - { after: ${name}, expect: M2 }\n`;
    const twin = await twinOf("components:\n  M1: { type: push-button }\n", { "m.test.yaml": test("M1") });
    expect(renaming("M1", "go")(twin).texts["m.test.yaml"]).toBe(test("go"));
    expect(() => renaming("M1", "M2")(twin)).toThrow("m.test.yaml uses M2 as a device");
  });

  describe("with a wildcard in a name", () => {
    const rehearsed = (faults) =>
      twinOf("components:\n  k1: { type: contactor }\n  k2: { type: contactor }\n  main: { type: contactor }\n", {
        "m.rehearsal.yaml": `twin: ${TWIN}\nfaults: [${faults}]\n`,
      });

    it.each([
      ["k*.welded", "k*.welded, brake.welded"],
      ["k1*.welded", "brake.welded"],
    ])("keeps the faults of %s", async (before, after) => {
      const { texts } = renaming("k1", "brake")(await rehearsed(before));
      expect(texts["m.rehearsal.yaml"]).toBe(`twin: ${TWIN}\nfaults: [${after}]\n`);
    });

    it("refuses a name that would add faults", async () => {
      const twin = await rehearsed("k*.welded");
      expect(() => renaming("main", "k3")(twin)).toThrow("k*.welded, which would also fit k3");
    });
  });
});

describe("removing", () => {
  it("takes what needs it, and whole wires", async () => {
    const twin = await twinOf(`components:
  k1: { type: contactor }
  motor: { type: induction-motor, drives: belt }
  belt: { type: belt-conveyor }
  eye: { type: photo-eye, on: belt, position: 100 mm }
  far: { type: photo-eye, at: [0 mm, 900 mm, 0 mm], sees: [belt] }
  post: { type: block }
contacts:
  ignore: [[post, belt]]
wiring:
  X0: far.output
  k1.coil: Y0 and not eye.output # interlock
  motor.forward: k1.contact
`);
    const after = await edited(twin, removing(["belt"]));
    expect(bodyOf(after)).toBe(`components:
  k1: { type: contactor }
  far: { type: photo-eye, at: [0 mm, 900 mm, 0 mm] }
  post: { type: block, at: [0 mm, 3000 mm, 800 mm] }
wiring:
  X0: far.output
`);
    expect(after.notice).toBe("Also removed: motor and eye. Settings changed: far.sees. Now without a wire: k1.coil.");
  });

  it("leaves what follows it where it is", async () => {
    const twin = await twinOf(`components:
  a: { type: belt-conveyor, at: [0 mm, 0 mm, 700 mm], turn: 90 deg, length: 1000 mm }
  b: { type: chute, after: a, tilt: -25 deg, length: 500 mm }
`);
    expect(bodyOf(await edited(twin, removing(["a"])))).toBe(
      "components:\n  b: { type: chute, at: [0 mm, 1000 mm, 700 mm], turn: 90 deg, tilt: -25 deg, length: 500 mm }\n",
    );
  });

  it("says that an input is on once its wire is gone, and which tests name the component", async () => {
    const twin = await twinOf(
      "components:\n  k1: { type: contactor }\n  t: { type: tank }\n  p: { type: pump, on: t }\nwiring:\n  p.run: k1.contact\n",
      { "m.test.yaml": `twin: ${TWIN}\ntests:\n  - { name: pumps, steps: [{ expect: k1.contact }] }\n` },
    );
    const { texts, notice } = removing(["k1"])(twin);
    expect(Object.keys(texts)).toEqual([TWIN]);
    expect(notice).toContain('Always on without a wire: p.run. m.test.yaml still names k1, in the test "pumps".');
  });

  describe("a switch from init", () => {
    const started = async (change = (text) => text) => {
      const program = "LD X0\nOUT Y0\nEND\n";
      const { plcs } = await loadTwinSpec(filesWith({ "p.il": program }), "p.il");
      const { twin, test } = starterFor(plcs[0].program, { name: "m", twinFile: TWIN, plc: { program: "p.il" } });
      return twinTexts({ [TWIN]: twin, "m.test.yaml": change(test), "p.il": program });
    };

    it("takes its heading and its sample test, and leaves a wire that has changed since the sketch", async () => {
      const twin = await started();
      twin.texts[TWIN] = twin.texts[TWIN].replace("switchX0.contact", "on");
      const { texts } = await edited(twin, removing(["switchX0"]));
      expect(texts[TWIN]).toBe(twin.texts[TWIN].replace(/ {2}# The inputs.*\n.*\n/, ""));
      expect(texts["m.test.yaml"]).toBe(twin.texts["m.test.yaml"].replace(/\n {2}# Copy this.*/s, ""));
    });

    it("leaves a sample test that was changed", async () => {
      const twin = await started((text) => `${text}      - expect: Y0\n`);
      expect(Object.keys(removing(["switchX0"])(twin).texts)).toEqual([TWIN]);
    });
  });
});

describe("duplicating", () => {
  it("copies a belt with its motor and its eye, and the wires among them", async () => {
    const twin = await twinOf(`components:
  motor: { type: induction-motor, drives: belt }
  belt: { type: belt-conveyor, at: [0 mm, 0 mm, 800 mm] }
  eye1: { type: photo-eye, on: belt, position: 100 mm }
  run: { type: lamp }
wiring:
  X0: eye1.output
  motor.forward: not eye1.output
  motor.reverse: Y0 and eye1.output
`);
    const after = await edited(twin, duplicating(["belt"]));
    expect(after.sketch.components.map(({ name, links }) => [name, links]).slice(3)).toEqual([
      ["motor2", { drives: "belt2" }],
      ["belt2", {}],
      ["eye2", { on: "belt2" }],
      ["run", {}],
    ]);
    expect(after.sketch.wires.slice(3)).toEqual([{ input: "motor2.forward", expression: "not eye2.output" }]);
    expect(after.selection).toEqual(["belt2", "motor2", "eye2"]);
    expect(after.notice).toBe("Also copied: motor and eye1. Not wired yet: motor2.reverse.");
  });

  it("moves a pusher back along its conveyor where there is no room ahead", async () => {
    const twin = await twinOf(`components:
  belt: { type: belt-conveyor, length: 2000 mm }
  pusher: { type: pusher, on: belt, position: 1900 mm, plateWidth: 300 mm }
`);
    const { links, numbers } = componentIn(await edited(twin, duplicating(["pusher"])), "pusher2");
    expect(links.on).toBe("belt");
    expect(numbers.position).toBeLessThan(1600);
    expect(numbers.position).toBeGreaterThan(1400);
  });

  it("puts the copy of a bin at the end beside the conveyor", async () => {
    const twin = await twinOf("components:\n  belt: { type: belt-conveyor }\n  bin: { type: part-sink, on: belt }\n");
    const after = await edited(twin, duplicating(["bin"]));
    expect([componentIn(after, "bin2").written.side, after.sketch.posture.overlaps]).toEqual(["right", []]);
  });

  it("gives no copy the name of a terminal", async () => {
    expect(duplicating(["x"])(await twinOf("components:\n  x: { type: linear-axis }\n")).selection).toEqual(["x_2"]);
  });
});

const everyComponent = () =>
  twinTexts({ [TWIN]: readProject("test/fixtures/every-component.twin.yaml"), "idle.il": "END\n" });
const SWEPT = [
  ...readdirSync(inProject("examples"))
    .filter((name) => THOROUGH || ["guarded-cell", "servo-axis"].includes(name))
    .map((name) => [name, () => exampleTexts(name)]),
  ...(THOROUGH ? [["the twin of every component", everyComponent]] : []),
];

describe.each(SWEPT)("each component of %s", { timeout: 600_000 }, (_, load) => {
  const sampleOf = ({ sketch }) =>
    sketch.components.map(({ name }) => name).filter((_, at) => THOROUGH || at % 4 === 3);
  const expectUnmoved = (twin, after, what) => {
    for (const { name, frame } of twin.sketch.components) {
      const now = componentIn(after, name);
      if (now?.place === "floor") expect.soft(close(now.frame), `${name} after ${what}`).toEqual(close(frame));
    }
  };

  it("can be renamed, and named back", async () => {
    const twin = await load();
    const faults = await loadStudies(twin);
    for (const name of sampleOf(twin)) {
      const after = await edited(twin, renaming(name, "renamed"));
      expect(await errorsOf(after)).toEqual([]);
      expect(JSON.stringify(await loadStudies(after)).replaceAll("renamed", name)).toBe(JSON.stringify(faults));
      expect({ ...after.texts, ...renaming("renamed", name)(after).texts }).toEqual(twin.texts);
    }
  });

  it("can be removed, which leaves the twin sound and the rest in place", async () => {
    const twin = await load();
    for (const name of sampleOf(twin)) {
      const after = await edited(twin, removing([name]));
      expect.soft([componentIn(after, name), await errorsOf(after)], name).toEqual([undefined, []]);
      expectUnmoved(twin, after, name);
    }
  });

  it("can be copied, which leaves the twin sound and the copy clear of it", async () => {
    const twin = await load();
    for (const name of sampleOf(twin)) {
      if (/-bd$|-5dm$|pots$/.test(componentIn(twin, name).type)) {
        expect(() => duplicating([name])(twin)).toThrow("room for only one");
        continue;
      }
      const after = await edited(twin, duplicating([name]));
      expect.soft(await errorsOf(after), name).toEqual([]);
      const pair = String([name, after.selection[0]].sort());
      expect.soft(after.sketch.posture.overlaps.map((each) => String(each.toSorted()))).not.toContain(pair);
      expectUnmoved(twin, after, name);
    }
  });
});
