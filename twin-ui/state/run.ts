import { useSelector } from "@xstate/react";
import { createActor, type SnapshotFrom } from "xstate";
import type { Nanoseconds } from "../../engine/simulation/time.ts";
import type { Action } from "../../plants/twin/history/actions.ts";
import type { Command, Frame } from "../worker/protocol.ts";
import { runMachine } from "./run-machine.ts";

export const run = createActor(runMachine).start();

type Snapshot = SnapshotFrom<typeof runMachine>;

const sameContent = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

export function useRun<T>(pick: (snapshot: Snapshot) => T): T {
  return useSelector(run, pick);
}

/** A small part of the latest frame. The caller renders again only when that part has changed. */
export function useFramePart<T>(pick: (frame: Frame) => T): T | undefined {
  return useSelector(run, ({ context }) => context.frame && pick(context.frame), sameContent);
}

export const isPaused = (snapshot: Snapshot): boolean => snapshot.matches({ open: { ready: "paused" } });

export const isRunning = (snapshot: Snapshot): boolean => snapshot.matches({ open: { ready: "running" } });

export function command(asked: Command): void {
  run.send({ type: "command", command: asked });
}

export function act(action: Action): void {
  command({ type: "act", action });
}

/** For what leaves the twin standing. */
export function pauseFor(asked: Command): void {
  run.send({ type: "pause" });
  command(asked);
}

export function seek(time: Nanoseconds): void {
  pauseFor({ type: "seek", time });
}
