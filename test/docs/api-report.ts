import { dirname, join } from "node:path";
import { fxtwin } from "../support/command.ts";
import { readProject } from "../support/twins.ts";

/** What a component's definition names, and its author therefore relies on. */
const REACHED = {
  "plants/components/definition/component.ts": [
    "Members",
    "Context",
    "Surroundings",
    "Behaviour",
    "InputTerminal",
    "AnalogInput",
    "Probe",
    "Control",
    "Dial",
  ],
};

const declarationsOf = (file) =>
  readProject(`dist/types/${file.replace(/\.ts$/, ".d.ts")}`).replace(/ *\/\*\*.*?\*\/\n/gs, "");

function declaration(file, name) {
  const pattern = new RegExp(
    `^export (?:declare )?\\w+ ${name}\\b.*?(?=^(?:export|declare|import|interface|type) |$(?![^]))`,
    "ms",
  );
  return pattern
    .exec(declarationsOf(file))[0]
    .replace(/^ +private .*\n/gm, "")
    .trim();
}

function exportsOf(file) {
  return [...declarationsOf(file).matchAll(/^export (?:type )?(?:\*|\{(.*)\}) from "(.*)";/gm)].flatMap(
    ([, names, from]) => {
      const target = join(dirname(file), from);
      return names === undefined
        ? exportsOf(target)
        : names.split(",").map((name) => declaration(target, name.replace("type ", "").trim()));
    },
  );
}

export function apiReport() {
  const reached = Object.entries(REACHED).flatMap(([file, names]) => names.map((name) => declaration(file, name)));
  const commands = [
    ...fxtwin(["--help"])
      .stdout.split("Commands:")[1]
      .matchAll(/^ {2}(?!help)(\w+)/gm),
  ].map(([, name]) => {
    const help = fxtwin([name, "--help"]).stdout;
    const flags = [...help.matchAll(/^ {2}(--[\w-]+(?: <\S+)?)/gm)].map(([, flag]) => `    ${flag}`);
    return [/^Usage: (.*)/.exec(help)[1], ...flags].join("\n");
  });
  return `# Exports and flags

<!-- Generated from the built package by \`npm run docs\`. -->

A change to this page is a change to what users rely on. [The library](library.md) and [Commands](commands.md) explain it.

## Exports

\`\`\`ts
${exportsOf("adapters/library/index.ts").join("\n")}
\`\`\`

## Types that a component is given

Of these, only what [Your own components](own-components.md) describes is promised.

\`\`\`ts
${reached.join("\n")}
\`\`\`

## Commands

\`\`\`text
${commands.join("\n")}
\`\`\`
`;
}
