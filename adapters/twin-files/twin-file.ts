import { z } from "zod";
import type { Model } from "../../engine/models/model.ts";
import { Problems, refuse, type Source } from "../../engine/simulation/diagnostic.ts";
import { didYouMean, listOf, quote } from "../../engine/simulation/wording.ts";
import { CATALOGUE } from "../../plants/components/catalogue.ts";
import type { Vector } from "../../plants/geometry/space.ts";
import type { ComponentSpec, TwinSpec } from "../../plants/twin/spec.ts";
import { besideFile } from "../files/files.ts";
import { YamlFile } from "../yaml/yaml-file.ts";
import { assignmentsAt, requireKnownVersion } from "./shared-schema.ts";
import { componentSchema, twinSchema } from "./twin-schema.ts";

/** A twin file, before its program has been read. */
export interface TwinFile extends Pick<TwinSpec, "presets" | "components" | "wires"> {
  name?: string;
  model?: Model;
  programPath: string;
  programSource: Source;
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

export function readTwinFile(bytes: Uint8Array, file: string): TwinFile {
  const yaml = new YamlFile(bytes, file);
  requireKnownVersion(yaml);
  if ((yaml.content as { tests?: unknown } | null)?.tests) {
    refuse("This is a test file, where a twin file is needed. Run it with fxtwin test.", { file });
  }
  const { name, plc, components, wiring } = yaml.read(OUTLINE);
  const problems = new Problems();
  const specs = Object.entries(components ?? {}).flatMap(
    ([each, { type }]) => problems.attempt({ file }, () => readComponent(yaml, each, type)) ?? [],
  );
  problems.throwIfAny();
  return {
    name,
    model: plc.model,
    programPath: besideFile(file, plc.program),
    programSource: yaml.source(["plc", "program"]),
    presets: assignmentsAt(yaml, ["plc", "preset"], plc.preset),
    components: specs,
    wires: Object.entries(wiring ?? {}).map(([input, expression]) => ({
      input,
      expression,
      inputSource: yaml.source(["wiring", input], "key"),
      expressionSource: yaml.source(["wiring", input]),
    })),
  };
}
