import type { Redis } from "ioredis";
import { refuse } from "../../engine/simulation/diagnostic.ts";

// What the two ends of the queue share. BullMQ hands out the jobs, and gives those of a dead worker to another. An assignment and
// its answers are plain keys, which expire unless whoever waits for them keeps them alive.

export const QUEUE = "fxtwin";
export const LIFE_SECONDS = 60;
const RETRY_MILLISECONDS = 500;

export interface QueuedJob {
  setup: string;
  number: number;
  job: unknown;
}

export const setupKey = (id: string): string => `fxtwin:assignment:${id}`;
export const answersKey = (id: string): string => `fxtwin:answers:${id}`;

/** Refuses a server that is not there. One that goes away later is waited for. */
export async function connect(address: string): Promise<{ redis: Redis; bullmq: typeof import("bullmq") }> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol))
    refuse("--redis: this is not the address of a Redis server. Write an address such as redis://127.0.0.1:6379.");
  const [bullmq, { Redis }] = await Promise.all([import("bullmq"), import("ioredis")]).catch(() =>
    refuse("--redis needs two packages that are not installed. Run npm install bullmq ioredis."),
  );
  let reached = false;
  let cause = "no answer";
  const redis = new Redis(address, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => (reached ? RETRY_MILLISECONDS : null),
  });
  redis.on("error", (error: NodeJS.ErrnoException) => {
    cause = error.code ?? error.message;
  });
  await redis
    .connect()
    .then(() => redis.ping())
    .catch(() => {
      redis.disconnect();
      refuse(`--redis: ${url.host} cannot be used (${cause}). Start a Redis server there, and check its password.`);
    });
  reached = true;
  return { redis, bullmq };
}
