import { lint } from "../../engine/check/lint.ts";
import { analyse } from "../../engine/program/assemble.ts";
import { commented } from "../../engine/program/comments.ts";
import { type Diagnostic, InputError, inFileOrder } from "../../engine/simulation/diagnostic.ts";
import { halfWiredDrives } from "../../plants/twin/half-wired.ts";
import { type IoPoint, ioList, wiringWarnings } from "../../plants/twin/io-list.ts";
import type { TwinSpec } from "../../plants/twin/spec.ts";
import { Twin } from "../../plants/twin/twin.ts";
import { type TwinFiles, twinSpecOf } from "./load.ts";

/** Building the twin finds what only the whole of it shows, such as a wire to nowhere. */
async function foundByBuilding(spec: TwinSpec): Promise<{ found: Diagnostic[]; unusable?: true }> {
  try {
    const twin = await Twin.create(spec);
    twin.dispose();
    return { found: [...twin.warnings, ...twin.plant.overlaps, ...halfWiredDrives(twin)] };
  } catch (error) {
    if (error instanceof InputError) return { found: error.diagnostics, unusable: true };
    throw error;
  }
}

/** All that can be found without running. If the twin cannot be built, `refusal` has the reasons, and the warnings. */
export async function checkTwin(
  files: TwinFiles,
): Promise<{ diagnostics: Diagnostic[]; points: IoPoint[]; refusal?: Diagnostic[] }> {
  const analyses = files.plcs.map((plc) => analyse(plc.listing, plc.model, plc));
  const programs = analyses.map(({ program }) => program);
  const spec = twinSpecOf(files, programs);
  // What a refused step reads or drives is not known, so the wiring is compared only with a sound program.
  const runs = analyses.every(({ errors }) => errors.length === 0);
  const points = ioList(spec);
  const { found, unusable } = runs ? await foundByBuilding(spec) : { found: [] };
  const ofWiring = runs && files.twin ? wiringWarnings(points) : [];
  const diagnostics = [
    ...spec.warnings,
    ...analyses.flatMap(({ program, errors }) =>
      inFileOrder([...errors, ...[...program.warnings, ...lint(program)].map((each) => commented(each, [program]))]),
    ),
    ...[...found, ...ofWiring].map((each) => commented(each, programs)),
  ];
  const refusal = unusable && [...found, ...diagnostics.filter(({ severity }) => severity === "warning")];
  return { diagnostics, points, refusal };
}
