import { looksLikeAddress } from "../../../engine/devices/address.ts";
import { refuse } from "../../../engine/simulation/diagnostic.ts";
import { listOf, plainText, quote } from "../../../engine/simulation/wording.ts";
import { componentName } from "../../twin-files/twin-schema.ts";
import { applyChanges } from "../../yaml/changes.ts";
import { reworded } from "../../yaml/rewording.ts";
import { dataAt } from "../../yaml/sharing.ts";
import type { Editor } from "../edit.ts";
import type { Sketch } from "../sketch.ts";
import { recordOf, referencesIn, studiesOf, type TwinDocument, twinDocument, withNames } from "./references.ts";
import { patternChanges } from "./rename-patterns.ts";

const asDevice = (name: string, why: string): string =>
  `${why} Choose a name that is no device, such as ${name[0]}_${name.slice(1)}.`;

/** Why a component that has the terminals of `like` cannot have a name, whether or not that is taken. */
export function nameProblem(name: string, like: string, { components, plcs }: Sketch): string | undefined {
  const message = componentName.safeParse(name).error?.issues[0].message;
  if (message) return message;
  if (plainText(name) !== name) return `A wire would read ${quote(name)} as ${quote(plainText(name))}. Write that.`;
  if (plcs.some((plc) => plc.name === name)) return `${name} is already the name of a PLC. Choose another.`;
  if (/^[XY]\d+$/i.test(name))
    return asDevice(name, `${name} is read as the terminal ${name.toUpperCase()} of the PLC.`);
  const terminals = components.find((each) => each.name === like)?.terminals ?? [];
  const bit = terminals.map((each) => `${name}.${each.name}`).find(looksLikeAddress);
  return bit && asDevice(name, `${bit} would be read as a bit of the device ${name.toUpperCase()}.`);
}

function renamedIn(document: TwinDocument, from: string, to: string, sketch: Sketch): string {
  const renamed = (text: string, role: ReturnType<TwinDocument["roleOf"]>): string =>
    role ? withNames(text, role, sketch, (name) => (name === from ? to : undefined)) : text;
  const references = referencesIn(document);
  for (const { path, text, role, isKey } of references) {
    if (role !== "expression" && text.trim() === to && looksLikeAddress(to))
      refuse(asDevice(to, `${document.path} uses ${to} as a device.`));
    const changed = renamed(text, role);
    if (changed === text) continue;
    if (isKey && dataAt(document.yaml, [...path.slice(0, -1), changed]) !== undefined)
      refuse(`${document.path} has both ${text} and ${changed}. Remove one of them, or choose another name.`);
    const bit = changed.split(/[^\w.]/).find((word) => word.startsWith(`${to}.`) && looksLikeAddress(word));
    if (bit) refuse(asDevice(to, `${bit} would be read as a bit of the device ${to.toUpperCase()}.`));
  }
  if (references.every(({ text, role }) => renamed(text, role) === text)) return document.yaml.original;
  return reworded(document.yaml, (text, path, isKey) => renamed(text, document.roleOf(path, isKey)), document.path);
}

/** Gives a component another name, in the twin file and in its test, tune and rehearsal files. */
export function renaming(from: string, to: string): Editor {
  return (twin) => {
    const document = twinDocument(twin);
    const names = Object.keys(recordOf(document.data.components));
    if (!names.includes(from)) refuse(`There is no component ${quote(from)}.`);
    if (to === from) return { texts: {} };
    const problem = names.includes(to)
      ? `There is already a component ${to}. Choose another name.`
      : nameProblem(to, from, twin.sketch);
    if (problem) refuse(problem);
    const { studies, broken } = studiesOf(twin, [from]);
    const texts: Record<string, string> = {};
    for (const each of [document, ...studies]) {
      const patterns = each === document ? [] : patternChanges(document, each, from, to);
      const text = applyChanges(renamedIn(each, from, to, twin.sketch), patterns);
      if (text !== each.yaml.original) texts[each.path] = text;
    }
    const others = Object.keys(texts).filter((path) => path !== twin.entry);
    const notices = [
      ...(others.length > 0 ? [`The name is also changed in ${listOf(others, "and")}.`] : []),
      ...broken.map((path) => `${path} has a mistake in its YAML, so it is not changed. Look for ${from} there.`),
    ];
    return { texts, selection: [to], notice: notices.join(" ") || undefined };
  };
}
