import { closeSync, lstatSync, openSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { mkdir, readdir, readFile, stat, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { join, normalize } from "pathe";
import { refuse } from "../../engine/simulation/diagnostic.ts";
import { type Files, LARGEST_FILE } from "../files/files.ts";
import { decodeText } from "../files/text.ts";
import { tableOf } from "../gx/csv.ts";

const FLUSH_AT = 1 << 16;

// This module runs from dist/cli, and in the source tree it lies just as deep.
export const packagePath = (path: string): string =>
  normalize(fileURLToPath(new URL(`../../${path}`, import.meta.url)));

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? "an unknown error";
}

function unreadable(path: string): (error: unknown) => never {
  return (error) => {
    const missing = ["ENOENT", "ENOTDIR"].includes(codeOf(error));
    refuse(
      missing
        ? `${path} does not exist. Check its name and its folder.`
        : `${path} cannot be read (${codeOf(error)}). Check its permissions.`,
    );
  };
}

export const disk: Files = {
  async read(path) {
    const info = await stat(path).catch(unreadable(path));
    if (!info.isFile()) refuse(`${path} is ${info.isDirectory() ? "a folder" : "not a file"}. Name a file.`);
    if (info.size > LARGEST_FILE)
      refuse(`${path} is larger than 32 MB, which is too large for an FX project. Check that it is the right file.`);
    return readFile(path).catch(unreadable(path));
  },
  async list(folder) {
    const entries = await readdir(folder, { withFileTypes: true }).catch(() => undefined);
    return entries?.map((entry) => entry.name + (entry.isDirectory() ? "/" : "")).sort();
  },
};

/** The path itself if it is a file, else the files below it whose names match, in order. */
export async function findFiles(path: string, pattern: RegExp): Promise<string[]> {
  if (!(await stat(path).catch(unreadable(path))).isDirectory()) return [path];
  const entries = await readdir(path, { withFileTypes: true }).catch(unreadable(path));
  const found: string[] = [];
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    if (entry.isDirectory()) found.push(...(await findFiles(join(path, entry.name), pattern)));
    else if (pattern.test(entry.name)) found.push(join(path, entry.name));
  }
  return found;
}

function unwritable(path: string, error: unknown): never {
  return refuse(
    `${path} cannot be written (${codeOf(error)}). Check that its folder exists, and that no program has it open.`,
  );
}

/** Writes new files into a folder, or none of them if one is there already. */
export async function createFiles(folder: string, contents: Record<string, string>): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error) =>
    refuse(`The folder ${folder} cannot be created (${codeOf(error)}). Name another folder.`),
  );
  const taken = Object.keys(contents).find((path) => lstatSync(path, { throwIfNoEntry: false }));
  if (taken) refuse(`${taken} already exists, so nothing was written. Name another folder, or move that file away.`);
  for (const [path, text] of Object.entries(contents))
    await writeFile(path, text, { flag: "wx" }).catch((error) => unwritable(path, error));
}

/** Whether a file is one of GX Works2's CSV exports, which its name does not show. */
function isExport(path: string): boolean {
  const info = statSync(path, { throwIfNoEntry: false });
  if (!info?.isFile() || info.size > LARGEST_FILE) return false;
  const kind = tableOf(decodeText(readFileSync(path).subarray(0, FLUSH_AT)).text)?.kind;
  return kind === "list" || kind === "comments";
}

/** A report on its way to disk. It is opened ahead of the run, so that a bad path costs no waiting. */
export class OutputFile {
  private readonly descriptor: number;
  private pending = "";

  constructor(private readonly path: string) {
    // Taking a forgotten argument's place, a program or a twin would be overwritten.
    if (/\.(gxw|wpg|wcd|wpa|gpj|zip|il|ya?ml)$/i.test(path))
      refuse(`${path} is named like a program or a twin. Use a different name for the report.`);
    if (this.attempt(() => isExport(path)))
      refuse(`${path} contains a program or its comments. Use a different name for the report.`);
    this.descriptor = this.attempt(() => openSync(path, "w"));
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= FLUSH_AT) this.flush();
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }

  flush(): void {
    this.attempt(() => writeFileSync(this.descriptor, this.pending));
    this.pending = "";
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      return unwritable(this.path, error);
    }
  }
}
