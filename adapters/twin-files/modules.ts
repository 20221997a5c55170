import { transform } from "sucrase";
import { refuse, type Source } from "../../engine/simulation/diagnostic.ts";
import { didYouMean, listOf, quote } from "../../engine/simulation/wording.ts";
import type { ComponentDefinition } from "../../plants/components/definition/component.ts";
import * as kit from "../../plants/components/kit.ts";
import { besideFile, type Files, readNamed } from "../files/files.ts";
import { decodeText } from "../files/text.ts";
import { blameModule, moduleUrl } from "./module-errors.ts";

const MOST_FILES = 100;
const LARGEST_MODULE = 1024 * 1024;
/** How Sucrase writes an import. */
const IMPORT = /\brequire\('([^'\n]+)'\)/g;
const PLACES = ["floor", "panel", "cabinet"];

type Exports = Record<string, unknown>;

/** The kit, which names what a module asks of it in vain. */
const KIT: Exports = new Proxy<Exports>(
  { ...kit, __esModule: true },
  {
    get(known, name) {
      if (typeof name !== "string" || name in known) return known[name as string];
      throw new TypeError(
        `fxtwin has no ${name}. ${didYouMean(name, Object.keys(kit))}Use ${listOf(Object.keys(kit))}`,
      );
    },
  },
);

function compile(bytes: Uint8Array, file: string): string {
  if (bytes.length > LARGEST_MODULE) refuse("A module can be at most 1 MB. Split it.", { file });
  try {
    return transform(decodeText(bytes).text, { transforms: ["typescript", "imports"], disableESTransforms: true }).code;
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number; column: number } };
    return refuse(
      `This is not valid TypeScript or JavaScript: ${message.replace(/ \(\d+:\d+\)$/, "")}. Fix the code here.`,
      { file, ...loc },
    );
  }
}

/** Runs users' modules, with their types stripped. They are read as any other file is, so the workbench can run them too. */
class Loader {
  private readonly loaded = new Map<string, Exports>();

  constructor(private readonly files: Files) {}

  async load(file: string, namedAt: Source): Promise<Exports> {
    const known = this.loaded.get(file);
    if (known) return known;
    if (this.loaded.size >= MOST_FILES)
      refuse(`A twin's modules can have at most ${MOST_FILES} files. Merge some files.`, namedAt);
    const exports: Exports = {};
    this.loaded.set(file, exports);
    const code = compile(await readNamed(this.files, file, namedAt), file);
    const imported = new Map<string, Exports>([["fxtwin", KIT]]);
    for (const { 1: name, index } of code.matchAll(IMPORT)) {
      const source = { file, line: code.slice(0, index).split("\n").length };
      if (imported.has(name)) continue;
      if (!/^\.\.?\//.test(name))
        refuse(
          `A module cannot import ${quote(name)}. Import "fxtwin", or a file of your own such as "./valve.ts".`,
          source,
        );
      imported.set(name, await this.load(besideFile(file, name), source));
    }
    try {
      new Function("exports", "require", `${code}\n//# sourceURL=${moduleUrl(file)}`)(exports, (name: string) =>
        imported.get(name),
      );
    } catch (error) {
      throw blameModule(error, file);
    }
    return exports;
  }
}

function isDefinition(value: unknown): value is ComponentDefinition {
  return typeof (value as ComponentDefinition | null)?.create === "function";
}

function requireUsable(definition: ComponentDefinition, file: string): void {
  const { type, place, parameters, shape } = definition;
  const lacks = (what: string): never => refuse(`The component ${quote(String(type))} needs ${what}.`, { file });
  if (typeof type !== "string" || !/^[a-z][a-z\d-]{0,39}$/.test(type))
    lacks('a type of lower-case letters, digits and dashes, such as type: "glue-gun"');
  if (!PLACES.includes(place)) lacks(`a place: ${listOf(PLACES)}`);
  if (typeof shape !== "function") lacks("a shape function, which may return []");
  const schemas = parameters && Object.values(parameters);
  if (!schemas?.every((schema) => typeof schema === "object" && schema !== null && "_zod" in schema))
    lacks("parameters, each made with quantity, plain, choice or colour, or else parameters: {}");
  const taken = ["type", "at", "turn", "tilt", "mount", "look"].find((name) => name in parameters);
  if (taken) lacks(`another name for its parameter ${taken}, which every component has`);
}

/** The components that some modules export, after those that are `known` already. */
export async function loadComponents(
  files: Files,
  modules: readonly { path: string; source: Source }[],
  known: readonly ComponentDefinition[],
): Promise<ComponentDefinition[]> {
  const loader = new Loader(files);
  const all = [...known];
  for (const { path, source } of modules) {
    const definitions = Object.values(await loader.load(path, source))
      .flat()
      .filter(isDefinition);
    if (definitions.length === 0)
      refuse("The module exports no component. Write export const mine = defineComponent({ ... }).", { file: path });
    for (const definition of definitions) {
      if (all.includes(definition)) continue;
      requireUsable(definition, path);
      if (all.some(({ type }) => type === definition.type))
        refuse(`The type ${definition.type} already exists. Give this component another type name.`, { file: path });
      all.push(definition);
    }
  }
  return all;
}
