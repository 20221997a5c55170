import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { applyChanges } from "../../adapters/yaml/changes.ts";
import { excerptFor } from "../../adapters/yaml/excerpt.ts";
import { YamlFile } from "../../adapters/yaml/yaml-file.ts";
import { THOROUGH } from "../support/thorough.ts";

const lines = (...all) => `${all.join("\n")}\n`;
const fileOf = (text) => new YamlFile(new TextEncoder().encode(text), "a.twin.yaml");
const set = (text, path, value, after) => applyChanges(text, [{ path: path.split("/").map(step), value, after }]);
const remove = (text, path) => set(text, path);
const step = (name) => (/^\d+$/.test(name) ? Number(name) : name);
const components = (...entries) => lines("components:", ...entries.map((line) => line && `  ${line}`));

describe("setting a value", () => {
  it("changes nothing else on the line, and keeps its quotes", () => {
    const text = components("a:   {type: lamp,  label: 'Run'}   # green", "b: { type: lamp }");
    expect(set(text, "components/a/label", "Go")).toBe(text.replace("Run", "Go"));
  });

  it("writes a new component on one line, after the one that is named", () => {
    const eye = { type: "photo-eye", at: ["0 mm", "0 mm", "800 mm"] };
    expect(set(components("a: { type: lamp } # one", "b: { type: lamp }"), "components/eye", eye, "a")).toBe(
      components("a: { type: lamp } # one", "eye: { type: photo-eye, at: [0 mm, 0 mm, 800 mm] }", "b: { type: lamp }"),
    );
  });

  it("makes a block of a line that passes 120 columns, with the file's indentation", () => {
    const part = (name) => ({ name, size: ["180 mm", "150 mm", "80 mm"], mass: "1 kg" });
    const text = lines("components:", '    feed: { type: part-source, on: "belt" } # boxes');
    expect(set(text, "components/feed/parts", [part("low"), part("tall")])).toBe(
      lines(
        "components:",
        "    feed: # boxes",
        "        type: part-source",
        '        on: "belt"',
        "        parts:",
        "            - { name: low, size: [180 mm, 150 mm, 80 mm], mass: 1 kg }",
        "            - { name: tall, size: [180 mm, 150 mm, 80 mm], mass: 1 kg }",
      ),
    );
  });

  it("gives a key its own line in brackets over several lines", () => {
    const text = components("a:", "  {", "    type: pusher, # fast", "    on: belt", "  }");
    expect(set(text, "components/a/side", "left")).toBe(text.replace("belt", "belt,\n      side: left"));
    expect(set(text, "components/a/side", "left", "type")).toBe(text.replace("fast", "fast\n      side: left,"));
  });

  it("puts a new section in its usual place", () => {
    const text = lines("version: 2", "plc:", "  program: a.il", "# The wires", "wiring:", "  X0: on");
    const changed = set(set(text, "contacts/touch/0", ["a", "b"]), "components/a", { type: "block" });
    expect(changed).toBe(
      text.replace("# The", "components:\n  a: { type: block }\ncontacts:\n  touch: [[a, b]]\n# The"),
    );
  });

  it.each(["wiring:", "wiring: {}", "wiring: ~"])("fills %s in a file without a last line feed", (empty) => {
    expect(set(`version: 2\n${empty}`, "wiring/X0", "a.contact")).toBe("version: 2\nwiring:\n  X0: a.contact");
  });

  it("follows values that stand in a column", () => {
    const text = lines("wiring:", "  X0:      a.contact", "  k1.coil: Y0");
    expect(set(text, "wiring/X1", "on")).toBe(`${text}  X1:      on\n`);
  });

  it("keeps a new entry from under a heading", () => {
    const text = components("# The outputs.", "a: {}", "b: {}", "c: {}");
    expect(set(set(text, "components/d", {}), "components/e", {})).toBe(`${text}\n  d: {}\n  e: {}\n`);
  });

  it("keeps the comments in a map that is set as a whole", () => {
    const text = components("a:", "  type: lamp # big", "  label: A", "  colour: red");
    expect(set(text, "components/a", { type: "lamp", colour: "blue" })).toBe(
      components("a:", "  type: lamp # big", "  colour: blue"),
    );
  });

  it("keeps Windows' line ends, a byte order mark and full-width signs", () => {
    const text = "\ufeffwiring：\r\n\u3000\u3000Ｘ０：a.no #\u3000起動\r\n";
    expect(set(set(text, "wiring/X0", "b.no"), "wiring/X1", "on")).toBe(`${text.replace("a.no", "b.no")}  X1: on\r\n`);
  });

  it.each(["12", "0.3", "-5", "true", "on", "-90 deg", "Y0 and not k1.contact", "起動"])("leaves %s bare", (value) => {
    expect(set("a: { b: c }", "a/b", value)).toBe(`a: { b: ${value} }`);
  });

  it("writes any text so that it is read back, without a warning", () => {
    const pieces = [
      ..."#,:'\"\\\n\t !&*|>-?[]{}%@`~.01nX起（\u3000\u00a0\u2028😀",
      "null",
      "Motor",
      "<<",
      "e3",
      "!!str",
    ];
    const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((each) => each.join(""));
    const examples = ["Motor #1", "Stop, go", "010", "on", "! Y0", "X 0", "..\\new", "a\nb", "1.50"].map((each) => [
      each,
    ]);
    const entry = z.object({ label: z.string(), other: z.string() });
    const readsBack = (value) => {
      const changes = ["flow", "block"].flatMap((name) =>
        ["label", "other"].map((key) => ({ path: [name, key], value })),
      );
      const file = fileOf(applyChanges("flow: { label: a }\nblock:\n  label: a\n", changes));
      expect(file.warnings).toEqual([]);
      for (const name of ["flow", "block"]) expect(file.read(entry, [name])).toEqual({ label: value, other: value });
    };
    fc.assert(fc.property(texts, readsBack), { seed: 1, numRuns: THOROUGH ? 5000 : 150, examples });
  });
});

describe("removing an entry", () => {
  const text = components(
    "# Inputs",
    "a: {} # first",
    "b: {}",
    "# Outputs",
    "c: {}",
    "",
    "# old: { type: lamp }",
    "d: {}",
  );

  it("takes the comment on its line, and leaves a heading that has entries left", () => {
    expect(remove(text, "components/a")).toBe(text.replace("  a: {} # first\n", ""));
  });

  it("takes a heading with its last entry", () => {
    expect(remove(remove(text, "components/a"), "components/b")).toBe(text.replace(/ {2}# Inputs.*b: \{\}\n/s, ""));
  });

  it("leaves an entry that is turned off", () => {
    expect(remove(text, "components/d")).toBe(text.replace("  d: {}\n", ""));
  });

  it("leaves one blank line of two", () => {
    expect(remove(components("a: {}", "", "b: {}", "", "c: {}"), "components/b")).toBe(
      components("a: {}", "", "c: {}"),
    );
  });

  it("leaves an empty section bare, and an empty list in brackets", () => {
    expect(remove(components("# Inputs", "a: {}"), "components/a")).toBe("components:\n");
    expect(remove(components("a:", "  sees:", "    - b"), "components/a/sees/0")).toBe(components("a:", "  sees: []"));
  });

  it.each(["components/z", "components/a/z/0", "wiring/X0"])("does nothing for %s, which is absent", (path) => {
    expect(remove(text, path)).toBe(text);
  });
});

describe("anchors", () => {
  const text = components("a: &eye { type: eye, height: 1 mm }", "b: { <<: *eye, on: belt }", "c: *eye");

  it("gives an alias a key of its own", () => {
    expect(set(text, "components/c/height", "2 mm")).toBe(text.replace("c: *eye", "c: { <<: *eye, height: 2 mm }"));
  });

  it("leaves the others as they were when the anchor changes", () => {
    expect(set(text, "components/a/height", "2 mm")).toBe(
      components(
        "a: &eye { type: eye, height: 2 mm }",
        "b: { <<: *eye, on: belt, height: 1 mm }",
        "c: { type: eye, height: 1 mm }",
      ),
    );
  });

  it("writes out the aliases of an anchor that is removed", () => {
    expect(remove(text, "components/a")).toBe(
      components("b: { type: eye, height: 1 mm, on: belt }", "c: { type: eye, height: 1 mm }"),
    );
  });

  it("removes a merged key", () => {
    expect(remove(text, "components/b/height")).toBe(text.replace("<<: *eye", "type: eye"));
  });
});

describe("refusals", () => {
  it("refuses broken YAML", () => {
    expect(() => set(components("a: { type: lamp"), "components/a/label", "A")).toThrow("mistake in its YAML");
  });

  it("refuses an item that would land at another place in its list", () => {
    expect(() => set("a: { b: c }", "a/at/2", "5 mm")).toThrow("a.at.2 cannot be changed here");
  });

  it("refuses what the reader would refuse", () => {
    expect(() => set("a: b", "a", "__proto__")).toThrow("a cannot be changed here");
  });
});

it("parses only the lines of the component in a large file", () => {
  const text = components(...Array.from({ length: 200 }, (_, at) => `b${at}: { type: block }`));
  expect(excerptFor(text, ["components", "b77", "at"], undefined, false).text).toBe(components("b77: { type: block }"));
});

describe("random changes", () => {
  const examples = readdirSync("examples").map((name) => readFileSync(`examples/${name}/${name}.twin.yaml`, "utf8"));
  const odd = lines(
    "---",
    "version: 2 # kept",
    "components:",
    "    # Heading",
    "    a: &a",
    "        type: !!str eye",
    "        at: &at [1 mm, 2 mm,",
    "             3 mm]",
    "        label: >",
    "            Two",
    "            lines",
    "",
    "        parts:",
    "        - name: &n low # small",
    "          size:",
    "          - - 1",
    "            - 2",
    "        -   { name: tall }",
    "    'b': {type: x,   # why",
    "        at: *at, empty: ,",
    "        label: *n}",
    "    c: *a",
    "    d: &d",
    "        <<: *a",
    "        label: 'it''s'",
    "          # deep",
    "    e: { <<: [*d, *a], on: [ ] }",
    "    f:",
    "    g: {",
    '      "type": "x"',
    "      , on: y",
    "    }",
    "wiring:",
    "    X0: a.no",
    "      and b.no",
    "    X1: ! Y0",
    "...",
  );
  const json = JSON.stringify(fileOf(examples[1]).content, null, 2);
  const styles = [odd, odd.replaceAll("\n", "\r\n"), odd.replace("\n...\n", ""), json];
  const long = "a long text that fills a good half of one line of the file";
  const values = [
    undefined,
    undefined,
    undefined,
    "5 mm",
    "a, b",
    ["1", "2"],
    { p: long, q: [{ r: long }, { s: long }] },
  ];

  const plain = (value) => {
    if (typeof value !== "object" || value === null) return String(value ?? "");
    const entries = Object.entries(value).map(([key, each]) => [key, plain(each)]);
    if (entries.length === 0) return "";
    return Array.isArray(value) ? entries.map(([, each]) => each) : Object.fromEntries(entries);
  };
  const pathsIn = (value, path = []) => {
    if (typeof value !== "object") return [];
    const names = Array.isArray(value) ? [...value.keys(), value.length] : [...Object.keys(value), "added"];
    return names.flatMap((name) => [[...path, name], ...pathsIn(value[name], [...path, name])]);
  };

  it.each([
    ["the examples", examples],
    ["odd styles", styles],
  ])(
    "say what was meant, in %s",
    (_, texts) => {
      const steps = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...values)), { minLength: 1, maxLength: 4 });
      const saysIt = (start, picks) => {
        let [text, data] = [start, plain(fileOf(start).content)];
        for (const [pick, value] of picks) {
          const paths = pathsIn(data).filter((path) => path.length > 1);
          const path = paths[pick % paths.length];
          const parent = path.slice(0, -1).reduce((each, name) => each[name], data);
          if (value !== undefined) parent[path.at(-1)] = value;
          else if (Array.isArray(parent)) parent.splice(path.at(-1), 1);
          else delete parent[path.at(-1)];
          text = applyChanges(text, [{ path, value }]);
          data = plain(data);
          const file = fileOf(text);
          expect([plain(file.content), file.warnings]).toEqual([data, []]);
        }
      };
      fc.assert(fc.property(fc.constantFrom(...texts), steps, saysIt), { seed: 2, numRuns: THOROUGH ? 1000 : 30 });
    },
    120_000,
  );

  it("touch no line of another component, and are the same when the whole file is parsed", () => {
    // No excerpt is taken from a file that begins so.
    const directive = "%YAML 1.2\n---\n";
    const keepsOthers = (text, pick, value) => {
      const paths = pathsIn(plain(fileOf(text).content).components, ["components"]);
      const path = paths[pick % paths.length];
      const changed = applyChanges(text, [{ path, value }]);
      expect(applyChanges(directive + text, [{ path, value }])).toBe(directive + changed);
      const own = new RegExp(`^ {2}${path[1]}:.*\n(?: {3}.*\n)*`, "m");
      const others = (each) =>
        each.replace(own, "").replace(value === undefined || path[1] === "added" ? /^( *#.*)?\n/gm : "", "");
      expect(others(changed)).toBe(others(text));
    };
    const property = fc.property(fc.constantFrom(...examples), fc.nat(), fc.constantFrom(...values), keepsOthers);
    fc.assert(property, { seed: 3, numRuns: THOROUGH ? 1000 : 20 });
  }, 120_000);

  it("give an example back, byte for byte, when what was added is removed", () => {
    for (const text of THOROUGH ? examples : examples.slice(0, 3)) {
      const names = Object.keys(fileOf(text).content.components);
      for (const name of names) {
        const added = set(set(text, "components/added", { type: "block" }, name), `components/${name}/z`, "1");
        const back = remove(remove(added, "components/added"), `components/${name}/z`);
        if (added.split("\n").length <= text.split("\n").length + 2) expect(back).toBe(text);
      }
    }
  }, 120_000);
});
