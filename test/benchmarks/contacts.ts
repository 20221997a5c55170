import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { readTestFile } from "../../adapters/twin-files/test-file.ts";
import { PHYSICS_OF_VERSION } from "../../plants/physics/options.ts";
import { ScenarioRun } from "../../plants/studies/tests/runner.ts";
import { withTwin } from "../../plants/twin/twin.ts";
import { fxtwin } from "./command.ts";
import { exampleSpec, inProject, leastOf, report, SECOND, secondsOf } from "./measuring.ts";

const LONGEST = 60 * SECOND;
const [LEAST_ROUNDS, MOST_ROUNDS, BUDGET_MS] = [8, 60, 2000];

/** What the first test of an example does to its machine, without the cost of watching its rules. */
async function workOf(name, spec) {
  const file = inProject(`examples/${name}/${name}.test.yaml`);
  const [scenario] = readTestFile(readFileSync(file), file).scenarios;
  const { entries, end } = await withTwin(spec, (twin) => {
    const run = new ScenarioRun(twin, scenario);
    run.run();
    return { entries: run.entries, end: Math.min(LONGEST, twin.time) };
  });
  return (twin) => {
    for (const { time, action } of entries.filter(({ time }) => time <= end)) {
      if (time >= 0) twin.runUntil(time);
      twin.set(action.name, action.value);
    }
    twin.runUntil(end);
  };
}

export async function contacts() {
  for (const name of readdirSync(inProject("examples"))) {
    const spec = await exampleSpec(name);
    // One with a component that needs contacts does other work without them.
    if (spec.components.some(({ definition }) => definition.since)) continue;
    const specs = [2, 1].map((version) => ({ ...spec, physics: PHYSICS_OF_VERSION[version] }));
    const work = await workOf(name, specs[0]);
    const costOf = (each) => withTwin(each, (twin) => 1000 * secondsOf(() => work(twin)));
    // A short run needs many rounds, until the JavaScript engine has optimised it.
    const rounds = Math.min(MOST_ROUNDS, Math.max(LEAST_ROUNDS, Math.round(BUDGET_MS / (await costOf(specs[1])))));
    const costs = await leastOf(
      specs.map((each) => () => costOf(each)),
      rounds,
    );
    report(`The example ${name} with contacts and loads`, costs, "ms", "the same without", ["<=", 1.3]);
  }
}

export async function startWithContacts() {
  const folder = inProject("test-results/bench/start");
  const example = (ending) => readFileSync(inProject(`examples/servo-axis/servo-axis.${ending}`), "utf8");
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/servo-axis.il`, example("il"));
  const commands = [2, 1].map((version) => {
    writeFileSync(
      `${folder}/${version}.twin.yaml`,
      example("twin.yaml").replace(/^version: .*/m, `version: ${version}`),
    );
    return fxtwin("run", `${folder}/${version}.twin.yaml`, "--for", "10ms");
  });
  const costs = await leastOf(commands, 15);
  const milliseconds = costs.map((cost) => 1000 * cost);
  report("The start of servo-axis, in which nothing can meet, as version 2", milliseconds, "ms", "version 1");
}
