import { expect } from "vitest";
import { changing } from "../../adapters/builder/edit.ts";
import { choicesOn } from "../../adapters/builder/io/choices.ts";
import { keyOf } from "../../adapters/builder/io/names.ts";
import { firstFiles } from "../../adapters/starter/first-files.ts";
import { loadTwinFiles } from "../../adapters/twin-files/load.ts";
import { parseYaml } from "../../adapters/yaml/parse.ts";
import { parseModel } from "../../engine/models/model.ts";
import { edited, errorsOf, filesWith, twinTexts } from "./building.ts";
import { lines } from "./twins.ts";

/** What `init` writes for a program, with more components and wires, each given as its line in the file. */
export async function started(program, components = [], wires = [], model = "FX1N-40MT") {
  const texts = { "m.il": lines(program) };
  const options = { model: parseModel(model) };
  const loaded = await loadTwinFiles(filesWith(texts), "m.il", options);
  const { contents } = await firstFiles(filesWith(texts), loaded, ".", options);
  const changes = Object.entries({ components, wiring: wires }).flatMap(([key, all]) =>
    Object.entries(parseYaml(all.join("\n")).toJS() ?? {}).map(([name, value]) => ({
      path: [key, name],
      value: JSON.parse(JSON.stringify(value), (_, each) => (typeof each === "number" ? String(each) : each)),
    })),
  );
  return made(await twinTexts({ ...texts, ...contents }), changing(changes));
}

/** The twin after some editors. Each result must pass `check`. */
export async function made(twin, ...editors) {
  let now = twin;
  for (const editor of editors) {
    now = await edited(now, editor);
    expect(await errorsOf(now)).toEqual([]);
  }
  return now;
}

export const wiresOf = ({ sketch }) => sketch.wires.map(({ input, expression }) => `${input}: ${expression}`);
export const namesOf = ({ sketch }) => sketch.components.map(({ name }) => name);
export const pointOf = ({ sketch }, name) => sketch.points.find((point) => point.name === keyOf(name));

/** The terminals that are offered when a component is picked for a point. */
export function picked(twin, point, name) {
  const component = twin.sketch.components.find((each) => each.name === name);
  return choicesOn(twin.sketch, pointOf(twin, point), component).map(({ title }) => title);
}
