import type { z } from "zod";
import type { Diagnostic } from "../../../engine/simulation/diagnostic.ts";
import type { ComponentDefinition } from "../../../plants/components/definition/component.ts";
import type { ComponentSpec } from "../../../plants/twin/spec.ts";
import type { Files } from "../../files/files.ts";
import { decodeText } from "../../files/text.ts";
import type { LoadOptions } from "../../twin-files/load.ts";
import { TWIN_VERSION } from "../../twin-files/shared-schema.ts";
import { readComponent, schemaOf, specOf } from "../../twin-files/twin-component.ts";
import type { TwinFile } from "../../twin-files/twin-file.ts";
import { formsOf, MOST_ALIASES, valueAt } from "../../yaml/retyping.ts";
import { withPlainPunctuation } from "../../yaml/typing.ts";
import type { YamlFile } from "../../yaml/yaml-file.ts";
import { unshared } from "../../yaml/yaml-text.ts";
import type { Mistake, Written } from "../sketch.ts";
import { diagnosticsOf, TwinText } from "./mistakes.ts";

// Reads a twin file with the ordinary reader. What that refuses is noted and left out, until it takes the rest.

/** After so many mistakes that stop the reader, all that is left is given up. */
const MOST_ROUNDS = 30;
const STAND_INS: Record<string, string> = { version: `version: ${TWIN_VERSION}`, plc: "plc: { program: none.il }" };

/** For an entry whose type is not known. */
export const UNKNOWN_TYPE: ComponentDefinition = {
  ...{ type: "", summary: "", omits: "", place: "floor", drawnOnly: true, parameters: {} },
  create: () => ({}),
  shape: () => [],
};

export interface Reading {
  text: TwinText;
  twin: TwinFile;
  written: Record<string, Written>;
  isEditable: boolean;
  /** Whether the first PLC only stands in for one that the file lacks. */
  lacksPlc: boolean;
  mistakes: Mistake[];
}

export const entriesOf = (value: Written | undefined): Record<string, Written> =>
  typeof value === "object" && !Array.isArray(value) ? value : {};

/** Each key that is sound by itself, and the default for any other. */
function salvage(yaml: YamlFile, name: string, definition: ComponentDefinition): ComponentSpec {
  const values = Object.entries<z.ZodType>(schemaOf(definition).shape).map(([key, schema]) => {
    const given = [yaml.content, yaml.written, undefined].map((form) => valueAt(form, ["components", name, key]));
    return [key, given.map((value) => schema.safeParse(value)).find(({ success }) => success)?.data];
  });
  try {
    return specOf(yaml, name, definition, Object.fromEntries(values));
  } catch {
    return specOf(yaml, name, { ...definition, membersFor: undefined }, Object.fromEntries(values));
  }
}

function writtenIn({ document }: TwinText): Record<string, Written> | undefined {
  try {
    return document.errors.length > 0 ? undefined : entriesOf(unshared(formsOf(document, MOST_ALIASES).written));
  } catch {
    return undefined;
  }
}

/** The entries to leave out for a mistake. One in another file is that of a model or a module. */
function culpritsOf({ path, file }: Mistake, text: TwinText): string[][] {
  if (file === text.file) return [path.slice(0, path[0] === "plcs" || path[0] === "components" ? 3 : 2)];
  if (!/\.glb$/i.test(file ?? "")) return [["modules"]];
  return Object.keys(entriesOf(writtenIn(text)?.components)).map((name) => ["components", name, "look"]);
}

function mended(text: TwinText, mistakes: Mistake[]): TwinText {
  const written = writtenIn(text);
  if (!written) return text.withoutLine(mistakes[0]);
  const lacking = (keys: object): string[] => Object.keys(STAND_INS).filter((key) => !(key in keys));
  const rest = lacking(written).length > 0 ? text : text.without(mistakes.flatMap((each) => culpritsOf(each, text)));
  const missing = lacking(writtenIn(rest) ?? STAND_INS);
  if (missing.length > 0) return rest.followedBy(missing.map((key) => STAND_INS[key]).join("\n"));
  return rest.text === text.text ? text.withoutLine(mistakes[0]) : rest;
}

export async function readLeniently(files: Files, path: string, options: LoadOptions): Promise<Reading> {
  const { readTwinOutline } = await import("../../twin-files/twin-file.ts");
  let bytes = await files.read(path);
  const first = new TwinText(withPlainPunctuation(decodeText(bytes).text), path);
  let text = first;
  let written: Reading["written"] | undefined;
  const mistakes: Mistake[] = [];
  /** What follows from leaving something out is no mistake of the user's. */
  const note = (found: Mistake[]): void => {
    const isKnown = ({ path: [top, name], message, line }: Mistake): boolean =>
      (line ?? 0) > first.text.split("\n").length ||
      mistakes.some((each) => each.message === message || (top && each.path[0] === top && each.path[1] === name));
    mistakes.push(...found.filter((each) => !isKnown(each)));
  };
  for (let round = 0; ; round++) {
    const refused: Diagnostic[] = [];
    const read: typeof readComponent = (yaml, name, type, catalogue) => {
      try {
        return readComponent(yaml, name, type, catalogue);
      } catch (error) {
        refused.push(...diagnosticsOf(error).filter(({ severity }) => severity === "error"));
        return salvage(yaml, name, catalogue.find((each) => each.type === type) ?? UNKNOWN_TYPE);
      }
    };
    try {
      const outline = readTwinOutline(bytes, path);
      const twin = await outline.complete(files, options, read);
      note(refused.map((each) => text.mistakeOf(each)));
      mistakes.push(...outline.warnings.map((each) => text.mistakeOf(each)));
      written ??= round === 0 ? entriesOf(unshared(outline.yaml.written)) : (writtenIn(text) ?? {});
      const isEditable = round === 0 || (writtenIn(first) !== undefined && !(Number(written.version) > TWIN_VERSION));
      return { text, twin, written, isEditable, lacksPlc: text.text.includes(STAND_INS.plc), mistakes };
    } catch (error) {
      if (round > MOST_ROUNDS) throw error;
      const errors = diagnosticsOf(error).filter(({ severity }) => severity === "error");
      const found = errors.map((each) => text.mistakeOf(each));
      note(found);
      written ??= writtenIn(text);
      text = round < MOST_ROUNDS ? mended(text, found) : new TwinText(Object.values(STAND_INS).join("\n"), path);
      bytes = new TextEncoder().encode(text.text);
    }
  }
}
