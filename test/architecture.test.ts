import { readdirSync } from "node:fs";
import { dirname, join } from "pathe";
import { expect, test } from "vitest";
import { inProject, readProject } from "./support/twins.ts";

// The linter forbids cycles of files. These tests hold whole folders to the order of docs/architecture.md.

const PLANTS = ["expression", "physics", "components", "twin", "studies"];

/** These two stand above the folders beside them, and only gather what those export. */
const GATHERERS = ["plants/components/catalogue.ts", "plants/components/kit.ts"];

const groupOf = (file) => (GATHERERS.includes(file) || file.split("/").length === 2 ? file : dirname(file));

const imports = ["engine", "plants", "adapters", "twin-ui"]
  .flatMap((layer) => readdirSync(inProject(layer), { recursive: true }).map((path) => join(layer, path)))
  .filter((file) => /\.tsx?$/.test(file))
  .flatMap((file) =>
    [...readProject(file).matchAll(/(?:from |import\()"(\.[^"]+\.tsx?)"/g)].map(([, path]) => [
      file,
      join(dirname(file), path),
    ]),
  );

test("the folders of plants import only from those below them", () => {
  expect(readdirSync(inProject("plants")).sort()).toEqual([...PLANTS].sort());
  const rank = (file) => (file.startsWith("plants/") ? PLANTS.indexOf(file.split("/")[1]) : -1);
  expect(imports.filter(([from, to]) => rank(from) >= 0 && rank(to) > rank(from))).toEqual([]);
});

test("no folder imports from one that depends on it", () => {
  let edges = imports.map((pair) => pair.map(groupOf)).filter(([from, to]) => from !== to);
  expect(edges.length).toBeGreaterThan(100);
  // An import of a folder that imports nothing is in no cycle. What cannot be taken away so is in one, or leads to one.
  for (let before = -1; before !== edges.length; ) {
    before = edges.length;
    const importers = new Set(edges.map(([from]) => from));
    edges = edges.filter(([, to]) => importers.has(to));
  }
  expect([...new Set(edges.map((pair) => pair.join(" imports ")))]).toEqual([]);
});
