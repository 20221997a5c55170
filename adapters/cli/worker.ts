import { serveQueue } from "../jobs/queue-worker.ts";
import { Exit, type ExitStatus, say } from "./console.ts";
import { threadCount } from "./worker-pool.ts";

export async function worker({
  redis,
  workers,
  allowCode = false,
}: {
  redis: string;
  workers?: string;
  allowCode?: boolean;
}): Promise<ExitStatus> {
  await serveQueue(redis, { threads: threadCount(workers), allowCode, say });
  say("Waiting for work. Ctrl+C stops it.");
  return Exit.fine;
}
