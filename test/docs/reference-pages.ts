import { z } from "zod";
import { SPECIAL_DEVICES } from "../../engine/devices/special-table.ts";
import { INSTRUCTIONS } from "../../engine/instructions/table.ts";
import { EVERY_FAMILY } from "../../engine/models/families.ts";
import { CATALOGUE, SHELVES } from "../../plants/components/catalogue.ts";
import { MATERIALS } from "../../plants/physics/parts/part.ts";
import { componentPlaces } from "./component-places.ts";

const generatedFrom = (what) => `<!-- Generated from ${what} by \`npm run docs\`. -->`;
const code = (text) => `\`${text}\``;

function table(titles, rows) {
  return [titles, titles.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

const familiesOf = (families) => (!families || families.length === EVERY_FAMILY.length ? "all" : families.join(" "));

export function instructionsPage() {
  const row = ({ fnc, forms, operands, families, summary, page }) => [
    fnc ?? "",
    forms.map(({ mnemonic }) => code(mnemonic)).join(" "),
    operands([], forms[0].width)
      .map(({ name }) => name)
      .join(" "),
    familiesOf(families),
    summary,
    page ?? "",
  ];
  const rows = INSTRUCTIONS.toSorted((a, b) => (a.fnc ?? -1) - (b.fnc ?? -1)).map(row);
  return `# Instructions

${generatedFrom("the instruction table")}

Page numbers refer to Mitsubishi's FX programming manual JY992D88101, revision D. A form that begins with D works on 32 bits,
and a form that ends in P acts once each time its rung turns on. [Compatibility](compatibility.md) lists what is assumed.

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
        trait === "idle" ? `${meaning}. **Not simulated**: acts as an ordinary device, with a warning` : meaning,
      ]),
    );
  return `# Special devices

${generatedFrom("the table of special devices")}

A special device that is not listed for a PLC is reserved on that PLC. A program may use it as an ordinary device, but gets
a warning.

## Relays

${section("M")}

## Registers

${section("D")}
`;
}

const isEmpty = (value) => value === undefined || (typeof value === "object" && Object.keys(value).length === 0);

/** A value as it is written on one line of a twin file. */
function asYaml(value) {
  if (Array.isArray(value)) return `[${value.map(asYaml).join(", ")}]`;
  if (typeof value !== "object") return value;
  const entries = Object.entries(value).map(([key, each]) => `${key}: ${asYaml(each)}`);
  return `{ ${entries.join(", ")} }`;
}

/** Rows that differ only in their name become one. */
function joinAlike(rows) {
  const joined = new Map();
  for (const [name, ...rest] of rows)
    joined.set(rest.join(), [`${joined.get(rest.join())?.[0] ?? ""} ${name}`.trim(), ...rest]);
  return [...joined.values()];
}

function componentSection(
  {
    type,
    summary,
    omits,
    since,
    drawnOnly,
    parameters,
    links = {},
    inputs = {},
    analogInputs = {},
    dials = {},
    outputs = {},
    probes = {},
    controls = {},
    faults = {},
  },
  place,
) {
  const { properties, required = [] } = z.toJSONSchema(z.object(parameters), { io: "input" });
  // The JSON Schema leaves out a default whose entries are transformed.
  const fallback = (name, { default: value = parameters[name].def.defaultValue }) =>
    required.includes(name) ? "required" : isEmpty(value) ? "" : code(asYaml(value));
  const choices = (property) => (property.enum ? `: ${property.enum.join(", ")}` : "");
  const settings = [
    ...Object.entries(links).map(([name, link]) => [
      code(name),
      link.usual ? code(link.usual) : link.optional ? "" : "required",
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
    ...Object.entries(analogInputs).map(([name, input]) => [
      code(name),
      ["analog input", ...input.units].join(", "),
      input.summary,
    ]),
    ...Object.entries(outputs).map(([name, text]) => [code(name), "output", text]),
    ...Object.entries(probes).map(([name, probe]) => [
      code(name),
      `probe${probe.unit ? `, ${probe.unit}` : ""}`,
      probe.summary,
    ]),
    ...Object.entries(controls).map(([name, control]) => [code(name), "control", control.summary]),
    ...Object.entries(dials).map(([name, dial]) => [
      code(name),
      `dial${dial.unit ? `, ${dial.unit}` : ""}`,
      dial.summary,
    ]),
    ...Object.entries(faults).map(([name, text]) => [code(name), "fault", text]),
  ];
  const parts = [
    `### ${type}`,
    `![${type}](pictures/components/${type}.webp)`,
    [since && `**Needs version ${since}.**`, drawnOnly && "**Only drawn:** nothing collides with it."]
      .filter(Boolean)
      .join(" "),
    summary,
    place,
    settings.length > 0 && table(["Parameter", "Default", "Meaning"], settings),
    members.length > 0 && table(["Name", "Kind", "Meaning"], joinAlike(members)),
    `Not simulated: ${omits}`,
  ];
  return parts.filter(Boolean).join("\n\n");
}

export async function componentsPage() {
  const places = await componentPlaces(CATALOGUE);
  const shelves = Object.entries(SHELVES);
  const index = shelves.map(([shelf, all]) => [shelf, all.map(({ type }) => `[${type}](#${type})`).join(", ")]);
  const materials = Object.entries(MATERIALS).map(([name, { grip, sensed, magnetic, airtight }]) => [
    code(name),
    grip,
    sensed,
    magnetic ? "yes" : "no",
    airtight,
  ]);
  return `# Components

${generatedFrom("the component definitions")}

Every component also takes \`at\`, \`turn\`, \`tilt\`, \`mount\`, \`mass\` and \`look\`: see [twin files](twin-files.md#placing-components). The defaults
are those of a typical small machine. Enter the values from your own data sheets.

"Place" is given for each component that stands in the machine. Its numbers are along the component's own axes, for the default
parameters, with every travel at 0 and without legs. A parameter that has no default is given a sample value. The mounting point is
where \`mount\` puts another component. The [world probes](twin-files.md#where-a-component-is) \`worldX\`, \`worldY\` and \`worldZ\` follow that point,
unless the page names another. They are not listed again for each type.

${table(["Group", "Types"], index)}

${shelves.map(([shelf, all]) => [`## ${shelf}`, ...all.map((each) => componentSection(each, places.get(each.type)))].join("\n\n")).join("\n\n")}

## Materials

A part's material multiplies a surface's coefficient of friction, an inductive sensor's range and a suction cup's force.
The values are typical, not measured.

${table(["Material", "Friction", "Inductive range", "Magnetic", "Suction"], materials)}
`;
}
