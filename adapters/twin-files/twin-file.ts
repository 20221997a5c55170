import { z } from "zod";
import type { Model } from "../../engine/models/model.ts";
import { Problems, refuse, type Source } from "../../engine/simulation/diagnostic.ts";
import { didYouMean, listOf, quote } from "../../engine/simulation/wording.ts";
import { CATALOGUE } from "../../plants/components/catalogue.ts";
import type { Vector } from "../../plants/geometry/space.ts";
import { type Assignment, type ComponentSpec, MAIN_PLC, type TwinSpec } from "../../plants/twin/spec.ts";
import { besideFile } from "../files/files.ts";
import { YamlFile } from "../yaml/yaml-file.ts";
import { assignmentsAt, requireKnownVersion } from "./shared-schema.ts";
import { componentSchema, type plcSchema, twinSchema } from "./twin-schema.ts";

export interface PlcEntry {
  name: string;
  source: Source;
  model?: Model;
  fileRegisterBlocks?: number;
  programPath: string;
  programSource: Source;
  presets: Assignment[];
}

/** A twin file, before its programs have been read. */
export interface TwinFile extends Pick<TwinSpec, "cables" | "presets" | "components" | "wires"> {
  name?: string;
  plcs: PlcEntry[];
}

const OUTLINE = twinSchema(z.looseObject({ type: z.string({ error: "Write one such as type: push-button." }) }));

function readComponent(yaml: YamlFile, name: string, type: string): ComponentSpec {
  const path = ["components", name];
  const definition = CATALOGUE.find((each) => each.type === type);
  if (!definition) {
    const types = CATALOGUE.map((each) => each.type);
    refuse(
      `${quote(type)} is not a type of component. ${didYouMean(type, types)}Use ${listOf(types)}.`,
      yaml.source([...path, "type"]),
    );
  }
  const entry: Record<string, unknown> = yaml.read(componentSchema(definition), path);
  const pick = (keys: object = {}) => Object.fromEntries(Object.keys(keys).map((key) => [key, entry[key]]));
  return {
    name,
    definition,
    parameters: pick(definition.parameters),
    links: pick(definition.links) as Record<string, string>,
    at: entry.at as Vector | undefined,
    turnDegrees: (entry.turn as number | undefined) ?? 0,
    source: (parameter) => (parameter ? yaml.source([...path, parameter]) : yaml.source(path, "key")),
  };
}

function readPlc(yaml: YamlFile, file: string, path: string[], entry: z.output<typeof plcSchema>): PlcEntry {
  const [, name = MAIN_PLC] = path;
  return {
    name,
    source: yaml.source(path, "key"),
    model: entry.model,
    fileRegisterBlocks: entry.fileRegisterBlocks,
    programPath: besideFile(file, entry.program),
    programSource: yaml.source([...path, "program"]),
    presets: assignmentsAt(yaml, [...path, "preset"], entry.preset).map((preset) =>
      preset.name.includes(".") || name === MAIN_PLC ? preset : { ...preset, name: `${name}.${preset.name}` },
    ),
  };
}

function checkNames(named: { name: string; source: Source }[], problems: Problems): void {
  for (const [at, { name, source }] of named.entries()) {
    if (named.findIndex((other) => other.name === name) < at)
      problems.add(source, `${name} is already the name of a PLC. Choose another.`);
  }
}

function checkCables(yaml: YamlFile, cables: string[][], names: string[], problems: Problems): void {
  const connected = new Set<string>();
  for (const [cable, ends] of cables.entries()) {
    for (const [end, name] of ends.entries()) {
      const source = yaml.source(["serial", cable, end]);
      if (!names.includes(name))
        problems.add(
          source,
          `There is no PLC ${quote(name)}. ${didYouMean(name, names)}Use ${listOf(names)}, or add it under plcs.`,
        );
      else if (connected.has(name))
        problems.add(source, `${name} has one serial port, and is on a cable already. Name it once.`);
      connected.add(name);
    }
  }
}

export function readTwinFile(bytes: Uint8Array, file: string): TwinFile {
  const yaml = new YamlFile(bytes, file);
  requireKnownVersion(yaml);
  if ((yaml.content as { tests?: unknown } | null)?.tests) {
    refuse("This is a test file, where a twin file is needed. Run it with fxtwin test.", { file });
  }
  const { name, plc, plcs, serial, components, wiring } = yaml.read(OUTLINE);
  const problems = new Problems();
  const specs = Object.entries(components ?? {}).flatMap(
    ([each, { type }]) => problems.attempt({ file }, () => readComponent(yaml, each, type)) ?? [],
  );
  const entries = [
    readPlc(yaml, file, ["plc"], plc),
    ...Object.entries(plcs ?? {}).map(([each, entry]) => readPlc(yaml, file, ["plcs", each], entry)),
  ];
  checkNames([...entries, ...specs.map((spec) => ({ name: spec.name, source: spec.source() }))], problems);
  checkCables(
    yaml,
    serial ?? [],
    entries.map((entry) => entry.name),
    problems,
  );
  problems.throwIfAny();
  return {
    name,
    plcs: entries,
    cables: serial ?? [],
    presets: entries.flatMap(({ presets }) => presets),
    components: specs,
    wires: Object.entries(wiring ?? {}).map(([input, expression]) => ({
      input,
      expression,
      inputSource: yaml.source(["wiring", input], "key"),
      expressionSource: yaml.source(["wiring", input]),
    })),
  };
}
