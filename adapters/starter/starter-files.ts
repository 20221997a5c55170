import { oneLine } from "../../engine/program/comments.ts";
import type { Program } from "../../engine/program/program.ts";
import { UNDECODED } from "../files/text.ts";
import { FORMAT_VERSION, TWIN_VERSION } from "../twin-files/shared-schema.ts";
import { addAnalog } from "./analog.ts";
import { Draft, type Settings } from "./draft.ts";
import { addAxes, addEncoders } from "./motion.ts";
import { addSwitchesAndLamps, addTouchPanels } from "./panels.ts";

const MOST_NAMED_SKIPS = 20;

export interface StarterOptions {
  name: string;
  /** What the test file calls the twin file. */
  twinFile: string;
  /** The entry `plc`, with its paths as seen from the twin file. */
  plc: Settings;
}

export interface Starter {
  twin: string;
  test: string;
  notes: string[];
}

/** Only what can be nothing but text goes without quotes. In quotes, odd spaces are escaped, since the reader makes them plain. */
function scalar(value: string | number | boolean): string {
  if (typeof value !== "string") return String(value);
  const isPlain = /^([A-Za-z][\w./-]*(:\w+)?( [\w./-]+)*|\d+ \w+)$/.test(value) && !/^(true|false|null)$/i.test(value);
  if (isPlain) return value;
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value.replaceAll(UNDECODED, "?")).replace(/[^\S ]|[\p{Cc}\ufffe\uffff]/gu, escaped);
}

/** Settings without further ones inside stand on one line. */
function linesOf(settings: Settings, indent: string, flow = true): string[] {
  const isNested = (value: Settings[string]): value is Settings => typeof value === "object" && !Array.isArray(value);
  const inline = (value: Settings[string]): string =>
    Array.isArray(value)
      ? `[${value.map(scalar).join(", ")}]`
      : isNested(value)
        ? `{ ${linesOf(value, "").join(", ")} }`
        : scalar(value ?? "");
  return Object.entries(settings).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (isNested(value) && (!flow || Object.values(value).some(isNested)))
      return [`${indent}${name}:`, ...linesOf(value, `${indent}  `)];
    return `${indent}${name}: ${inline(value)}`;
  });
}

function twinText({ program, sections, wires, notes }: Draft, { name, plc }: StarterOptions): string[] {
  const skipped = program.skipped.map(({ message }) => `  # ${oneLine(message)}`);
  const order = (input: string): number => (/^X\d/.test(input) ? Number(input.slice(1)) : Infinity);
  const wiring = [...wires].sort(([a], [b]) => order(a) - order(b) || 0);
  return [
    "# A first twin. Replace its switches and lamps with the parts of your machine, one at a time.",
    ...notes.slice(0, MOST_NAMED_SKIPS).map((note) => `# Check: ${note}`),
    ...linesOf({ version: TWIN_VERSION, name, plc }, "", false),
    ...(skipped.length > 0 ? ["  skipUnsupported: true", ...skipped.slice(0, MOST_NAMED_SKIPS)] : []),
    "components:",
    ...sections.flatMap(({ heading, components }) => [`  # ${heading}`, ...linesOf(components, "  ")]),
    "wiring:",
    ...linesOf(Object.fromEntries(wiring), "  "),
  ];
}

function testText({ wires }: Draft, twinFile: string): string[] {
  const [input, contact] = [...wires].find(([, source]) => source.startsWith("switch")) ?? [];
  const [name] = contact?.split(".") ?? [];
  const ofSwitch = [
    "",
    "  # Copy this test, and say what the outputs should do: - until: Y0",
    `  - name: ${name} reaches ${input}`,
    "    steps:",
    `      - expect: not ${input}`,
    `      - hold: ${name}`,
    `      - until: ${input}`,
    "        within: 1 s",
  ];
  return [
    ...linesOf({ version: FORMAT_VERSION, twin: twinFile }, ""),
    "tests:",
    "  - name: the PLC goes to RUN, and stays there",
    "    steps:",
    "      - expect: plc.running",
    "        for: 1 s",
    ...(input ? ofSwitch : []),
  ];
}

/** The text of a twin with something on every terminal that a program uses, and of a first test for it. */
export function starterFor(program: Program, options: StarterOptions): Starter {
  const draft = new Draft(program);
  for (const add of [addEncoders, addAxes, addAnalog, addSwitchesAndLamps, addTouchPanels]) add(draft);
  const text = (lines: string[]): string => `${lines.join("\n")}\n`;
  return { twin: text(twinText(draft, options)), test: text(testText(draft, options.twinFile)), notes: draft.notes };
}
