import { z } from "zod";
import { Problems, refuse, type Source } from "../../engine/simulation/diagnostic.ts";
import { didYouMean, listOf } from "../../engine/simulation/wording.ts";
import type { Rule, Scenario, Step } from "../../plants/scenario/scenario.ts";
import { besideFile } from "../files/files.ts";
import { type Path, YamlFile } from "../yaml/yaml-file.ts";
import { assignmentsAt, requireKnownVersion } from "./shared-schema.ts";
import { RULE_SCHEMAS, STEP_SCHEMAS, testSchema } from "./test-schema.ts";

export interface TestFile {
  twinPath: string;
  twinSource: Source;
  scenarios: Scenario[];
}

const OUTLINE = testSchema(z.looseObject({}), z.looseObject({}));

function kindOf<Kind extends string>(entry: object, schemas: Record<Kind, unknown>, noun: string): Kind {
  const kinds = Object.keys(schemas) as Kind[];
  const found = kinds.filter((kind) => Object.hasOwn(entry, kind));
  if (found.length > 1) refuse(`This ${noun} has both ${listOf(found, "and")}. Give each a dash of its own.`);
  return (
    found[0] ??
    refuse(`This is no known ${noun}. ${didYouMean(Object.keys(entry)[0] ?? "", kinds)}Use ${listOf(kinds)}.`)
  );
}

function readStep(yaml: YamlFile, path: Path, entry: object): Step {
  const source = yaml.source(path);
  const kind = kindOf(entry, STEP_SCHEMAS, "step");
  switch (kind) {
    case "press": {
      const step = yaml.read(STEP_SCHEMAS.press, path);
      return { kind, source, control: step.press, duration: step.for };
    }
    case "hold":
      return { kind, source, control: yaml.read(STEP_SCHEMAS.hold, path).hold };
    case "release":
      return { kind, source, control: yaml.read(STEP_SCHEMAS.release, path).release };
    case "set":
      return { kind, source, assignments: assignmentsAt(yaml, [...path, kind], yaml.read(STEP_SCHEMAS.set, path).set) };
    case "wait":
      return { kind, source, duration: yaml.read(STEP_SCHEMAS.wait, path).wait };
    case "until": {
      const step = yaml.read(STEP_SCHEMAS.until, path);
      return { kind, source, condition: step.until, duration: step.within };
    }
    case "expect": {
      const step = yaml.read(STEP_SCHEMAS.expect, path);
      return { kind, source, condition: step.expect, duration: step.for };
    }
  }
}

function readRule(yaml: YamlFile, path: Path, entry: object): Rule {
  const kind = kindOf(entry, RULE_SCHEMAS, "rule");
  return {
    kind,
    source: yaml.source(path),
    condition: yaml.read<Record<string, string>>(RULE_SCHEMAS[kind], path)[kind],
  };
}

export function readTestFile(bytes: Uint8Array, file: string): TestFile {
  const yaml = new YamlFile(bytes, file);
  requireKnownVersion(yaml);
  if ((yaml.content as { plc?: unknown } | null)?.plc) {
    refuse("This is a twin file, where a test file is needed. Give a *.test.yaml, or its folder.", { file });
  }
  const outline = yaml.read(OUTLINE);
  const problems = new Problems();
  const readAll = <T>(
    path: Path,
    entries: object[] | null | undefined,
    read: (yaml: YamlFile, path: Path, entry: object) => T,
  ): T[] =>
    (entries ?? []).flatMap(
      (entry, at) => problems.attempt(yaml.source([...path, at]), () => read(yaml, [...path, at], entry)) ?? [],
    );

  const sharedRules = readAll(["rules"], outline.rules, readRule);
  const scenarios = outline.tests.map(({ name, preset, rules, steps }, at) => ({
    name,
    source: yaml.source(["tests", at]),
    presets: assignmentsAt(yaml, ["tests", at, "preset"], preset),
    rules: [...sharedRules, ...readAll(["tests", at, "rules"], rules, readRule)],
    steps: readAll(["tests", at, "steps"], steps, readStep),
  }));
  problems.throwIfAny();
  return { twinPath: besideFile(file, outline.twin), twinSource: yaml.source(["twin"]), scenarios };
}
