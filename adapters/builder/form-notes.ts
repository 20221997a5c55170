import type { Field } from "./form-fields.ts";

// The messages of `check` are for somebody who reads the file. Beside a field they need fewer words, and the field's own.

/** After these words, a message names a key. */
const BEFORE_KEY = /(?<=\b(?:with|[Rr]emove|[Ss]et|than|use|Write|either|Add|needs|give a|(?:below|through) or) )/;

function withLabels(text: string, fields: readonly Field[]): string {
  const labels = new Map(fields.map(({ name, label }) => [name, `“${label}”`]));
  const key = new RegExp(
    `${BEFORE_KEY.source}[a-z]\\w*\\b(?! (?:most|least|along|on a)\\b)|^[a-z]\\w*(?= (?:is|must|and) )|\\b[a-z]+[A-Z]\\w*|(?<=such as )[a-z]+(?=:)`,
    "g",
  );
  return text.replace(key, (word) => labels.get(word) ?? word);
}

/** `field` is the one that it stands beside, and `fields` those that it may speak of. `owner` is their component. */
export function reworded(message: string, field: Field | undefined, fields: readonly Field[], owner = ""): string {
  const isList = field && ["link", "choice", "ticks"].includes(field.control.kind);
  if (field && /^(?:This item of \S+|The file|\S+) needs (?:"\w+"|a value\.)/.test(message))
    return isList ? "Choose one from the list." : "This needs a value.";
  const own = owner !== "" && [".", ":", " "].some((mark) => message.startsWith(owner + mark));
  const text = (
    own
      ? message
          .slice(owner.length)
          .replace(/^\.?(?:[^\s:]*: |\w+ names (\S+), which )/, (_, other) => (other ? `${other} ` : ""))
      : message
  )
    .replace(/^ /, "It ")
    .replace(field ? /^[\p{L}\p{N}_]+: /u : /^$/, "")
    .replace(/ is not known in \S+\. ((?:Did you mean [^?]*\?)?).*/s, " is not known here. $1")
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
