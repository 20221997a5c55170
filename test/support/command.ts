import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { inProject, readProject } from "./twins.ts";

const BIN = inProject(JSON.parse(readProject("package.json")).bin.fxtwin);

/** Runs the built command. */
export function fxtwin(args, cwd = inProject("")) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    cwd,
    encoding: "utf8",
    timeout: 100_000,
  });
  return { status, stdout, stderr };
}

/** A folder with these files, for the length of the test. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "fxtwin-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts `fxtwin open` for the length of the test, and returns its address. */
export async function openWorkbench(...files) {
  const server = spawn(process.execPath, [BIN, "open", ...files, "--port", "0", "--no-browser"]);
  onTestFinished(() => void server.kill());
  let errors = "";
  server.stderr.on("data", (text) => {
    errors += text;
  });
  const [first] = await Promise.race([once(server.stdout, "data"), once(server, "close")]);
  if (typeof first === "number") throw new Error(`fxtwin open ended: ${errors}`);
  return String(first).trim();
}
