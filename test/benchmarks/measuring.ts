import { fileURLToPath } from "node:url";
import { disk } from "../../adapters/disk/disk.ts";
import { filesFrom } from "../../adapters/files/files.ts";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { Twin } from "../../plants/twin/twin.ts";

export const SECOND = 1e9;
const ROUNDS = 5;

/** The bundle lies as deep in the project as this file does. */
export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const exampleSpec = (name) => loadTwinSpec(disk, inProject(`examples/${name}`));

export function specOf(program, model, body = "") {
  const texts = {
    "p.il": program.replaceAll(" / ", "\n"),
    "m.twin.yaml": `version: 1\nplc: { model: ${model}, program: p.il }\n${body}`,
  };
  return loadTwinSpec(
    filesFrom(Object.entries(texts).map(([path, text]) => [path, () => Buffer.from(text)])),
    "m.twin.yaml",
  );
}

export const twinOf = async (...given) => Twin.create(await specOf(...given));

export function secondsOf(action) {
  const start = performance.now();
  action();
  return (performance.now() - start) / 1000;
}

/** The least of several rounds, taken in turn so that a busy spell of the machine hits all alike. Each gives a cost. */
export async function leastOf(contenders, rounds = ROUNDS) {
  const least = contenders.map(() => Infinity);
  for (let round = 0; round < rounds; round++)
    for (const [at, each] of contenders.entries()) least[at] = Math.min(least[at], await each());
  return least;
}

const figure = (value) => String(Number(value.toPrecision(3)));

/** `goal` is such as ["<=", 1.2], for the first over the second. */
export function report(name, [own, baseline], unit, against, goal) {
  const ratio = own / baseline;
  const verdict =
    goal && `, goal ${goal.join(" ")}: ${(goal[0] === "<=" ? ratio <= goal[1] : ratio >= goal[1]) ? "met" : "MISSED"}`;
  console.log(
    `${name}\n    ${figure(own)} ${unit}, against ${figure(baseline)} for ${against}. Ratio ${figure(ratio)}${verdict ?? ""}`,
  );
}
