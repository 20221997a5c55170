import { dirname, join } from "../../files/paths.ts";
import { shortOf } from "./names.ts";
import type { Placeholder } from "./placeholders.ts";

// What `init` wrote about its placeholders. It is changed only where it stands as it was written.

function firstTest(name: string, closedAtRest = false): string {
  const input = shortOf(name.replace("switch", ""));
  const [atRest, held] = closedAtRest ? [input, `not ${input}`] : [`not ${input}`, input];
  return [
    `  - name: ${name} reaches ${input}`,
    "    steps:",
    `      - expect: ${atRest}`,
    `      - hold: ${name}`,
    `      - until: ${held}`,
    "        within: 1 s\n",
  ].join("\n");
}

const INVITATION = /\n {2}# Copy this test, .*\n$/;

/** Whether a file names this twin as its own. It is not known of one that names none on a plain line. */
export function isAbout(entry: string, path: string, text: string): boolean | undefined {
  const [, twin] = /^twin: *"?([^"'#\\\n]+\.ya?ml)"? *$/m.exec(text) ?? [];
  return twin === undefined ? undefined : join(dirname(path), twin) === join(entry);
}

/** `change` gets the text ahead of a switch's first test, and returns that with whatever is to follow. */
function changeFirstTest(
  texts: Record<string, string>,
  entry: string,
  name: string,
  change: (ahead: string) => string,
): Record<string, string> {
  const test = firstTest(name);
  const changed = Object.entries(texts).map(([path, text]) => {
    const at = isAbout(entry, path, text) ? text.indexOf(test) : -1;
    const rest = text.slice(at + test.length);
    const hasMoreSteps = /^(\s*#.*\n|\s*\n)* {4}/.test(rest);
    return [path, at < 0 || hasMoreSteps ? text : change(text.slice(0, at)) + rest];
  });
  return Object.fromEntries(changed);
}

export function withoutFirstTest(
  texts: Record<string, string>,
  entry: string,
  names: string[],
): Record<string, string> {
  const isAlone = (ahead: string): boolean => !/^ {2}- /m.test(ahead);
  return names.reduce(
    (all, name) =>
      changeFirstTest(all, entry, name, (ahead) =>
        isAlone(ahead) ? ahead + firstTest(name) : ahead.replace(INVITATION, ""),
      ),
    { ...texts },
  );
}

export function withClosedFirstTest(
  texts: Record<string, string>,
  entry: string,
  name: string,
): Record<string, string> {
  return changeFirstTest(texts, entry, name, (ahead) => ahead + firstTest(name, true));
}

export const withoutFirstLine = (text: string): string => text.replace(/^# A first twin\. Replace its .*\r?\n/, "");

/** Without the headings and the notes about an axis or an encoder table. */
export function withoutNotesOn(text: string, placeholders: Placeholder[]): string {
  const notes = placeholders.flatMap(({ kind, members: [first] }) => {
    const device = first.replace(/^[a-z]+/, "");
    if (kind === "encoder") return `${device} counts this table, which the selector turns\\.`;
    if (kind !== "axis") return [];
    return [
      `The axis on ${device}, at 200 pulses`,
      `Check: dog${device} is not wired\\.`,
      `Check: The program does not say which output is the direction of ${device}\\.`,
    ];
  });
  return notes.length > 0 ? text.replace(new RegExp(`^ *# (?:${notes.join("|")}).*\\r?\\n`, "gm"), "") : text;
}
