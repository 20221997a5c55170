import type { Range } from "../models/families.ts";
import { bitAddress, type Memory } from "./memory.ts";

/** 4-9: the states that serve as fault flags. */
export const ANNUNCIATORS: Range = [900, 999];

export function lowestAnnunciator({ bits }: Memory): number | undefined {
  for (let number = ANNUNCIATORS[0]; number <= ANNUNCIATORS[1]; number++) {
    if (bits[bitAddress({ type: "S", number })]) return number;
  }
  return undefined;
}
