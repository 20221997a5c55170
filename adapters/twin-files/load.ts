import { basename } from "pathe";
import type { Model } from "../../engine/models/model.ts";
import { assemble } from "../../engine/program/assemble.ts";
import type { Listing } from "../../engine/program/listing.ts";
import { modelOf } from "../../engine/program/model-choice.ts";
import { placed, type Source } from "../../engine/simulation/diagnostic.ts";
import type { TwinSpec } from "../../plants/twin/spec.ts";
import type { ReadFile } from "../files/files.ts";
import { readProgram } from "../files/program-file.ts";
import { decodeText } from "../files/text.ts";
import type { TwinFile } from "./twin-file.ts";

/** Reads a file that another one names, so that a refusal points at the line which names it. */
function readNamed(read: ReadFile, path: string, namedAt: Source): Promise<Uint8Array> {
  return read(path).catch((error: unknown) => {
    throw placed(namedAt, error);
  });
}

function isYaml(path: string, bytes: Uint8Array): boolean {
  return /\.ya?ml$/i.test(path) || /^(version|plc) *:/m.test(decodeText(bytes.subarray(0, 4096)));
}

/** The program of a twin file, or a bare program. The YAML and component libraries load only for a twin file. */
export async function loadListing(
  read: ReadFile,
  path: string,
  namedAt: Source = { file: path },
): Promise<{ listing: Listing; twin?: TwinFile }> {
  const bytes = await readNamed(read, path, namedAt);
  if (!isYaml(path, bytes)) return { listing: await readProgram(bytes, path) };
  const twin = (await import("./twin-file.ts")).readTwinFile(bytes, path);
  const program = await readNamed(read, twin.programPath, twin.programSource);
  return { twin, listing: await readProgram(program, twin.programPath) };
}

/** Loads a twin file, or a bare program as a twin without a machine. `model` goes ahead of what the files say. */
export async function loadTwinSpec(
  read: ReadFile,
  path: string,
  options: { model?: Model; namedAt?: Source } = {},
): Promise<TwinSpec> {
  const { listing, twin } = await loadListing(read, path, options.namedAt);
  const named = options.model ?? twin?.model;
  const { model, warnings } = named ? { model: named, warnings: [] } : modelOf(listing);
  return {
    name: twin?.name ?? basename(path),
    program: assemble(listing, model),
    presets: twin?.presets ?? [],
    components: twin?.components ?? [],
    wires: twin?.wires ?? [],
    warnings,
  };
}
