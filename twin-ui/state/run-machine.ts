import { assign, sendTo, setup } from "xstate";
import type { Diagnostic } from "../../engine/simulation/diagnostic.ts";
import type { Command, Frame, FromWorker, Layout } from "../worker/protocol.ts";
import { twinLink } from "./twin-link.ts";

interface RunContext {
  /** Which of the served twins is open. */
  index: number;
  speed: number;
  layout?: Layout;
  frame?: Frame;
  errors: Diagnostic[];
}

type RunEvent =
  | FromWorker
  /** Opens a twin from its files as they are now, at time 0. */
  | { type: "open"; index: number }
  | { type: "run" }
  | { type: "pause" }
  | { type: "speed"; speed: number }
  | { type: "command"; command: Command };

/** The workbench's run state. Each opening has a worker of its own, so nothing of one run reaches the next. */
export const runMachine = setup({
  types: { context: {} as RunContext, events: {} as RunEvent },
  actors: { twinLink },
  actions: {
    pace: sendTo("twin", ({ context }): Command => ({ type: "pace", speed: context.speed })),
    halt: sendTo("twin", { type: "pace", speed: 0 } satisfies Command),
  },
}).createMachine({
  id: "workbench",
  context: { index: 0, speed: 1, errors: [] },
  initial: "open",
  on: {
    open: {
      target: ".open",
      actions: assign(({ event }) => ({ index: event.index, layout: undefined, frame: undefined, errors: [] })),
    },
    speed: { actions: assign(({ event }) => ({ speed: event.speed })) },
  },
  states: {
    open: {
      invoke: { id: "twin", src: "twinLink", input: ({ context }) => ({ index: context.index }) },
      initial: "loading",
      on: {
        frame: { actions: assign(({ event }) => ({ frame: event.frame })) },
        command: { actions: sendTo("twin", ({ event }) => event.command) },
        failed: {
          target: "failed",
          actions: assign(({ event }) => ({ errors: event.diagnostics, layout: undefined, frame: undefined })),
        },
      },
      states: {
        loading: {
          on: {
            loaded: {
              target: "running",
              actions: assign(({ event }) => ({ layout: event.layout, frame: event.frame })),
            },
          },
        },
        running: {
          entry: "pace",
          on: { pause: "paused", speed: { actions: [assign(({ event }) => ({ speed: event.speed })), "pace"] } },
        },
        paused: { entry: "halt", on: { run: "running" } },
      },
    },
    failed: {},
  },
});
