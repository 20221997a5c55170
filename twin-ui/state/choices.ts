import { create } from "zustand";
import type { Diagnostic } from "../../engine/simulation/diagnostic.ts";
import { SECOND } from "../../engine/simulation/time.ts";
import type { Layout } from "../worker/layout.ts";
import type { News, ScopeSetup, Setup } from "../worker/protocol.ts";
import { run } from "./run.ts";

export const TABS = ["Ladder", "Steps", "Text", "Tests", "Tuning"] as const;

/** What the user has picked, apart from the files. */
interface Choices extends Omit<Setup, "scope"> {
  scope: ScopeSetup;
  scopeShown: boolean;
  /** Whether Build has the window. */
  building: boolean;
  tab: (typeof TABS)[number];
  /** The PLC whose program is shown. */
  plc: number;
  /** The instruction that the ladder is to bring into view, and the device that it marks. */
  target?: { position: number };
  device?: string;
  /** The file of the text editor, and a line to go to. */
  text?: { path: string; line?: number };
  why?: Extract<News, { type: "cause" }>;
  /** What the latest upgrade said to look at, until the user closes it. */
  upgradeNotes: Diagnostic[];
}

// biome-ignore format: a list
const FRESH: Choices = {
  watched: [], stopRungs: [], stopConditions: [], scope: { channels: [], span: 5 * SECOND, trigger: "" }, scopeShown: true,
  tab: "Ladder", plc: 0, selected: undefined, view: undefined, target: undefined, device: undefined, text: undefined, why: undefined,
  upgradeNotes: [], building: false,
};

export const useChoices = create<Choices>(() => FRESH);

export const choose = (changes: Partial<Choices>): void => useChoices.setState(changes);

export function toggled<T>(list: readonly T[], item: T): T[] {
  const others = list.filter((each) => JSON.stringify(each) !== JSON.stringify(item));
  return others.length < list.length ? others : [...list, item];
}

export function watch(name: string): void {
  choose({ watched: [...new Set([...useChoices.getState().watched, name])] });
}

export function changeScope(changes: Partial<ScopeSetup>): void {
  choose({ scope: { ...useChoices.getState().scope, ...changes }, scopeShown: true });
}

export function addChannel(name: string): void {
  changeScope({ channels: [...new Set([...useChoices.getState().scope.channels, name])] });
}

export function showInLadder(plc: number, position: number, device = useChoices.getState().device): void {
  choose({ building: false, tab: "Ladder", plc, target: { position }, device });
}

let wantsFirstChoices = true;

export function forgetChoices(): void {
  choose(FRESH);
  wantsFirstChoices = true;
}

/** The scope can be set while the twin is still loading, and keeps that. */
function firstChoices({ components, outputs }: Layout, { scope }: Choices): Partial<Choices> {
  const watched = components.flatMap(({ name, members }) =>
    members.flatMap((member) => (member.prominent ? `${name}.${member.name}` : [])),
  );
  const channels = [...outputs.slice(0, 3).map(({ name }) => name), ...watched.slice(-2)];
  return { watched, scope: { ...scope, channels: [...new Set([...channels, ...scope.channels])] } };
}

useChoices.subscribe(({ watched, selected, view, stopRungs, stopConditions, scope, scopeShown }) => {
  const setup = { watched, selected, view, stopRungs, stopConditions, scope: scopeShown ? scope : undefined };
  if (JSON.stringify(setup) !== JSON.stringify(run.getSnapshot().context.setup)) run.send({ type: "setup", setup });
});

run.subscribe(({ context: { layout } }) => {
  if (!layout || !wantsFirstChoices) return;
  wantsFirstChoices = false;
  choose(firstChoices(layout, useChoices.getState()));
});

run.on("cause", (why) => choose({ why }));
