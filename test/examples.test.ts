import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { folderWith, fxtwin } from "./support/command.ts";
import { inProject, readProject } from "./support/twins.ts";

/** Runs an example's tests on a changed copy of its program. */
function testWith(name, change) {
  const file = (ending) => [`${name}${ending}`, readProject(`examples/${name}/${name}${ending}`)];
  const [programName, program] = file(".il");
  const changed = change(program);
  expect(changed).not.toBe(program);
  const folder = folderWith({
    ...Object.fromEntries([file(".twin.yaml"), file(".test.yaml")]),
    [programName]: changed,
  });
  const { status, stdout } = fxtwin(["test", ".", "--json"], folder);
  return { status, ...JSON.parse(stdout) };
}

describe.each(readdirSync(inProject("examples")))("%s", (name) => {
  test("passes its tests", () => {
    const { status, stdout } = fxtwin(["test", `examples/${name}`]);
    expect(stdout).toMatch(/\n[1-9]\d* passed, 0 failed\n$/);
    expect(status).toBe(0);
  });

  test("fails them with an empty program", () => {
    expect(testWith(name, () => "END").status).toBe(1);
  });
});

test("the sorter fails its 200 boxes without the pusher's rung", () => {
  const { status, tests } = testWith("conveyor-sorter", (program) => program.replace("LD    M3\nOUT   Y001\n", ""));
  expect([status, tests[0]]).toMatchObject([1, { name: "puts 200 boxes in the right bins", passed: false }]);
});
