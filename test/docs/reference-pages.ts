import { z } from "zod";
import { SPECIAL_DEVICES } from "../../engine/devices/special-table.ts";
import { INSTRUCTIONS } from "../../engine/instructions/table.ts";
import { CATALOGUE } from "../../plants/components/catalogue.ts";

const generatedFrom = (what) => `<!-- Generated from ${what} by \`npm run docs\`. -->`;
const code = (text) => `\`${text}\``;

function table(titles, rows) {
  return [titles, titles.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

const familiesOf = (families) => (!families || families.length === 4 ? "all" : families.join(" "));

export function instructionsPage() {
  const row = ({ fnc, forms, operands, families, summary, page }) => [
    fnc ?? "",
    forms.map(({ mnemonic }) => code(mnemonic)).join(" "),
    operands([], forms[0].width)
      .map(({ name }) => name)
      .join(" "),
    familiesOf(families),
    summary,
    page,
  ];
  const rows = INSTRUCTIONS.toSorted((a, b) => (a.fnc ?? -1) - (b.fnc ?? -1)).map(row);
  return `# Instructions

${generatedFrom("the instruction table")}

Pages are those of Mitsubishi's FX programming manual JY992D88101, revision D. A form that begins with D works on 32 bits,
and one that ends in P acts once each time its rung turns on. [Compatibility](compatibility.md) lists what is assumed.

${table(["FNC", "Forms", "Operands", "PLCs", "What it does", "Page"], rows)}
`;
}

export function specialDevicesPage() {
  const section = (type) =>
    table(
      ["Device", "PLCs", "Meaning"],
      SPECIAL_DEVICES[type].map(([first, last, meaning, families, trait]) => [
        `${type}${first}${last > first ? ` to ${type}${last}` : ""}`,
        familiesOf(families),
        trait === "idle" ? `${meaning}. **Not simulated**: plain memory, with a warning` : meaning,
      ]),
    );
  return `# Special devices

${generatedFrom("the table of special devices")}

Whatever is not listed for a PLC is reserved there. A program may use it as plain memory, and gets a warning.

## Relays

${section("M")}

## Registers

${section("D")}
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
    ...Object.entries(links).map(([name, link]) => [
      code(name),
      link.usual ? code(link.usual) : "required",
      link.summary,
    ]),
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
