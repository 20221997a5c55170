/** What a quality costs. */
export interface Level {
  /** The most pixels of the picture to a pixel of the page. */
  pixelRatio: number;
  /** Along each side of the sun's shadow map. */
  shadowPixels: number;
  /** Bevelled edges, smoother curves, grain, soft shadows and occlusion. */
  isDetailed: boolean;
  /** For each pixel of the soft shadows and of the occlusion. */
  samples: number;
  /** Whether the floor mirrors what stands on it. */
  isGlossy: boolean;
}

/** From the best down. */
export const LEVELS = {
  High: { pixelRatio: 2, shadowPixels: 2048, isDetailed: true, samples: 10, isGlossy: true },
  Medium: { pixelRatio: 1, shadowPixels: 2048, isDetailed: true, samples: 4, isGlossy: false },
  Low: { pixelRatio: 1, shadowPixels: 1024, isDetailed: false, samples: 0, isGlossy: false },
} satisfies Record<string, Level>;

export type Quality = keyof typeof LEVELS;

export const QUALITIES = Object.keys(LEVELS) as Quality[];
