import { type Model, parseModel } from "../../../engine/models/model.ts";
import { analyse } from "../../../engine/program/assemble.ts";
import type { Listing } from "../../../engine/program/listing.ts";
import type { Program } from "../../../engine/program/program.ts";
import type { Diagnostic } from "../../../engine/simulation/diagnostic.ts";
import type { Files } from "../../files/files.ts";
import { type LoadOptions, type PlcFiles, plcFilesOf } from "../../twin-files/load.ts";
import type { PlcEntry } from "../../twin-files/twin-file.ts";
import { diagnosticsOf } from "./mistakes.ts";

/** For a PLC without a program that can be read, and without a model. It has every terminal. */
const ANY_MODEL = "FX3U";

export interface SketchProgram {
  plc: PlcFiles;
  /** As much of it as could be understood. */
  program: Program;
  /** Only END. A sketch never runs, and so need not compile the real one. */
  idle: Program;
  errors: Diagnostic[];
}

function emptyListing(file: string): Listing {
  return {
    file,
    statements: [{ step: 0, mnemonic: "END", operands: [] }],
    comments: new Map(),
    errors: [],
    warnings: [],
  };
}

export async function programOf(files: Files, entry: PlcEntry, options: LoadOptions): Promise<SketchProgram> {
  const empty = emptyListing(entry.programPath);
  const unread = (model: Model, errors: Diagnostic[]): PlcFiles[] => [
    { ...entry, listing: { ...empty, errors }, model, skipUnsupported: false, warnings: [] },
  ];
  const [plc] = await plcFilesOf(files, entry.programPath, options, [entry]).catch((error: unknown) =>
    unread(options.model ?? entry.model ?? parseModel(ANY_MODEL), diagnosticsOf(error)),
  );
  return { plc, ...analyse(plc.listing, plc.model, plc), idle: analyse(empty, plc.model).program };
}
