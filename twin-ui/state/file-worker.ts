import { type Remote, wrap } from "comlink";
import type { FileWorker } from "../worker/file.worker.ts";

/** A worker of its own, for work that may be long. Ending it breaks that work off. */
export function openFileWorker(): { fileWorker: Remote<FileWorker>; end(): void } {
  const worker = new Worker(new URL("../worker/file.worker.ts", import.meta.url), { type: "module" });
  return { fileWorker: wrap<FileWorker>(worker), end: () => worker.terminate() };
}

let shared: Remote<FileWorker> | undefined;

/** The one for short work. It is started when it is first needed. */
export function fileWorker(): Remote<FileWorker> {
  shared ??= openFileWorker().fileWorker;
  return shared;
}
