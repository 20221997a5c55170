import { refuse } from "../../engine/simulation/diagnostic.ts";
import { quote } from "../../engine/simulation/wording.ts";
import { parseDuration } from "../../plants/expression/units.ts";
import { BEFORE_START, type Entry } from "../../plants/twin/history/actions.ts";
import type { Twin } from "../../plants/twin/twin.ts";
import { option } from "./console.ts";

function parseStimulus(twin: Twin, text: string): Entry {
  const [, written, value, time] = /^([^=@]+)=([^=@]+)(?:@([^=@]+))?$/.exec(text) ?? [];
  if (!written)
    refuse(`${quote(text)} cannot be read. Write a setting such as D0=250, X0=1@100ms or start.pressed=1@2s.`);
  const name = written.trim();
  twin.setter([{ name, value, source: {} }]);
  return { time: (time && parseDuration(time)) || BEFORE_START, action: { type: "set", name, value } };
}

/** What `--set` asks for. */
export function stimuliOf(twin: Twin, texts: readonly string[] = []): Entry[] {
  return texts.map((text) => option("--set", () => parseStimulus(twin, text)));
}
