import type { Finish } from "./solid.ts";

export const Finishes = {
  aluminium: { colour: "#c3c9d0", shine: 0.45 },
  steel: { colour: "#dfe4e9", shine: 0.8 },
  frame: { colour: "#56667a", shine: 0.2 },
  black: { colour: "#22262b", shine: 0.25 },
  motor: { colour: "#24578f", shine: 0.3 },
  moving: { colour: "#f08a1c", shine: 0.25 },
  belt: { colour: "#2f6b4f" },
  enclosure: { colour: "#d9dbd6", shine: 0.1 },
  plate: { colour: "#f4f5f2" },
  board: { colour: "#1d6b3c", shine: 0.2 },
  screen: { colour: "#bcd3c0" },
  glass: { colour: "#c9dce8", shine: 0.3, opacity: 0.25 },
  led: { colour: "#f59a18" },
  sensor: { colour: "#e8c222", shine: 0.2 },
} satisfies Record<string, Finish>;

export const COLOURS = {
  green: "#1fa94d",
  red: "#dc2f2f",
  yellow: "#f2c516",
  amber: "#f59a18",
  blue: "#2b74d9",
  white: "#eef1f4",
  black: "#2a2e33",
  grey: "#8a939d",
  brown: "#c0935c",
} as const;

export type ColourName = keyof typeof COLOURS;
