import { basename } from "pathe";
import type { Model } from "../../engine/models/model.ts";
import { assemble } from "../../engine/program/assemble.ts";
import type { Listing } from "../../engine/program/listing.ts";
import { modelOf } from "../../engine/program/model-choice.ts";
import type { Program } from "../../engine/program/program.ts";
import { type Diagnostic, placed, type Source } from "../../engine/simulation/diagnostic.ts";
import { MAIN_PLC, type TwinSpec } from "../../plants/twin/spec.ts";
import type { ReadFile } from "../files/files.ts";
import { readProgram } from "../files/program-file.ts";
import { decodeText } from "../files/text.ts";
import type { PlcEntry, TwinFile } from "./twin-file.ts";

/** `model` is for the first PLC, and goes ahead of what the files say. */
export interface LoadOptions {
  model?: Model;
  namedAt?: Source;
}

/** The files of a twin, read but not yet checked against one another. */
export interface TwinFiles {
  path: string;
  twin?: TwinFile;
  plcs: { name: string; source: Source; listing: Listing; model: Model; warnings: Diagnostic[] }[];
}

/** Reads a file that another one names, so that a refusal points at the line which names it. */
function readNamed(read: ReadFile, path: string, namedAt: Source): Promise<Uint8Array> {
  return read(path).catch((error: unknown) => {
    throw placed(namedAt, error);
  });
}

function isYaml(path: string, bytes: Uint8Array): boolean {
  return /\.ya?ml$/i.test(path) || /^(version|plc) *:/m.test(decodeText(bytes.subarray(0, 4096)));
}

async function listingOf(read: ReadFile, { programPath, programSource }: PlcEntry): Promise<Listing> {
  return readProgram(await readNamed(read, programPath, programSource), programPath);
}

/** The first program of a twin file, or a bare program. The YAML and component libraries load only for a twin file. */
export async function loadListing(
  read: ReadFile,
  path: string,
  namedAt: Source = { file: path },
): Promise<{ listing: Listing; twin?: TwinFile }> {
  const bytes = await readNamed(read, path, namedAt);
  if (!isYaml(path, bytes)) return { listing: await readProgram(bytes, path) };
  const twin = (await import("./twin-file.ts")).readTwinFile(bytes, path);
  return { twin, listing: await listingOf(read, twin.plcs[0]) };
}

/** Reads a twin file and its programs, or a bare program as a twin without a machine. */
export async function loadTwinFiles(read: ReadFile, path: string, options: LoadOptions = {}): Promise<TwinFiles> {
  const { listing, twin } = await loadListing(read, path, options.namedAt);
  const plcOf = (program: Listing, entry?: PlcEntry, named = entry?.model): TwinFiles["plcs"][number] => {
    const { model, warnings } = named ? { model: named, warnings: [] } : modelOf(program);
    return {
      name: entry?.name ?? MAIN_PLC,
      source: entry?.source ?? { file: path },
      listing: program,
      model: { ...model, fileRegisterBlocks: entry?.fileRegisterBlocks },
      warnings,
    };
  };
  const plcs = [plcOf(listing, twin?.plcs[0], options.model)];
  for (const entry of twin?.plcs.slice(1) ?? []) plcs.push(plcOf(await listingOf(read, entry), entry));
  return { path, twin, plcs };
}

/** `programs` has one for each PLC. */
export function twinSpecOf({ path, twin, plcs }: TwinFiles, programs: Program[]): TwinSpec {
  return {
    name: twin?.name ?? basename(path),
    plcs: plcs.map(({ name, source }, at) => ({ name, source, program: programs[at] })),
    cables: twin?.cables ?? [],
    presets: twin?.presets ?? [],
    components: twin?.components ?? [],
    wires: twin?.wires ?? [],
    warnings: plcs.flatMap(({ warnings }) => warnings),
  };
}

export async function loadTwinSpec(read: ReadFile, path: string, options?: LoadOptions): Promise<TwinSpec> {
  const files = await loadTwinFiles(read, path, options);
  const programs = files.plcs.map(({ listing, model }) => assemble(listing, model));
  return twinSpecOf(files, programs);
}
