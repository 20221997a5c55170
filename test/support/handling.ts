import { mm } from "./twins.ts";

export const G = 9.81;

/** A plate of 2 m by 2 m, whose top is 800 mm up and has its middle over the origin. Its friction is 0.4. */
export const TABLE = `plate, at: ${mm(-1000, 0, 800)}, length: 2000 mm, width: 2000 mm`;

/** A source of one part, with the middle of its underside at a place. */
export const partAt = (at, size, more = "", source = "") =>
  `part-source, at: ${mm(...at)}, count: 1, housing: none, ${source} parts: [{ name: p, size: ${mm(...size)}, ${more} }]`;

export const blockAt = (at, size, more = "") => `block, at: ${mm(...at)}, size: ${mm(...size)}, ${more}`;

/** The force of a cylinder on 6 bar as it extends, and what its seals take of that. */
export const pushOf = (bore) => (6 * Math.PI * bore * bore) / 40;
export const sealsOf = (bore) => (0.4 * Math.PI * bore * bore) / 40;

/** A relative move on Y0 and Y4 while M0 is on, with ramps of so many milliseconds to `hertz`. */
export const moveOnM0 = (pulses, hertz, ramp = 100) =>
  `LD M8002 / DMOV K${hertz} D8146 / MOV K${ramp} D8148 / LD M0 / DDRVI K${pulses} K${hertz} Y0 Y4`;

export const PULSES = { "amp.pulse": "Y0", "amp.direction": "Y4" };

/** Every value that a probe takes in so many milliseconds, looked at each millisecond. */
export function valuesOver(bench, name, ms) {
  const values = new Set();
  for (let at = 0; at < ms; at++) values.add(bench.run(1).get(name));
  return [...values];
}
