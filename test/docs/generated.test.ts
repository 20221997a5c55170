import { expect, test } from "vitest";
import { z } from "zod";
import { rehearsalSchema } from "../../adapters/twin-files/rehearsal-schema.ts";
import { RULE_SCHEMAS, STEP_SCHEMAS, testSchema } from "../../adapters/twin-files/test-schema.ts";
import { tuneSchema, VALUES_SCHEMA, VARIATION_SCHEMA } from "../../adapters/twin-files/tune-schema.ts";
import { componentSchema, twinSchema } from "../../adapters/twin-files/twin-schema.ts";
import { CATALOGUE } from "../../plants/components/catalogue.ts";
import { apiReport } from "./api-report.ts";
import { componentsPage, instructionsPage, specialDevicesPage } from "./reference-pages.ts";

const json = (schema) => `${JSON.stringify(z.toJSONSchema(schema, { io: "input", target: "draft-7" }), null, 2)}\n`;
const anyOf = (schemas) => z.union(Object.values(schemas));

// `npm run docs` writes these files.
test.each([
  ["docs/instructions.md", instructionsPage],
  ["docs/special-devices.md", specialDevicesPage],
  ["docs/components.md", componentsPage],
  ["docs/api-report.md", apiReport],
  ["schemas/twin.schema.json", () => json(twinSchema(anyOf(CATALOGUE.map(componentSchema))))],
  ["schemas/test.schema.json", () => json(testSchema(anyOf(STEP_SCHEMAS), anyOf(RULE_SCHEMAS)))],
  [
    "schemas/tune.schema.json",
    () => json(tuneSchema(anyOf(STEP_SCHEMAS), anyOf(RULE_SCHEMAS), anyOf([VARIATION_SCHEMA, VALUES_SCHEMA]))),
  ],
  ["schemas/rehearsal.schema.json", () => json(rehearsalSchema(anyOf(STEP_SCHEMAS), anyOf(RULE_SCHEMAS)))],
])("%s is up to date", async (file, generate) => {
  await expect(await generate()).toMatchFileSnapshot(`../../${file}`);
});
