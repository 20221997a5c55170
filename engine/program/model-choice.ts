import { SPELLINGS } from "../instructions/table.ts";
import { largestModel, type Model, parseModel } from "../models/model.ts";
import { type Diagnostic, refuse, warningAt } from "../simulation/diagnostic.ts";
import { quote } from "../simulation/wording.ts";
import { type Listing, sourceOf } from "./listing.ts";

const POSITIONING_FNCS = [156, 157, 158, 159];

/** The model that the file names, else an FX2N, or an FX1N with a warning if the program positions. */
export function modelOf(listing: Listing): { model: Model; warnings: Diagnostic[] } {
  const { cpu, file } = listing;
  if (cpu !== undefined) {
    // GX Works2 names two families at once, as in "FX1N/FX1NC".
    const [family] = cpu.split("/");
    if (/^FX(1S|1N|2N)$/.test(family)) return { model: parseModel(family), warnings: [] };
    const remedy = "If it uses only what an FX1N or FX2N has, name one with --plc, or as plc.model in a twin file.";
    refuse(`The project is for the CPU ${quote(cpu)}, which fxtwin does not support. ${remedy}`, { file });
  }
  const positioning = listing.statements.find(({ mnemonic }) =>
    POSITIONING_FNCS.includes(SPELLINGS.get(mnemonic)?.instruction.fnc ?? -1),
  );
  if (!positioning) return { model: largestModel("FX2N"), warnings: [] };
  const message = `No PLC is named, and the program has ${positioning.mnemonic}, so it runs on an FX1N. Choose another with --plc.`;
  return { model: largestModel("FX1N"), warnings: [warningAt(sourceOf(listing, positioning), message)] };
}
