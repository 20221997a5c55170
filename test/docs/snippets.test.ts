import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, fxtwin } from "../support/command.ts";
import { inProject, readProject } from "../support/twins.ts";

const PAGES = [
  "README.md",
  ...readdirSync(inProject("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const snippet = (page, language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "s").exec(readProject(page))[1];
const commandsOf = (page) => [...readProject(page).matchAll(/^npx fxtwin (.*)$/gm)].map(([, words]) => words);

test.each(PAGES.flatMap(commandsOf))("fxtwin %s", (words) => {
  expect(fxtwin(words.split(" ")).status).toBe(0);
});

test("run prints what the page shows", () => {
  expect(fxtwin(commandsOf("docs/commands.md")[0].split(" ")).stdout).toBe(snippet("docs/commands.md", "json"));
});

test("the program, the twin and the test of the pages work together", () => {
  const folder = folderWith({
    "feeder.il": snippet("docs/programs.md", "il"),
    "feeder.twin.yaml": snippet("docs/twin-files.md", "yaml"),
    "feeder.test.yaml": snippet("docs/test-files.md", "yaml"),
  });
  expect(fxtwin(["test", "."], folder)).toMatchObject({ status: 0, stdout: expect.stringMatching(/1 passed/) });
});

test("the press of the pages stalls as they say", () => {
  const folder = folderWith({ "press.twin.yaml": snippet("docs/contacts.md", "yaml"), "press.il": "LDI X0\nOUT Y2" });
  const [command, ...printed] = snippet("docs/contacts.md", "console").split("\n");
  const { stdout, stderr } = fxtwin(command.split(" ").slice(3), folder);
  expect(stderr + stdout).toBe(printed.join("\n"));
});

test("the tuning of the pages finds what they say", () => {
  const block = (at) => [...readProject("docs/tuning.md").matchAll(/```\w+\n(.*?)```/gs)][at][1];
  const folder = folderWith({ "indexer.twin.yaml": block(0), "indexer.il": block(1), "indexer.tune.yaml": block(3) });
  const { status, stdout } = fxtwin(["tune", "indexer.tune.yaml"], folder);
  expect(status).toBe(0);
  expect(stdout).toContain(block(4));
  const run = /`fxtwin (run indexer.*?)`/.exec(readProject("docs/tuning.md"))[1];
  expect(fxtwin(run.split(" "), folder).stdout).toContain(block(2));
});

test("the rehearsal of the pages passes", () => {
  const files = Object.fromEntries(
    ["il", "twin.yaml"].map((ending) => [
      `guarded-cell.${ending}`,
      readProject(`examples/guarded-cell/guarded-cell.${ending}`),
    ]),
  );
  const folder = folderWith({ ...files, "cell.rehearsal.yaml": snippet("docs/rehearsal.md", "yaml") });
  const [, words, printed] = /^\$ npx fxtwin (.*)\n((?:.*\n)*)\.\.\./m.exec(snippet("docs/rehearsal.md", "console"));
  expect(fxtwin(words.split(" "), folder)).toMatchObject({ status: 0, stdout: expect.stringContaining(printed) });
});

test("the tutorial's test fails, and then passes", () => {
  const page = readProject("docs/tutorial.md");
  const [machine, tests] = [...page.matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => text);
  const commands = [...page.matchAll(/^\$ npx fxtwin (.*)\n((?:[^$`].*\n)*)/gm)];
  // A format is told by its content, so a list can stand in for the project.
  const folder = folderWith({ "gate.gxw": snippet("docs/tutorial.md", "il") });
  const next = () => {
    const [, words, printed] = commands.shift();
    const result = fxtwin(words.split(" "), folder);
    expect(result.stdout.replaceAll("\\", "/")).toBe(printed);
    return result;
  };
  const change = (name, edit) => writeFileSync(join(folder, name), edit(readFileSync(join(folder, name), "utf8")));
  expect([next().status, next().status]).toEqual([0, 0]);
  change("gate/gate.twin.yaml", (text) => text.replace(/^components:.*/ms, machine));
  expect(next().stdout).toMatch(/0 errors, 0 warnings/);
  change("gate/gate.test.yaml", () => tests);
  expect(next()).toMatchObject({ status: 1, stdout: expect.stringMatching(/forward hard stop/) });
  change("gate/gate.twin.yaml", (text) => text.replace(/motor1: .*/, /`(motor1: .*?)`/.exec(page)[1]));
  expect([next().status, commands]).toEqual([0, []]);
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const broken = [...readProject(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(inProject(target))) return true;
    const headings = () =>
      [...readProject(target).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    return anchor !== undefined && !headings().includes(anchor);
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
