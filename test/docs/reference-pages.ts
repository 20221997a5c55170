import { z } from "zod";
import { INSTRUCTIONS } from "../../engine/instructions/table.ts";
import { UNSUPPORTED } from "../../engine/instructions/unsupported.ts";
import { CATALOGUE } from "../../plants/components/catalogue.ts";

const generatedFrom = (what) => `<!-- Generated from ${what} by \`npm run docs\`. -->`;
const code = (text) => `\`${text}\``;

function table(titles, rows) {
  return [titles, titles.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function instructionsPage() {
  const row = ({ fnc, forms, operands, families, summary, page }) => [
    fnc ?? "",
    forms.map(({ mnemonic }) => code(mnemonic)).join(" "),
    operands(undefined, forms[0].width)
      .map(({ name }) => name)
      .join(" "),
    families.length === 4 ? "all" : families.join(" "),
    summary,
    page,
  ];
  const rows = INSTRUCTIONS.toSorted((a, b) => (a.fnc ?? -1) - (b.fnc ?? -1)).map(row);
  return `# Instructions

${generatedFrom("the instruction table")}

Pages are those of Mitsubishi's FX programming manual JY992D88101, revision D. A form that begins with D works on 32 bits,
and one that ends in P acts once each time its rung turns on. [Compatibility](compatibility.md) lists what is assumed.

${table(["FNC", "Forms", "Operands", "PLCs", "What it does", "Page"], rows)}

## Listed, but not run

A program with one of these is refused, with the instruction's name and step.

${UNSUPPORTED.map(({ mnemonic }) => code(mnemonic)).join(" ")}
`;
}

function componentSection({
  type,
  summary,
  omits,
  parameters,
  links = {},
  inputs = {},
  outputs = {},
  probes = {},
  controls = {},
  faults = {},
}) {
  const { properties, required = [] } = z.toJSONSchema(z.object(parameters), { io: "input" });
  const fallback = (name, { default: value }) =>
    required.includes(name) ? "required" : value === undefined || typeof value === "object" ? "" : code(value);
  const choices = (property) => (property.enum ? `: ${property.enum.join(", ")}` : "");
  const settings = [
    ...Object.entries(links).map(([name, link]) => [code(name), "required", link.summary]),
    ...Object.entries(properties).map(([name, property]) => [
      code(name),
      fallback(name, property),
      property.description + choices(property),
    ]),
  ];
  const members = [
    ...Object.entries(inputs).map(([name, input]) => [
      code(name),
      `input${input.unwired ? ", on if unwired" : ""}`,
      input.summary,
    ]),
    ...Object.entries(outputs).map(([name, text]) => [code(name), "output", text]),
    ...Object.entries(probes).map(([name, probe]) => [
      code(name),
      `probe${probe.unit ? `, ${probe.unit}` : ""}`,
      probe.summary,
    ]),
    ...Object.entries(controls).map(([name, control]) => [code(name), "control", control.summary]),
    ...Object.entries(faults).map(([name, text]) => [code(name), "fault", text]),
  ];
  const parts = [
    `## ${type}`,
    summary,
    settings.length > 0 && table(["Parameter", "Default", "Meaning"], settings),
    table(["Name", "Kind", "Meaning"], members),
    `Left out: ${omits}`,
  ];
  return parts.filter(Boolean).join("\n\n");
}

export function componentsPage() {
  return `# Components

${generatedFrom("the component definitions")}

Each also takes \`at\` and \`turn\`: see [twin files](twin-files.md#placing-components).

${CATALOGUE.map(componentSection).join("\n\n")}
`;
}
