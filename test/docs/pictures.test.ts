import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { GROUPS } from "../../adapters/builder/placing/groups.ts";
import { CATALOGUE } from "../../plants/components/catalogue.ts";
import { inProject } from "../support/twins.ts";

// `node scripts/pictures.js` makes these files.

const FOLDER = inProject("docs/pictures/components");
const names = [...CATALOGUE.map(({ type }) => type), ...GROUPS.map(({ id }) => `group-${id}`)];

test("each type of component and each group has a small picture of its own, and no picture is left over", () => {
  const files = names.map((name) => `${name}.webp`);
  expect(readdirSync(FOLDER).sort()).toEqual(files.sort());
  const pictures = files.map((file) => readFileSync(`${FOLDER}/${file}`, "latin1"));
  expect(files.filter((_, at) => !/^RIFF.{4}WEBP/s.test(pictures[at]) || pictures[at].length > 15_000)).toEqual([]);
  expect(new Set(pictures).size).toBe(files.length);
});
