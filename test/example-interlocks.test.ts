import { expect, test } from "vitest";
import { runTestFile } from "../adapters/twin-files/run-tests.ts";
import { readerOf, readProject } from "./support/twins.ts";

/** The result of an example's first test, with its program changed. */
async function firstTestOf(name, change) {
  const files = Object.fromEntries(
    ["il", "twin.yaml", "test.yaml"].map((ending) => [
      `${name}.${ending}`,
      readProject(`examples/${name}/${name}.${ending}`),
    ]),
  );
  files[`${name}.il`] = change(files[`${name}.il`]);
  for await (const result of runTestFile(readerOf(files), `${name}.test.yaml`)) return result;
}

test.each([
  ["stacker-crane", "S22", "X003", ["travel", "stationRight"]],
  ["drill-station", "S25", "X006", ["drill"]],
])("%s has no incident, and collides once step %s no longer waits for %s", async (name, step, input, components) => {
  expect(await firstTestOf(name, (program) => program)).toMatchObject({ passed: true, incidents: [] });
  const interlock = new RegExp(`(STL   ${step}\\n(?:RST.*\\n)?LD    )${input}`);
  expect(await firstTestOf(name, (program) => program.replace(interlock, "$1M8000"))).toMatchObject({
    passed: false,
    failure: { message: expect.stringMatching(/collision/) },
    incidents: [{ kind: "collision", components: expect.arrayContaining(components) }],
  });
});
