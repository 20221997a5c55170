import { MILLISECOND, type Nanoseconds } from "../simulation/time.ts";

export const STATIONS = 8;

/** A station's part in a link. Station 0 is the master. On a parallel link, pattern 1 is the fast mode. */
export interface Role {
  kind: "parallel" | "network";
  station: number;
  slaves: number;
  pattern: number;
  /** An FX1S, which has fewer devices. */
  small: boolean;
}

/** The M and the D that a station sends, each from its first to just past its last. */
export interface Area {
  bits: [start: number, end: number];
  words: [start: number, end: number];
}

const run = (start: number, count: number): [number, number] => [start, start + count];

export function areaOf({ kind, station, small }: Role, { pattern }: Role): Area {
  if (kind === "network")
    return { bits: run(1000 + 64 * station, 32 * pattern), words: run(10 * station, pattern === 2 ? 8 : 4) };
  const [firstBit, bits, firstWord] = small ? [400, 50, 230] : [800, 100, 490];
  return {
    bits: run(firstBit + bits * station, pattern ? 0 : bits),
    words: run(firstWord + 10 * station, pattern ? 2 : 10),
  };
}

/** Milliseconds for two to eight stations, by pattern. */
const NETWORK_CYCLES = [
  [18, 26, 33, 41, 49, 57, 65],
  [22, 32, 42, 52, 62, 72, 82],
  [34, 50, 66, 83, 99, 115, 131],
];

export function cycleOf({ kind, slaves, pattern }: Role): Nanoseconds {
  return (kind === "network" ? NETWORK_CYCLES[pattern][slaves - 1] : pattern ? 20 : 70) * MILLISECOND;
}

/** Whether a station can take part in the link of a master. */
export function follows(station: Role, master: Role): boolean {
  if (station.kind !== master.kind || station.station > master.slaves) return false;
  if (station.kind === "network") return master.pattern === 0 || !station.small;
  return station.pattern === master.pattern && station.small === master.small;
}
