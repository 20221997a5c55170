import type { Change } from "../../yaml/changes.ts";
import type { Field, FormEntries, FormValue } from "../types/fields.ts";

type Maybe = FormValue | undefined;

export const isMap = (value: Maybe): value is FormEntries => typeof value === "object" && !Array.isArray(value);

export const mapIn = (value: Maybe): FormEntries => (isMap(value) ? value : {});

/** A single value counts as a list of one. */
export const listIn = (value: Maybe): FormValue[] => (Array.isArray(value) ? value : value ? [value] : []);

export const textIn = (value: Maybe): string | undefined => (typeof value === "string" ? value : undefined);

export const isSame = (a: Maybe, b: Maybe): boolean => JSON.stringify(a) === JSON.stringify(b);

export function valueAt(value: Maybe, key: string): Maybe {
  return typeof value === "object" && Object.hasOwn(value, key) ? (value as FormEntries)[key] : undefined;
}

/** As YAML on one line. */
export function flowText(value: FormValue): string {
  if (typeof value === "string") return value;
  const inner = (each: FormValue): string =>
    typeof each === "string" && !/^[\w.+-][\w .+\-/%°]*$/.test(each) ? JSON.stringify(each) : flowText(each);
  if (Array.isArray(value)) return `[${value.map(inner).join(", ")}]`;
  const entries = Object.entries(value).map(([key, each]) => `${inner(key)}: ${inner(each)}`);
  return `{ ${entries.join(", ")} }`;
}

/** Whether a control can show a value. An entry with nothing after its colon is like none. */
export function fits({ control }: Field, value: Maybe): boolean {
  if (value === undefined || value === "" || control.kind === "yaml") return true;
  if (control.kind === "row") return Array.isArray(value) && value.length === control.fields.length;
  if (control.kind === "list") return Array.isArray(value);
  if (control.kind === "ticks") return !isMap(value) && listIn(value).every((each) => typeof each === "string");
  if (control.kind === "map") return isMap(value);
  if (control.kind === "group") return isMap(value) || (typeof value === "string" && control.short !== undefined);
  return typeof value === "string";
}

/** A group's short form is written out. */
export function inFull({ control }: Field, value: Maybe): Maybe {
  const short = control.kind === "group" && control.short;
  return value === "" ? undefined : short && typeof value === "string" ? { [short]: value } : value;
}

function mapChanges(path: Change["path"], before: FormEntries, after: FormEntries): Change[] {
  const [old, keys] = [Object.keys(before), Object.keys(after)];
  const gone = old.filter((key) => !keys.includes(key));
  const kept = keys.flatMap((key, at): Change[] => {
    if (old.includes(key)) return changesBetween([...path, key], before[key], after[key]);
    return [{ path: [...path, key], value: after[key], after: at > 0 ? keys[at - 1] : gone[0] }];
  });
  return [...kept, ...gone.map((key) => ({ path: [...path, key] }))];
}

/** The fewest changes that make one value of another, so that the comments on the rest are kept. */
export function changesBetween(path: Change["path"], before: Maybe, after: Maybe): Change[] {
  if (isSame(before, after)) return [];
  if (isMap(before) && isMap(after)) return mapChanges(path, before, after);
  if (Array.isArray(before) && Array.isArray(after)) {
    if (before.length === after.length)
      return after.flatMap((each, at) => changesBetween([...path, at], before[at], each));
    if (isSame(before, after.slice(0, -1))) return [{ path: [...path, before.length], value: after.at(-1) }];
    const gone = before.findIndex((each, at) => !isSame(each, after[at]));
    if (after.length > 0 && isSame(before.toSpliced(gone, 1), after)) return [{ path: [...path, gone] }];
  }
  return [{ path, value: after }];
}
