import { Piscina } from "piscina";
import { type Answer, type JobHandler, type JobSetup, resultOf, type WorkerPool } from "./job-setup.ts";

const LARGEST_BATCH = 32;

export function thisThread(handler: JobHandler): WorkerPool {
  return {
    async run(jobs, done) {
      for (const [at, job] of jobs.entries()) done(at, await handler.work(job as never));
    },
    close: async () => undefined,
  };
}

export function threads(setup: JobSetup, count: number): WorkerPool {
  const pool = new Piscina({
    // The build puts it beside this module.
    filename: new URL(/* @vite-ignore */ "./thread.js", import.meta.url).href,
    workerData: setup,
    minThreads: count,
    maxThreads: count,
  });
  return {
    async run(jobs, done) {
      // A thread waits for this one between two tasks, so jobs go in batches. Those get smaller, so that all threads end together.
      const batches: Promise<void>[] = [];
      for (let next = 0; next < jobs.length; ) {
        const first = next;
        next += Math.min(LARGEST_BATCH, Math.ceil((jobs.length - first) / count / 4));
        const tell = (answers: Answer[]): void => {
          for (const [at, answer] of answers.entries()) done(first + at, resultOf(answer));
        };
        batches.push(pool.run(jobs.slice(first, next)).then(tell));
      }
      await Promise.all(batches);
    },
    close: () => pool.destroy(),
  };
}
