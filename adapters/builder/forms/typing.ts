import { parseDocument } from "yaml";
import type { Diagnostic } from "../../../engine/simulation/diagnostic.ts";
import { DECIMAL_COMMA } from "../../../plants/expression/numerals.ts";
import { parseQuantity } from "../../../plants/expression/units.ts";
import type { Control, FormValue } from "../types/fields.ts";
import { flowText } from "./values.ts";

// Between what is typed in a field and what the file has.

/** With any separators. The twin refuses those, and must see them to do so. */
const NUMBER_ALONE = /^[-+]?[.,]?\d[\d.,'’ ]*(?:e[-+]?\d+)?$/i;
const ESCAPES: Record<string, string> = { r: "\r", n: "\n", t: "\t", "\\": "\\" };

function escaped(text: string): string {
  return text.replace(/[^ -[\]-~\u0100-\uffff]/g, (byte) => {
    const letter = Object.keys(ESCAPES).find((each) => ESCAPES[each] === byte);
    return `\\${letter ?? `x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`}`;
  });
}

function unescaped(text: string): string {
  return text.replace(/\\(?:x([\da-fA-F]{2})|([rnt\\]))/g, (_, code?: string, letter = "") =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : ESCAPES[letter],
  );
}

/** What YAML cannot read is kept as a text. */
function parsed(text: string): FormValue {
  const document = parseDocument(text, { schema: "failsafe" });
  try {
    return document.errors.length > 0
      ? text
      : JSON.parse(JSON.stringify(document.toJS() ?? text, (_, each) => each ?? ""));
  } catch {
    return text;
  }
}

export const isNumberAlone = (text: string): boolean => NUMBER_ALONE.test(text.normalize("NFKC").trim());

/** `500 mm` is `["500", "mm"]`. What does not begin with a number has neither. */
export function splitQuantity(text: string): [digits: string, unit: string] | undefined {
  const match = /^([-+]?[.,]?\d[\d.,]*(?:e[-+]?\d+)?)\s*(.*)$/i.exec(text);
  return match ? [match[1], match[2]] : undefined;
}

/** NaN for what is no quantity of that kind. */
export function inUnit(value: FormValue | undefined, unit: string): number {
  try {
    return value === "0" ? 0 : parseQuantity(String(value), unit);
  } catch {
    return Number.NaN;
  }
}

/** A number is shown without the unit that stands beside its field. */
export function shownText(control: Control, value: FormValue | undefined): string {
  if (typeof value !== "string") return value === undefined ? "" : flowText(value);
  if (control.kind === "text" && control.holds === "bytes") return escaped(value);
  if (control.kind !== "number") return value;
  const [digits, unit] = splitQuantity(value) ?? [];
  return digits && unit === control.units[0] ? digits : value;
}

/** A number alone keeps the letter and the format of the device that is there. */
export function deviceFrom(typed: string, before: string): string {
  const text = typed.normalize("NFKC").trim();
  return /^\d+$/.test(text) && /^[A-Z]+\d+/i.test(before) ? before.replace(/\d+/, text) : text;
}

/** Nothing, for an empty field. */
export function writtenValue(control: Control, typed: string, before: FormValue | undefined): FormValue | undefined {
  if (control.kind === "text" && control.holds === "bytes") return unescaped(typed) || undefined;
  const text = typed.trim();
  if (text === "") return undefined;
  if (control.kind === "yaml") return parsed(text);
  if (control.kind === "text" && control.holds === "device") return deviceFrom(text, String(before ?? control.example));
  if (control.kind !== "number" || !isNumberAlone(text)) return text;
  return [text.normalize("NFKC"), ...control.units.slice(0, 1)].join(" ");
}

/** What is to be said of a number that has two readings. The twin refuses all but the one with a point. */
export function doubtAbout(text: string): Pick<Diagnostic, "severity" | "message"> | undefined {
  const [digits = ""] = /^[-+]?[.,]?\d(?:[\d.,]|['’ ]\d{3}(?!\d))*/.exec(text) ?? [];
  if (digits.includes(",")) return { severity: "error", message: `${digits} ${DECIMAL_COMMA}` };
  const whole = digits.replace(/['’ ]|\.(?=\d{3}(?!\d))/g, "");
  if (/['’ ]|\.\d{3}\./.test(digits))
    return { severity: "error", message: `Write ${whole}, without a thousands separator.` };
  if (!/^[-+]?[1-9]\d{0,2}\.\d{3}$/.test(digits)) return undefined;
  return {
    severity: "warning",
    message: `${digits} is read as ${Number(digits)}. If you mean ${whole}, write it without the point.`,
  };
}
