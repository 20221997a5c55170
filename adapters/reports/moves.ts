import type { Move } from "../../plants/components/moves/move.ts";
import { brief, tidyJson } from "./numbers.ts";

/** A move that has not settled has no settling time. */
export function moveAsJson(move: Move): object {
  return tidyJson(move.settled ? move : { ...move, settlingTime: null });
}

const travel = (value: number, { unit }: Move): string => `${Number(value.toFixed(4))} ${unit}`;

/** A cell is undefined where a drive has no such measure. */
const COLUMNS: Record<string, (move: Move) => string | undefined> = {
  Move: ({ drive, number }) => `${drive} ${number}`,
  Step: ({ step }) => String(step ?? "-"),
  Start: ({ start }) => `${start.toFixed(3)} s`,
  Commanded: ({ commandedPulses }) => String(commandedPulses),
  Received: ({ receivedPulses }) => String(receivedPulses),
  Time: ({ moveTime }) => `${brief(moveTime)} ms`,
  Settling: ({ settled, settlingTime }) => (settled ? `${settlingTime.toFixed(1)} ms` : "not settled"),
  Overshoot: (move) => travel(move.overshoot, move),
  Following: (move) => travel(move.followingError, move),
  Peak: ({ peakTorque }) => `${peakTorque.toFixed(0)} %`,
  RMS: ({ rmsTorque }) => `${rmsTorque.toFixed(0)} %`,
  Margin: ({ torqueMargin }) => torqueMargin?.toFixed(0).concat(" %"),
  Lost: ({ lostSteps }) => lostSteps?.toString(),
  "Final error": (move) => travel(move.finalError, move),
};

/** The titles, and then a row for each move. */
export function moveTable(moves: readonly Move[]): string[][] {
  if (moves.length === 0) return [["No drive received a pulse."]];
  const used = Object.entries(COLUMNS).filter(([, cell]) => moves.some((move) => cell(move) !== undefined));
  return [used.map(([title]) => title), ...moves.map((move) => used.map(([, cell]) => cell(move) ?? "-"))];
}
