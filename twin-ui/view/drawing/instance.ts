import { Color } from "three";
import type { Pose, Vector } from "../../../plants/physics/geometry/space.ts";

/** Where each value is among the numbers of one thing that is drawn. Lengths are in millimetres, in the world. */
export const Field = {
  at: 0,
  bevel: 3,
  rotation: 4,
  size: 8,
  taper: 11,
  colour: 12,
  opacity: 15,
  /** In these four a label has its rectangle in the lettering. */
  shine: 16,
  pattern: 17,
  glow: 18,
  /** How far its surface has run. */
  travel: 19,
} as const;

export const STRIDE = 20;

/** What the shader paints on a surface. */
export const PATTERNS = ["plain", "profile", "mesh", "beam", "belt", "cardboard", "wood", "stone"] as const;

export type Pattern = (typeof PATTERNS)[number];

/** The bands of a belt repeat after so many millimetres. */
export const BAND_PITCH = 150;

export interface Look {
  colour: string;
  shine?: number;
  opacity?: number;
  pattern?: Pattern;
  bevel?: number;
  taper?: number;
}

const WIDEST_BEVEL = 6;

const colours = new Map<string, number[]>();

/** Red, green and blue as amounts of light. */
export function linear(colour: string): number[] {
  const known = colours.get(colour) ?? new Color(colour).toArray();
  colours.set(colour, known);
  return known;
}

export function bevelFor([x, y, z]: Vector): number {
  const least = Math.min(x, y, z);
  return Math.min(WIDEST_BEVEL, 0.3 * least, 0.8 + 0.045 * least);
}

export function writeLook(data: Float32Array, start: number, look: Look): void {
  data.set(linear(look.colour), start + Field.colour);
  data[start + Field.opacity] = look.opacity ?? 1;
  data[start + Field.shine] = look.shine ?? 0;
  data[start + Field.pattern] = PATTERNS.indexOf(look.pattern ?? "plain");
  data[start + Field.bevel] = look.bevel ?? 0;
  data[start + Field.taper] = look.taper ?? 1;
}

export function writePlace(data: Float32Array, start: number, { at, rotation }: Pose, size: Vector): void {
  data.set(at, start + Field.at);
  data.set(rotation, start + Field.rotation);
  data.set(size, start + Field.size);
}
