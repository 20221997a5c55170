import { closeSync, openSync, writeFileSync } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { join } from "pathe";
import { refuse } from "../../engine/simulation/diagnostic.ts";
import { LARGEST_FILE, type ReadFile } from "../files/files.ts";

const FLUSH_AT = 1 << 16;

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

export const readFromDisk: ReadFile = async (path) => {
  const info = await stat(path).catch(unreadable(path));
  if (!info.isFile()) refuse(`${path} is ${info.isDirectory() ? "a folder" : "not a file"}. Name a file.`);
  if (info.size > LARGEST_FILE)
    refuse(`${path} is larger than 32 MB, which no FX project is. Check that it is the right file.`);
  return readFile(path).catch(unreadable(path));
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

/** A report on its way to disk. It is opened ahead of the run, so that a bad path costs no waiting. */
export class OutputFile {
  private readonly descriptor: number;
  private pending = "";

  constructor(private readonly path: string) {
    // Taking a forgotten argument's place, a program or a twin would be overwritten.
    if (/\.(gxw|il|ya?ml)$/i.test(path))
      refuse(`${path} is named like a program or a twin. Give the report a name of its own.`);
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

  private flush(): void {
    this.attempt(() => writeFileSync(this.descriptor, this.pending));
    this.pending = "";
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      return refuse(
        `${this.path} cannot be written (${codeOf(error)}). Check that its folder exists, and that no program has it open.`,
      );
    }
  }
}
