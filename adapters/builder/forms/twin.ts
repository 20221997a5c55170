import { basename } from "pathe";
import { EVERY_FAMILY, FAMILIES, type Family } from "../../../engine/models/families.ts";
import { parseModel } from "../../../engine/models/model.ts";
import { changing, type Editor } from "../edit.ts";
import type { Mistake, Sketch } from "../sketch.ts";
import { type Control, type Field, type FormValue, fieldOf, optionsOf, YES_OR_NO } from "../types/fields.ts";
import { afterAction, type FormAction } from "./actions.ts";
import { changesBetween, isMap, mapIn, textIn, valueAt } from "./values.ts";
import { type FieldView, formView } from "./view.ts";

// The form of the twin as a whole, and of its PLCs.

/** These have editors of their own, as long as they are maps. */
const ELSEWHERE = ["components", "wiring", "contacts"];
const MOST_PROGRAM_ERRORS = 3;
const TEXT: Control = { kind: "text" };

// biome-ignore format: a table
const CODE_PAGES = Object.entries({
  "utf-8": "Unicode", shift_jis: "Japanese", gbk: "Simplified Chinese", big5: "Traditional Chinese", "euc-kr": "Korean",
  "windows-1250": "Central European", "windows-1251": "Cyrillic", "windows-1252": "Western European",
  "windows-1254": "Turkish", "windows-1258": "Vietnamese", "windows-874": "Thai",
}).map(([value, language]) => ({ value, label: `${language} (${value})` }));

function familyOf(model: FormValue | undefined): Family | undefined {
  try {
    return parseModel(String(model)).family;
  } catch {
    return undefined;
  }
}

/** Both lists set `model`. */
function modelFields(written: FormValue | undefined, inForce: string | undefined): Field[] {
  const given = familyOf(written);
  const family = given ?? (written === undefined ? familyOf(inForce) : undefined);
  const families: Control = { kind: "choice", options: optionsOf(EVERY_FAMILY), chosen: given?.name };
  const summary = "The series of the PLC. A GX Works2 project names its own";
  const first = fieldOf("model", "Family", families, {
    summary,
    absent: `From the program${written === undefined && family ? ` (${family.name})` : ""}`,
  });
  if (!family) return [first];
  const units = Object.entries(family.units).flatMap(([points, inputs]) =>
    ["transistor", "relay"].map((kind) => {
      const value = `${family.name}-${points}M${kind[0].toUpperCase()}`;
      return { value, label: `${value}: ${inputs} X, ${Number(points) - inputs} Y, ${kind}` };
    }),
  );
  const options = [{ value: family.name, label: "Any, with every X and Y" }, ...units];
  const about =
    "The main unit. It sets how many X and Y there are, and the kind of output. Relays cannot give fast pulses";
  return [
    first,
    fieldOf(
      "model",
      "Unit",
      { kind: "choice", options, chosen: textIn(written) ?? family.name },
      { summary: about, required: true },
    ),
  ];
}

function plcFields(written: FormValue | undefined, inForce: string | undefined, files: readonly string[]): Field[] {
  const model = valueAt(written, "model");
  const most = (familyOf(model ?? inForce) ?? FAMILIES.FX1N).fileRegisterBlocks;
  const fileOf = (key: string, pattern: RegExp): Control => {
    const names = [textIn(valueAt(written, key)) ?? "", ...files.filter((file) => pattern.test(file))];
    return { kind: "choice", options: optionsOf([...new Set(names.filter(Boolean))]) };
  };
  const preset: Control = { kind: "map", keys: "devices", item: fieldOf("", "Preset", TEXT, { required: true }) };
  const fold = "More";
  // biome-ignore format: a table
  return [
    ...modelFields(model, inForce),
    fieldOf("program", "Program", fileOf("program", /\.(gxw|il|csv|zip|txt)$/i), { required: true, summary: "A project, a zip, a CSV export or an instruction list" }),
    fieldOf("comments", "Comments", fileOf("comments", /\.csv$/i), { fold, absent: "Those of the program", summary: "A CSV of device comments" }),
    fieldOf("encoding", "Code page", { kind: "choice", options: CODE_PAGES }, { fold, absent: "Detected", summary: "The code page of the program's comments, if fxtwin guesses it wrong" }),
    fieldOf("skipUnsupported", "Skip unsupported steps", YES_OR_NO, { fold, usual: "false", summary: "Skips the steps that the PLC or the twin cannot run. Every result lists them" }),
    fieldOf("fileRegisterBlocks", "File register blocks", { kind: "number", units: [], limits: { "": [0, most] } }, { fold, usual: "0", isIdle: most === 0, summary: "Blocks of 500 file registers from D1000, as in the PLC's parameters" }),
    fieldOf("preset", "Presets", preset, { summary: "The values of devices before the first scan. D200:i32 is a 32-bit value" }),
  ];
}

/** `files` are those that a PLC can name, from the folder of the twin file. */
function twinFields({ written, plcs }: Sketch, files: readonly string[]): Field[] {
  const plcOf = (name: string, value: FormValue | undefined): Control => ({
    kind: "group",
    fields: plcFields(value, plcs.find((each) => each.name === name)?.model, files),
  });
  const others = Object.entries(mapIn(written.plcs)).map(([name, value]) =>
    fieldOf(name, `PLC ${name}`, plcOf(name, value)),
  );
  const listOf = (label: string, control: Control, least = 0): Control => ({
    kind: "list",
    item: fieldOf("", label, control, { required: true }),
    least,
    most: Infinity,
  });
  const ends = listOf("End", { kind: "choice", options: optionsOf(plcs.map(({ name }) => name)) }, 2);
  const fold = "More";
  // biome-ignore format: a table
  return [
    fieldOf("version", "Version", { kind: "choice", options: optionsOf(["1", "2"]) }, { required: true, isIdle: true, summary: "The version of the twin file" }),
    fieldOf("name", "Name", TEXT, { absent: "the file's name", summary: "The name of the machine, in the workbench and in reports" }),
    fieldOf("physicsStep", "Physics step", { kind: "number", units: ["ms"], limits: { ms: [0.5, 10] } }, { usual: "5 ms", summary: "The time step for loose parts. Mechanisms use a fifth of it, and at most 1 ms" }),
    fieldOf("plc", "PLC", plcOf("plc", written.plc), { required: true }),
    fieldOf("plcs", "", { kind: "group", fields: others }, { isIdle: true }),
    fieldOf("serial", "Serial cables", listOf("Cable", ends), { fold, isIdle: others.length === 0, summary: "Each cable joins the serial ports of two or more PLCs" }),
    fieldOf("modules", "Modules", listOf("Module", TEXT), { fold, isIdle: true, summary: "Files with components of your own. They run only with --allow-code" }),
    fieldOf("outside", "Real PLC", { kind: "yaml" }, { fold, isIdle: true, summary: "How the machine is connected to a PLC outside the twin" }),
  ];
}

/** A program's errors stand beside its field, since another model or program can mend them. They keep their line or step. */
function programMistakes({ written, mistakes, isEditable }: Sketch): Mistake[] {
  const found = mistakes.filter(({ path, severity }) => isEditable && path.length === 0 && severity === "error");
  return found.slice(0, MOST_PROGRAM_ERRORS).map((mistake) => {
    const { file = "", line, step, message } = mistake;
    const isOf = (plc: FormValue | undefined): boolean =>
      basename(textIn(valueAt(plc, "program")) ?? "") === basename(file);
    const other = isOf(written.plc) ? undefined : Object.entries(mapIn(written.plcs)).find(([, plc]) => isOf(plc));
    const place = line === undefined ? step !== undefined && `Step ${step}` : `Line ${line}`;
    return {
      ...mistake,
      path: [...(other ? ["plcs", other[0]] : ["plc"]), "program"],
      message: place ? `${place}: ${message}` : message,
    };
  });
}

export function twinView(sketch: Sketch, files: readonly string[] = []): FieldView {
  const isElsewhere = (key: string): boolean =>
    ELSEWHERE.includes(key) && (isMap(sketch.written[key]) || !sketch.written[key]);
  const here = sketch.mistakes.filter(
    ({ path }) => path.length > 0 && (!isElsewhere(path[0]) || (path.length === 1 && path[0] !== "contacts")),
  );
  const isPlain = ["1", "2"].includes(String(sketch.written.version));
  const written = Object.fromEntries(
    Object.entries(sketch.written).filter(([key]) => !isElsewhere(key) && !(key === "version" && isPlain)),
  );
  return formView({
    fields: twinFields(sketch, files),
    written,
    mistakes: [...here, ...programMistakes(sketch)],
    version: sketch.version,
  });
}

export function editingTwin(action: FormAction): Editor {
  return (twin) => {
    const { written } = twin.sketch;
    const fields = twinFields(twin.sketch, []);
    let after = afterAction(fields, written, action);
    const family = action.kind === "set" && action.path.at(-1) === "model" ? familyOf(action.value) : undefined;
    if (family?.fileRegisterBlocks === 0)
      after = afterAction(fields, after, { kind: "set", path: [...action.path.slice(0, -1), "fileRegisterBlocks"] });
    return changing(changesBetween([], written, after))(twin);
  };
}
