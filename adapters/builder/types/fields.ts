import type { Limits } from "../../../plants/components/definition/parameters.ts";
import type { Ports } from "../../../plants/components/definition/ports.ts";

// What a form is made of. It is plain data, so that it can cross to a worker.

/** A value of the file, with each single value as its text. */
export type FormValue = string | FormValue[] | FormEntries;
export type FormEntries = { [key: string]: FormValue };

export interface Option {
  value: string;
  label: string;
}

export type Control =
  /** The first of `units` is supplied. A plain number has none, and its limits are under "". */
  | { kind: "number"; units: string[]; limits: Record<string, Limits>; takesAnyUnit?: boolean }
  /** A device takes a number alone, and keeps its letter. Bytes are typed with escapes such as \r. */
  | { kind: "text"; example?: string; holds?: "device" | "bytes" }
  /** `chosen` is what the list shows, if that is only a part of the value. */
  | { kind: "choice"; options: Option[]; chosen?: string }
  | { kind: "link"; port: keyof Ports; takes?: string }
  | { kind: "ticks"; of: "components" | "kinds"; options: Option[] }
  /** A few values side by side, such as a vector. */
  | { kind: "row"; fields: Field[] }
  /** If it has only the key `short`, the file may give that value alone. */
  | { kind: "group"; fields: Field[]; short?: string }
  | { kind: "list"; item: Field; least: number; most: number }
  | { kind: "map"; item: Field; keys?: "devices" }
  | { kind: "yaml" };

export interface Field {
  /** Its key in the file. */
  name: string;
  label: string;
  summary: string;
  control: Control;
  required: boolean;
  /** The default, as the file would have it. */
  usual?: FormValue;
  /** What leaving it out means, if no value says that. */
  absent?: string;
  /** The fold that it is in. Those that people set first are in none. */
  fold?: string;
  /** It has no effect as things are, so it shows only if it has a value or a mistake. */
  isIdle?: boolean;
  /** The version of twin file that it needs, if that is not the first. */
  since?: number;
}

export const optionsOf = (values: readonly string[]): Option[] => values.map((value) => ({ value, label: value }));

export function fieldOf(name: string, label: string, control: Control, more: Partial<Field> = {}): Field {
  return { name, label, summary: "", control, required: false, ...more };
}

export const YES_OR_NO: Control = {
  kind: "choice",
  options: [
    { value: "false", label: "No" },
    { value: "true", label: "Yes" },
  ],
};
