import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { editing } from "./building.ts";
import { start, workers } from "./command.ts";
import { contacts, startWithContacts } from "./contacts.ts";
import { drawing } from "./drawing.ts";
import { examples, instructions, pulses } from "./engine.ts";
import { memory, workbench } from "./memory.ts";
import { parts } from "./parts.ts";
import { flaws, mutation, search } from "./search.ts";

const BENCHMARKS = {
  instructions,
  pulses,
  examples,
  parts,
  contacts,
  start,
  startWithContacts,
  workers,
  search,
  memory,
  workbench,
  editing,
  drawing,
};
/** These take many minutes, and run only by name. */
const LONG = { flaws, mutation };
const [, script, ...names] = process.argv;

// Each gets a process of its own, so that none runs on code that was optimised for another.
if (names.length === 1) await { ...BENCHMARKS, ...LONG }[names[0]]();
else {
  console.log(`Node.js ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}\n`);
  for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS))
    process.exitCode ||= spawnSync(process.execPath, [...process.execArgv, script, name], { stdio: "inherit" }).status;
}
