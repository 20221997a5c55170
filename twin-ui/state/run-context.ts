import { createActorContext } from "@xstate/react";
import { useCallback } from "react";
import type { Command, Frame } from "../worker/protocol.ts";
import { runMachine } from "./run-machine.ts";

export const Run = createActorContext(runMachine);

const sameContent = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** A small part of the latest frame. The caller renders again only when that part has changed. */
export function useFramePart<T>(pick: (frame: Frame) => T): T | undefined {
  return Run.useSelector(({ context }) => context.frame && pick(context.frame), sameContent);
}

export function useCommand(): (command: Command) => void {
  const actor = Run.useActorRef();
  return useCallback((command) => actor.send({ type: "command", command }), [actor]);
}
