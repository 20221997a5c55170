/** What a quality costs. */
export interface Level {
  /** The most pixels of the picture to a pixel of the page. */
  pixelRatio: number;
  /** Along each side of the sun's shadow map. */
  shadowPixels: number;
  /** Bevelled edges, smoother curves and grain. */
  isDetailed: boolean;
  /** Soft shadows and occlusion: their size as a share of the picture's, and their samples for each pixel. */
  shade?: { scale: number; samples: number };
  /** Whether the floor mirrors what stands on it. */
  isGlossy?: boolean;
}

/** From the best down. */
export const LEVELS = {
  High: { pixelRatio: 2, shadowPixels: 2048, isDetailed: true, shade: { scale: 1, samples: 12 }, isGlossy: true },
  Medium: { pixelRatio: 1.25, shadowPixels: 2048, isDetailed: true, shade: { scale: 0.5, samples: 6 } },
  Low: { pixelRatio: 1, shadowPixels: 1024, isDetailed: false },
} satisfies Record<string, Level>;

export type Quality = keyof typeof LEVELS;

export const QUALITIES = Object.keys(LEVELS) as Quality[];
