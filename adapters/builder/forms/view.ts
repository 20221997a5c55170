import type { Mistake } from "../sketch.ts";
import { type Field, type FormValue, fieldOf } from "../types/fields.ts";
import { asksForUpgrade, reworded } from "./notes.ts";
import { doubtAbout } from "./typing.ts";
import { fits, inFull, listIn, mapIn, textIn, valueAt } from "./values.ts";

/** A field with its value and its mistakes: all that is needed to draw it. */
export interface FieldView extends Field {
  /** From the root of its form. */
  path: string[];
  /** Its label with those of the entries that it is in, such as "Part 2 Size Width". */
  title: string;
  value?: FormValue;
  /** The file has something that the control cannot show, or a key that is not known. It can only be removed. */
  isStray: boolean;
  children: FieldView[];
  notes: Pick<Mistake, "severity" | "message">[];
  needsUpgrade: boolean;
}

type Parent = Pick<FieldView, "path" | "title" | "usual">;

/** A cylinder has one diameter, and a ball nothing else. The file has three numbers for each. */
function sizeFor(size: Field, shape: FormValue | undefined): Field {
  if (size.control.kind !== "row" || (shape !== "cylinder" && shape !== "ball")) return size;
  const [first, second, third] = size.control.fields;
  const last = shape === "ball" ? { ...third, isIdle: true } : { ...third, label: "Height" };
  return {
    ...size,
    control: { kind: "row", fields: [{ ...first, label: "Diameter" }, { ...second, isIdle: true }, last] },
  };
}

function innerFields({ control }: Field, whole: FormValue | undefined): Field[] {
  switch (control.kind) {
    case "row":
      return control.fields;
    case "list":
      return listIn(whole).map((_, at) => ({
        ...control.item,
        name: `${at}`,
        label: `${control.item.label} ${at + 1}`,
      }));
    case "map":
      return Object.keys(mapIn(whole)).map((name) => ({
        ...control.item,
        name,
        label: `${control.item.label} ${name}`,
      }));
    case "group":
      return control.fields.map((field) => (field.name === "size" ? sizeFor(field, valueAt(whole, "shape")) : field));
    default:
      return [];
  }
}

function viewOf(field: Field, value: FormValue | undefined, parent: Parent | undefined, version: number): FieldView {
  const path = parent ? [...parent.path, field.name] : [];
  const title = `${parent?.title ?? ""} ${field.label}`.trim();
  const usual = valueAt(parent?.usual, field.name) ?? field.usual;
  const isStray = !fits(field, value);
  const full = inFull(field, value);
  // The entries of a list take its defaults only while the list is itself the default.
  const inherited = full === undefined || field.control.kind === "row" ? usual : undefined;
  const here = {
    path,
    title: field.control.kind === "list" || field.control.kind === "map" ? (parent?.title ?? "") : title,
    usual: inherited,
  };
  const inner = isStray ? [] : innerFields(field, full ?? usual);
  const children = inner.map((each) => viewOf(each, valueAt(full, each.name), here, version));
  if (field.control.kind === "group" && !isStray)
    for (const [key, each] of Object.entries(mapIn(full)))
      if (!inner.some(({ name }) => name === key))
        children.push({ ...viewOf(fieldOf(key, key, { kind: "yaml" }), each, here, version), isStray: true });
  const needsUpgrade = version < (field.since ?? 0);
  return { ...field, path, title, usual, value, isStray, children, notes: [], needsUpgrade };
}

export const everyView = (view: FieldView): FieldView[] => [view, ...view.children.flatMap(everyView)];

export const hasNotes = (view: FieldView): boolean => everyView(view).some(({ notes }) => notes.length > 0);

/** From the root to the innermost field that has a path. */
function viewsAlong(view: FieldView, [key, ...rest]: readonly string[]): FieldView[] {
  const child = view.children.find(({ name }) => name === key);
  return [view, ...(child ? viewsAlong(child, rest) : [])];
}

function addNote(root: FieldView, { path, severity, message }: Mistake, owner: string | undefined): void {
  // A key that is missing has no place of its own in the file.
  const missing = /^This item of \S+ needs "(\w+)"|^\S+ needs "(\w+)"/.exec(message)?.slice(1).filter(Boolean) ?? [];
  const along = viewsAlong(root, [...path, ...missing]);
  const [view, parent = root] = along.toReversed();
  const text = reworded(message, view === root ? undefined : view, parent.children, owner);
  if (!view.notes.some((note) => note.message === text)) view.notes.push({ severity, message: text });
  view.needsUpgrade ||= asksForUpgrade(message);
}

/** The twin's own words for a separator can mislead: to it, `1 000 mm` has the unit "000 mm". */
function addDoubt(view: FieldView): void {
  const doubt = view.control.kind === "number" && doubtAbout(textIn(view.value) ?? "");
  if (!doubt) return;
  const kept = view.notes.filter(({ severity }) => severity === "error" && doubt.severity !== "error");
  view.notes = [doubt, ...kept];
}

interface Subject {
  fields: Field[];
  written: FormValue;
  /** With their paths from `written`. */
  mistakes: Mistake[];
  version: number;
  /** The name that messages call it by. */
  owner?: string;
}

/** The root has the fields as its children, and the mistakes that belong to no field as its notes. */
export function formView({ fields, written, mistakes, version, owner }: Subject): FieldView {
  const root = viewOf(fieldOf("", "", { kind: "group", fields }), written, undefined, version);
  for (const mistake of mistakes) addNote(root, mistake, owner);
  everyView(root).forEach(addDoubt);
  return root;
}
