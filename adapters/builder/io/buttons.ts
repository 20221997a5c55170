import { refuse } from "../../../engine/simulation/diagnostic.ts";
import type { Editor } from "../edit.ts";
import { withClosedFirstTest } from "./first-texts.ts";
import { placeholdersOf } from "./placeholders.ts";
import { editing, type Rewiring } from "./rewiring.ts";

/** What a placeholder switch can be turned into. */
export const BUTTONS = {
  push: { title: "Push button", entry: { type: "push-button" } },
  stop: { title: "Stop button, normally closed", entry: { type: "push-button", colour: "red", normally: "closed" } },
  emergency: { title: "Emergency stop", entry: { type: "emergency-stop" } },
} as const;

export type Button = keyof typeof BUTTONS;

/** Its name, its label and its wire stay. */
export function makeButton(rewiring: Rewiring, name: string, button: Button): void {
  const { sketch, texts, twin } = rewiring;
  if (placeholdersOf(sketch).get(name)?.kind !== "switch") refuse(`${name} is no longer a placeholder. Use its form.`);
  rewiring.change({ path: ["components", name, "start"] });
  const { entry } = BUTTONS[button];
  for (const [key, value] of Object.entries(entry)) rewiring.change({ path: ["components", name, key], value });
  if (button !== "push") Object.assign(texts, withClosedFirstTest(texts, twin.entry, name));
}

export function makingButton(name: string, button: Button): Editor {
  return editing((rewiring) => makeButton(rewiring, name, button));
}
