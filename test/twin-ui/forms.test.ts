import { expect, test } from "vitest";
import { parseDocument } from "yaml";
import { formOf } from "../../adapters/builder/forms.ts";
import { componentSchema } from "../../adapters/twin-files/twin-schema.ts";
import { CATALOGUE } from "../../plants/components/catalogue.ts";
import { contactsIn, setContact } from "../../twin-ui/state/contact-edits.ts";
import { addComponent, removeComponent } from "../../twin-ui/state/yaml-edits.ts";
import { hostOf } from "../support/host.ts";
import { fromFiles } from "../support/twins.ts";

const TWIN = `version: 2
plc: { model: FX1N, program: p.il }
components:
  z: { type: linear-axis, at: [0 mm, 2 m, 500 mm], tilt: 90 deg }
  post: { type: block, at: [0 mm, 3 m, 0 mm] }
  wall: { type: block, at: [0 mm, 4 m, 0 mm] }
`;
const twinOf = (document) => fromFiles({ "m.twin.yaml": String(document), "p.il": "END" });

test("a form has each key of its component's entry once, except the type", () => {
  for (const definition of CATALOGUE) {
    const keys = Object.keys(componentSchema(definition).shape).filter((key) => key !== "type");
    const fields = formOf(definition).fields.map(({ name }) => name);
    expect(fields.sort(), definition.type).toEqual(keys.sort());
  }
});

const ENTERED = { on: "z", mass: "5 kg", from: "10 mm", to: "20 mm", force: "100 N", delay: "1 s" };
const TYPES = CATALOGUE.filter(({ since, type }) => since || /^(handwheel|control-relay|timer-relay)$/.test(type));

test.each(TYPES)("$type opens with what the palette asks for", async (definition) => {
  const { type, fields } = formOf(definition);
  const document = parseDocument(TWIN);
  const asked = fields.filter(({ required }) => required);
  addComponent(document, "added", type, Object.fromEntries(asked.map(({ name }) => [name, ENTERED[name]])));
  const { bench, arrange, run } = await hostOf(await twinOf(document));
  arrange({ selected: "added" });
  run(20);
  expect(bench.layout.scene.bodies.find(({ name }) => name === "added").solids).not.toEqual([]);
  expect(bench.frame()).toMatchObject({ refusal: undefined, incidents: [] });
});

test("a pair has one kind of contact, and goes with its component", async () => {
  const document = parseDocument(`${TWIN}contacts: { touch: [[z, post], [z, wall]] }\n`);
  setContact(document, { kind: "ignore", names: ["post", "z"] });
  const pairs = [
    { kind: "touch", names: ["z", "wall"] },
    { kind: "ignore", names: ["post", "z"] },
  ];
  expect([contactsIn(document), (await twinOf(document)).twin.spec.contacts]).toEqual([pairs, pairs]);
  removeComponent(document, "wall", []);
  expect((await twinOf(document)).twin.spec.contacts).toEqual(pairs.slice(1));
  removeComponent(document, "z", []);
  expect(String(document)).not.toContain("contacts");
});
