import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fingerprintOf, type JobSetup, type WorkerPool } from "./job-setup.ts";

const JOURNAL_VERSION = 1;

function entriesIn(path: string, heading: string): [string, unknown][] {
  try {
    const [first, ...lines] = readFileSync(path, "utf8").split("\n");
    // What follows the last line end was cut off in mid-write.
    return first === heading ? lines.slice(0, -1).map((line) => JSON.parse(line)) : [];
  } catch {
    return [];
  }
}

/**
 * Keeps each result in a file as it comes, and does no job that the file has already. A file of other inputs, or of another
 * fxtwin, is begun anew. If it cannot be written, the work goes on without it.
 */
export class Journal {
  private readonly known: Map<string, unknown>;
  private writable = true;

  constructor(
    private readonly path: string,
    setup: JobSetup,
    private readonly warn: (message: string) => void,
  ) {
    const heading = JSON.stringify({ version: JOURNAL_VERSION, inputs: fingerprintOf(setup) });
    this.known = new Map(entriesIn(path, heading));
    this.write(() =>
      writeFileSync(path, [heading, ...[...this.known].map((entry) => JSON.stringify(entry)), ""].join("\n")),
    );
  }

  get resumed(): number {
    return this.known.size;
  }

  around(workerPool: WorkerPool): WorkerPool {
    return {
      close: () => workerPool.close(),
      run: (jobs, done) => {
        const keys = jobs.map((job) => JSON.stringify(job));
        const open = [...keys.keys()].filter((at) => !this.known.has(keys[at]));
        for (const [at, key] of keys.entries()) if (this.known.has(key)) done(at, this.known.get(key));
        return workerPool.run(
          open.map((at) => jobs[at]),
          (at, result) => {
            this.write(() => appendFileSync(this.path, `${JSON.stringify([keys[open[at]], result])}\n`));
            done(open[at], result);
          },
        );
      },
    };
  }

  discard(): void {
    this.write(() => rmSync(this.path, { force: true }));
  }

  private write(action: () => void): void {
    try {
      if (this.writable) action();
    } catch (error) {
      this.writable = false;
      this.warn(
        `${this.path} cannot be written (${(error as NodeJS.ErrnoException).code}), so this campaign could not be resumed after an interruption. Start it in a folder that you can write to.`,
      );
    }
  }
}
