/** Values in a run of devices: `run("D", 10, [1, 2])` is `{ D10: 1, D11: 2 }`. X and Y are numbered in octal. */
export function run(type, first, values, format = "") {
  const [radix, pitch] = ["XY".includes(type) ? 8 : 10, format.endsWith("32") ? 2 : 1];
  return Object.fromEntries(
    values.map((value, at) => [`${type}${(first + pitch * at).toString(radix)}${format}`, value]),
  );
}

/** The same for bits that are written as "1001", the lowest device first. */
export const bits = (type, first, pattern) => run(type, first, [...pattern].map(Number));

/** Executes instructions in the first scan alone. */
export const once = (instructions) => `LD M8002 / ${instructions}`;
