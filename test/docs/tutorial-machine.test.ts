import { expect, test } from "vitest";
import { renaming } from "../../adapters/builder/entries/rename.ts";
import { componentView } from "../../adapters/builder/forms/component.ts";
import { editingComponent } from "../../adapters/builder/forms/edits.ts";
import { everyView } from "../../adapters/builder/forms/view.ts";
import { choicesOn } from "../../adapters/builder/io/choices.ts";
import { connecting } from "../../adapters/builder/io/connecting.ts";
import { dropping } from "../../adapters/builder/placing/drop.ts";
import { paletteWith } from "../../adapters/builder/placing/palette.ts";
import { firstFiles } from "../../adapters/starter/first-files.ts";
import { loadTwinFiles } from "../../adapters/twin-files/load.ts";
import { edited, filesWith, twinTexts } from "../support/building.ts";
import { readProject } from "../support/twins.ts";

const PAGE = readProject("docs/tutorial.md");
const snippet = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "s").exec(PAGE)[1];
const named = ({ components }, name) => components.find((each) => each.name === name);

const drop = (title, component, point) =>
  dropping(
    paletteWith([]).find((item) => item.title === title),
    { component, point, grid: 10 },
  );

const enter = (name, label, value) => (twin) => {
  const { path } = everyView(componentView(named(twin.sketch, name), twin.sketch)).find((view) => view.title === label);
  expect(PAGE).toContain(`${label} to ${Number.parseFloat(value)}`);
  return editingComponent(name, { kind: "set", path, value })(twin);
};

const pick = (point, name) => (twin) => {
  const { sketch } = twin;
  return connecting(choicesOn(sketch, named({ components: sketch.points }, point), named(sketch, name))[0])(twin);
};

test("the steps of the tutorial give the twin file that it shows", async () => {
  const program = { "/gate.il": snippet("il") };
  const files = filesWith(program);
  const { contents } = await firstFiles(files, await loadTwinFiles(files, "/gate.il"), "/", {});
  let twin = await twinTexts({ ...program, ...contents });
  for (const editor of [
    ...[
      drop("Linear axis"),
      renaming("axis1", "gate"),
      enter("gate", "Stroke", "1000 mm"),
      enter("gate", "Start position", "0 mm"),
    ],
    ...[enter("gate", "Moving mass", "80 kg"), enter("gate", "Friction", "300 N")],
    ...[drop("Induction motor", "gate"), drop("Contactor", "gate")],
    ...[drop("Limit switch", "gate", [900, 0, 800]), enter("limit1", "Actuated above", "950 mm")],
    ...[drop("Push button"), renaming("button1", "open")],
    ...[pick("X000", "open"), pick("X001", "limit1"), pick("Y000", "gate")],
  ])
    twin = await edited(twin, editor);
  expect(/^components:.*/ms.exec(twin.texts[twin.entry])[0]).toBe(snippet("yaml"));
  twin = await edited(twin, enter("motor1", "Brake torque", "4 Nm"));
  expect(twin.texts[twin.entry]).toContain(/`(motor1: .*?)`/.exec(PAGE)[1]);
});
