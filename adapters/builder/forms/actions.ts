import { refuse } from "../../../engine/simulation/diagnostic.ts";
import { type Field, type FormEntries, type FormValue, fieldOf } from "../types/fields.ts";
import { withEntry } from "./entries.ts";
import { fits, inFull, isMap, isSame, listIn, mapIn, valueAt } from "./values.ts";

/** What a user does in a form. `path` is that of a field's view. */
export type FormAction = { path: readonly string[] } & (
  | /** Without a value, the field is emptied. */ { kind: "set"; value?: FormValue }
  | { kind: "tick"; value: string; isOn: boolean }
  | /** To a list or a map. */ { kind: "add" }
  | /** An entry of a list or a map. */ { kind: "remove" }
  | /** An entry of a map. */ { kind: "rename"; to: string }
);

type Maybe = FormValue | undefined;

function fieldIn({ control }: Field, key: string): Field {
  const inner =
    "item" in control ? control.item : "fields" in control && control.fields.find(({ name }) => name === key);
  return inner || fieldOf(key, key, { kind: "yaml" });
}

/** What is there to change: the value, or else the default written out. */
function wholeOf(field: Field, value: Maybe): Maybe {
  const blank = field.control.kind === "row" ? field.control.fields.map(() => "") : undefined;
  return (fits(field, value) ? inFull(field, value) : undefined) ?? field.usual ?? blank;
}

/** A new key comes after those that are before it in the form. */
export function withKey(map: FormEntries, key: string, value: Maybe, order: readonly string[] = []): FormEntries {
  const entries = Object.entries(map);
  if (value === undefined) return Object.fromEntries(entries.filter(([each]) => each !== key));
  if (Object.hasOwn(map, key) || !order.includes(key)) return { ...map, [key]: value };
  const last = entries.findLastIndex(([each]) => order.indexOf(each) < order.indexOf(key));
  return Object.fromEntries(entries.toSpliced(last + 1, 0, [key, value]));
}

function withInner(field: Field, before: Maybe, key: string, value: Maybe): Maybe {
  const { control, usual, required } = field;
  const whole = wholeOf(field, before);
  if (control.kind === "map") return withKey(mapIn(whole), key, value ?? "");
  if (control.kind !== "group") {
    const blank = control.kind === "row" ? valueAt(usual, key) : undefined;
    return listIn(whole).map((each, at) => (String(at) === key ? (value ?? blank ?? "") : each));
  }
  const entries = withKey(
    mapIn(whole),
    key,
    value,
    control.fields.map(({ name }) => name),
  );
  const keys = Object.keys(entries);
  if (keys.length === 0 && !required) return undefined;
  return !isMap(before) && control.short && isSame(keys, [control.short]) ? entries[control.short] : entries;
}

function withoutEntry(field: Field, whole: Maybe, key: string): Maybe {
  const rest = isMap(whole) ? withKey(whole, key, undefined) : listIn(whole).filter((_, at) => String(at) !== key);
  const isEmpty = (value: Maybe): boolean => Object.keys(value ?? {}).length === 0;
  return isEmpty(rest) && isEmpty(field.usual) && !field.required ? undefined : rest;
}

function renamed(whole: FormEntries, from: string, to: string): FormEntries {
  if (to === "") refuse("An entry needs a name. To remove it, press ×.");
  if (to === "__proto__") refuse("__proto__ cannot be a name. Choose another.");
  if (to !== from && Object.hasOwn(whole, to)) refuse(`There is already an entry ${to}. Choose another name.`);
  return Object.fromEntries(Object.entries(whole).map(([key, value]) => [key === from ? to : key, value]));
}

function acted(field: Field, value: Maybe, path: readonly string[], action: FormAction, root: FormValue): Maybe {
  const [key, ...rest] = path;
  const whole = wholeOf(field, value);
  if (key === undefined) {
    if (action.kind === "add") return withEntry(field, whole, root);
    if (action.kind !== "tick") return action.kind === "set" ? action.value : undefined;
    const ticked = [...listIn(whole).filter((each) => each !== action.value), ...(action.isOn ? [action.value] : [])];
    return ticked.length > 0 ? ticked : undefined;
  }
  if (rest.length === 0 && action.kind === "remove") return withoutEntry(field, whole, key);
  if (rest.length === 0 && action.kind === "rename") return renamed(mapIn(whole), key, action.to);
  return withInner(field, value, key, acted(fieldIn(field, key), valueAt(whole, key), rest, action, root));
}

/** What a form's entries are after an action. */
export function afterAction(fields: Field[], written: FormEntries, action: FormAction): FormEntries {
  return mapIn(acted(fieldOf("", "", { kind: "group", fields }), written, action.path, action, written));
}
