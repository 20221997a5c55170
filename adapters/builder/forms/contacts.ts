import { changing, type Editor } from "../edit.ts";
import type { Sketch } from "../sketch.ts";
import type { FormEntries, FormValue } from "../types/fields.ts";
import { withKey } from "./actions.ts";
import { changesBetween, isSame, listIn, mapIn } from "./values.ts";

// The pairs under `contacts`.

export const CONTACT_KINDS = ["touch", "ignore"] as const;

export type ContactKind = (typeof CONTACT_KINDS)[number];

/** As it is written, so `kind` may be wrong, and `pair` may be no pair. */
export interface Contact {
  kind: string;
  pair: FormValue;
}

export function contactsIn({ written }: Sketch): Contact[] {
  return Object.entries(mapIn(written.contacts)).flatMap(([kind, pairs]) =>
    (pairs === "" ? [pairs] : listIn(pairs)).map((pair) => ({ kind, pair })),
  );
}

/** A pair has one kind of contact, whichever way round it is written. Without a kind, it is removed. */
export function settingContact(pair: FormValue, kind?: ContactKind): Editor {
  const isOther = (each: FormValue): boolean => !isSame(each, pair) && !isSame(each, listIn(pair).toReversed());
  return (twin) => {
    const before = twin.sketch.written.contacts;
    let after: FormEntries = {};
    for (const [key, pairs] of Object.entries(mapIn(before))) {
      const kept = listIn(pairs).filter(isOther);
      after = withKey(after, key, kept.length === 0 ? undefined : kept.length === listIn(pairs).length ? pairs : kept);
    }
    if (kind) after = withKey(after, kind, [...listIn(after[kind]), pair], CONTACT_KINDS);
    return changing(changesBetween(["contacts"], before, Object.keys(after).length > 0 ? after : undefined))(twin);
  };
}
