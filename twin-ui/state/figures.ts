/** A number as a display has it: whole, or to four figures and at most three decimals. */
export function figures(value: number): string {
  if (Number.isInteger(value) || Math.abs(value) >= 1000)
    return String(Number(value.toFixed(Math.abs(value) < 1e6 ? 1 : 0)));
  return String(Number(Number(value.toPrecision(4)).toFixed(3)));
}
