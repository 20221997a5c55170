import { type Document, isMap, isSeq } from "yaml";

// The pairs under `contacts` in a twin's document.

const KINDS = ["touch", "ignore"] as const;

export interface Contact {
  kind: (typeof KINDS)[number];
  names: [string, string];
}

const namesOf = (pair: unknown): string[] => (isSeq(pair) ? pair.items.map(String) : []);

export function contactsIn(document: Document): Contact[] {
  return KINDS.flatMap((kind) => {
    const list = document.getIn(["contacts", kind]);
    const pairs = isSeq(list) ? list.items.map(namesOf) : [];
    return pairs.filter(({ length }) => length === 2).map(([a, b]): Contact => ({ kind, names: [a, b] }));
  });
}

/** Removes each pair that has all of these names. */
export function removeContacts(document: Document, names: readonly string[]): void {
  const contacts = document.get("contacts");
  if (!isMap(contacts)) return;
  for (const kind of KINDS) {
    const list = contacts.get(kind);
    if (!isSeq(list)) continue;
    list.items = list.items.filter((pair) => !names.every((name) => namesOf(pair).includes(name)));
    if (list.items.length === 0) contacts.delete(kind);
  }
  if (contacts.items.length === 0) document.delete("contacts");
}

export function setContact(document: Document, { kind, names }: Contact): void {
  removeContacts(document, names);
  if (!isMap(document.get("contacts"))) document.set("contacts", document.createNode({}));
  if (!isSeq(document.getIn(["contacts", kind]))) document.setIn(["contacts", kind], document.createNode([]));
  document.addIn(["contacts", kind], document.createNode(names, { flow: true }));
}
