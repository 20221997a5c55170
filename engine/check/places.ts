import type { Instruction } from "../program/program.ts";

/** How a message points at another instruction. */
export function placeOf({ step, source: { line } }: Instruction): string {
  return `step ${step}${line === undefined ? "" : ` (line ${line})`}`;
}

/** Whether two instructions stand in the blocks of different states, and so take turns by design. */
export function inDifferentStates({ surroundings: a }: Instruction, { surroundings: b }: Instruction): boolean {
  return (
    a.states.length > 0 &&
    b.states.length > 0 &&
    !a.states.some((state) => b.states.some(({ number }) => number === state.number))
  );
}

/** Each item that clashes with an earlier one of the same key, with the first such one. */
export function clashes<T>(
  items: T[],
  keyOf: (item: T) => string | number,
  clash: (earlier: T, later: T) => boolean = () => true,
): [earlier: T, later: T][] {
  const seen = new Map<string | number, T[]>();
  return items.flatMap((item): [T, T][] => {
    const earlier = seen.get(keyOf(item)) ?? [];
    const first = earlier.find((other) => clash(other, item));
    earlier.push(item);
    seen.set(keyOf(item), earlier);
    return first ? [[first, item]] : [];
  });
}
