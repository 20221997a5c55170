import { readdirSync } from "node:fs";
import { changing } from "../../adapters/builder/edit.ts";
import { keepingRows } from "../../adapters/builder/placing/rehost.ts";
import { sketchOf } from "../../adapters/builder/sketching/sketcher.ts";
import { filesFrom } from "../../adapters/files/files.ts";
import { checkTwin } from "../../adapters/twin-files/check-twin.ts";
import { loadTwinFiles } from "../../adapters/twin-files/load.ts";
import { inProject, readProject } from "./twins.ts";

export const filesWith = (texts) =>
  filesFrom(Object.entries(texts).map(([path, text]) => [path, () => Buffer.from(text)]));

/** A twin as Build has it: `{ entry, texts, sketch }`. `texts` has its files by path, with the program. */
export async function twinTexts(texts, entry = Object.keys(texts).find((path) => path.endsWith(".twin.yaml"))) {
  return { entry, texts, sketch: await sketchOf(filesWith(texts), entry) };
}

export function exampleTexts(name) {
  const names = readdirSync(inProject(`examples/${name}`)).filter((each) => /\.(yaml|il)$/.test(each));
  return twinTexts(Object.fromEntries(names.map((each) => [each, readProject(`examples/${name}/${each}`)])));
}

/** The twin after an editor, as Build applies it, with the edit's `selection` and `notice`. */
export async function edited(twin, editor) {
  const { texts, ...rest } = editor(twin);
  const after = await twinTexts({ ...twin.texts, ...texts }, twin.entry);
  const kept = keepingRows(twin.sketch, after.sketch);
  return { ...(kept.length > 0 ? await edited(after, changing(kept)) : after), ...rest };
}

/** The messages of the errors that `fxtwin check` gives. */
export async function errorsOf({ texts, entry }) {
  const { diagnostics } = await loadTwinFiles(filesWith(texts), entry)
    .then(checkTwin)
    .catch((error) => (error.diagnostics ? error : Promise.reject(error)));
  return diagnostics.filter(({ severity }) => severity === "error").map(({ message }) => message);
}
