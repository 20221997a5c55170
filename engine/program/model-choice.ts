import { SPELLINGS } from "../instructions/table.ts";
import { type DeviceType, type Family, type FamilyName, type Range, within } from "../models/families.ts";
import { largestModel, type Model, parseModel } from "../models/model.ts";
import { type Diagnostic, refuse, warningAt } from "../simulation/diagnostic.ts";
import { quote } from "../simulation/wording.ts";
import { type Listing, sourceOf } from "./listing.ts";

const POSITIONING_FNCS = [156, 157, 158, 159];

/** Older CPUs, and the family that took over the programs of each. */
const SUCCESSORS: Record<string, FamilyName> = {
  FX0: "FX1S",
  FX0S: "FX1S",
  FX0N: "FX1N",
  FX1: "FX2N",
  FX2: "FX2N",
  FXU: "FX2N",
};

/** The model that the file names, else an FX2N, or an FX1N with a warning if the program positions. */
export function modelOf(listing: Listing): { model: Model; warnings: Diagnostic[] } {
  const { cpu, file } = listing;
  if (cpu !== undefined) {
    // Projects name two families at once, as in "FX1N/FX1NC" and "FX1N(C)".
    const [name] = cpu.split(/[/(]/);
    const family = /^(FX1S|FX1N|FX2N|FX3[SGU])C?$/.exec(name)?.[1];
    if (family) return { model: parseModel(family), warnings: [] };
    const text = `The project is for the CPU ${quote(cpu)}, which fxtwin does not simulate`;
    const remedy = "Name a PLC with --plc, or as plc.model in a twin file.";
    if (!Object.hasOwn(SUCCESSORS, name)) refuse(`${text}. ${remedy}`, { file });
    const message = `${text}, so it runs on an ${SUCCESSORS[name]}, whose scan times and latched ranges differ. ${remedy}`;
    return { model: largestModel(SUCCESSORS[name]), warnings: [warningAt({ file }, message)] };
  }
  const positioning = listing.statements.find(({ mnemonic }) =>
    POSITIONING_FNCS.includes(SPELLINGS.get(mnemonic)?.instruction.fnc ?? -1),
  );
  if (!positioning) return { model: largestModel("FX2N"), warnings: [] };
  const message = `No PLC is named, and the program has ${positioning.mnemonic}, so it runs on an FX1N. Choose another with --plc.`;
  return { model: largestModel("FX1N"), warnings: [warningAt(sourceOf(listing, positioning), message)] };
}

/** A family with the latched ranges of a project's parameters, as far as parameters decide them there. */
export function withLatches(family: Family, { latched: set }: Listing): Family {
  if (!set) return family;
  const latched = { ...family.latched };
  for (const [type, settable] of Object.entries(family.latchSettable) as [DeviceType, Range][]) {
    const fixed = (family.latched[type] ?? []).map(([first, last]): Range => [Math.max(first, settable[1] + 1), last]);
    const chosen = (set[type] ?? []).filter(([first]) => within(settable, first));
    latched[type] = [...chosen, ...fixed];
  }
  return { ...family, latched };
}
