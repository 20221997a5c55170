import { fromCallback } from "xstate";
import type { Bundle } from "../../adapters/files/bundle.ts";
import { errorAt } from "../../engine/simulation/diagnostic.ts";
import type { Command, FromWorker, ToWorker } from "../worker/protocol.ts";

export async function fetchJson<T>(path: string): Promise<T> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  return response.json();
}

export const SERVER_GONE =
  "The twin's files could not be fetched. Check that fxtwin open is still running, and reload.";

/** The worker that owns one twin, as an actor: commands go in, and its messages come out as events. */
export const twinLink = fromCallback<Command, { index: number }>(({ input, sendBack, receive }) => {
  const worker = new Worker(new URL("../worker/twin.worker.ts", import.meta.url), { type: "module" });
  const post = (message: ToWorker): void => worker.postMessage(message);
  const fail = (): void => sendBack({ type: "failed", diagnostics: [errorAt({}, SERVER_GONE)] } satisfies FromWorker);
  let request = 0;
  worker.onerror = fail;
  worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
    sendBack(data);
    request = requestAnimationFrame(() => post({ type: "frame" }));
  };
  receive(post);
  fetchJson<Bundle>(`twins/${input.index}.json`).then((bundle) => post({ type: "load", bundle }), fail);
  return () => {
    cancelAnimationFrame(request);
    worker.terminate();
  };
});
