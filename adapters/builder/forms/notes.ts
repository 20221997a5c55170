import type { Field } from "../types/fields.ts";

// The messages of `check` are for somebody who reads the file. Beside a field they need fewer words, and the field's own.

/** Where a message names a key. Most keys are plain words too, so only the words around them tell. */
const KEY = new RegExp(
  [
    // What a user wrote stays as it is.
    /"[^"]*"/,
    /(?<=\b(?:with|[Rr]emove|[Ss]et|than|use|Write|either|Add|needs|give a|below or) )[a-z]\w*\b(?! most| least)/,
    /^[a-z]\w*(?= (?:is|must|and) )/,
    /(?<=such as )[a-z]+(?=:)/,
    /\b[a-z]+[A-Z]\w*/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

function withLabels(text: string, fields: readonly Field[]): string {
  const labels = new Map(fields.map(({ name, label }) => [name, `“${label}”`]));
  return text.replace(KEY, (word) => labels.get(word) ?? word);
}

/** A message can begin with `eye.position: `, `eye: `, `eye needs` or `eye.on names belt, which`. */
function withoutOwner(message: string, owner: string): string {
  if (owner === "" || !message.startsWith(owner)) return message;
  const rest = message.slice(owner.length);
  if (rest.startsWith(" ")) return `It${rest}`;
  const [start, other] = /^(?:\.[^\s:]+)?: |^\.\w+ names (\S+), which /.exec(rest) ?? [];
  return start ? `${other ? `${other} ` : ""}${rest.slice(start.length)}` : message;
}

/** `field` is the one that it stands beside, and `fields` those that it may speak of. `owner` is their component. */
export function reworded(message: string, field: Field | undefined, fields: readonly Field[], owner = ""): string {
  const isList = field && ["link", "choice", "ticks"].includes(field.control.kind);
  if (field && /^(?:This item of \S+|The file|\S+) needs (?:"\w+"|a value\.)/.test(message))
    return isList ? "Choose one from the list." : "This needs a value.";
  // Without a field, what follows the component's name is a terminal, which the message needs.
  const isOfTerminal = !field && owner !== "" && message.startsWith(`${owner}.`);
  const text = (isOfTerminal ? message.slice(owner.length + 1) : withoutOwner(message, owner))
    .replace(field ? /^[\p{L}\p{N}_]+: /u : /^$/, "")
    .replace(/ is not known in [^.]+\. ((?:Did you mean [^?]*\?)?).*/s, " is not known here. $1")
    .replace("Use a type from docs/components.md.", "Choose one from the list.")
    .replace("Run fxtwin upgrade on this file", "Press Upgrade");
  return withLabels(text, fields).trim();
}

/** The key that a message about a whole component is about, if it names one. */
export function keyNamedIn(message: string, owner: string, fields: readonly Field[]): string | undefined {
  if (!message.startsWith(owner)) return undefined;
  const rest = message.slice(owner.length);
  const words = /^\.(\w+)/.exec(rest)?.slice(1) ?? (rest.startsWith(" needs ") ? rest.match(/\w+/g) : undefined);
  return words?.find((word) => fields.some(({ name }) => name === word));
}

export const asksForUpgrade = (message: string): boolean => /fxtwin upgrade|needs version:? 2/.test(message);
