import { type Document, type Scalar, visit } from "yaml";
import type { z } from "zod";
import { textOf } from "./parse.ts";

// YAML makes 10 of `010`, and nothing of `Null`. Only a schema knows whether text or a number is wanted there. So a file is
// kept in two forms of the same shape, and each value is given to the schema in the form that it takes.

export const MOST_ALIASES = 100;

export interface Forms {
  typed: unknown;
  written: unknown;
}

type Path = readonly PropertyKey[];

const isBranch = (value: unknown): value is object => typeof value === "object" && value !== null;
const childOf = (value: unknown, key: PropertyKey): unknown =>
  isBranch(value) && Object.hasOwn(value, key) ? (value as Record<PropertyKey, unknown>)[key] : undefined;

export const valueAt = (value: unknown, path: Path): unknown => path.reduce(childOf, value);

export function formsOf(document: Document, maxAliasCount: number): Forms {
  const typed = document.toJS({ maxAliasCount });
  const retyped = new Map<Scalar, unknown>();
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value !== "symbol" && !["", "~"].includes(textOf(node))) retyped.set(node, node.value);
    },
  });
  for (const node of retyped.keys()) node.value = textOf(node);
  const written = document.toJS({ maxAliasCount });
  for (const [node, value] of retyped) node.value = value;
  return { typed, written };
}

/** `typed`, with the written form of each value that `picks` picks. It is the same object if there is none. */
function mixed({ typed, written }: Forms, picks: (value: unknown, path: Path) => boolean, path: Path = []): unknown {
  if (!isBranch(typed)) return typed !== written && picks(typed, path) ? written : typed;
  const entries = Object.entries(typed).map(
    ([key, value]) => [key, mixed({ typed: value, written: childOf(written, key) }, picks, [...path, key])] as const,
  );
  if (entries.every(([key, value]) => Object.is(value, childOf(typed, key)))) return typed;
  return Array.isArray(typed) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

const keyOf = (path: Path): string => JSON.stringify(path.map(String));

/** What a schema makes of a value. Whatever it takes as text, it gets as that was written. */
export function parseAsWritten<T>(
  parse: (value: unknown) => z.ZodSafeParseResult<T>,
  { typed, written }: Forms,
): z.ZodSafeParseResult<T> {
  const first = parse(typed);
  const ofType = first.error?.issues.filter(
    ({ code }) => code === "invalid_type" || code === "invalid_union" || code === "invalid_value",
  );
  const misfits = new Set(ofType?.map(({ path }) => keyOf(path)));
  const fitted = misfits.size > 0 ? mixed({ typed, written }, (_, path) => misfits.has(keyOf(path))) : typed;
  const second = fitted === typed ? first : parse(fitted);
  if (!second.success) return second;
  const isRespelt = (value: unknown, path: Path): boolean =>
    valueAt(second.data, path) === String(value) && valueAt(written, path) !== String(value);
  const exact = mixed({ typed: fitted, written }, isRespelt);
  return exact === fitted ? second : parse(exact);
}
