import { lines } from "./twins.ts";

/**
 * A servo axis that stands 15 mm from its reverse hard stop, and behind its dog. M0 homes it at 50 mm/s, so it never finds the dog.
 * With `start` beyond 60 mm it does. M1 comes on at home.
 */
export function homingFiles(version, start = 15) {
  return {
    "m.twin.yaml": `version: ${version}
plc: { model: FX1N, program: p.il }
components:
  amp: { type: servo-amplifier, drives: slide, pulsesPerRevolution: 1000 }
  slide: { type: linear-axis, lead: 5 mm, start: ${start} mm }
  dog: { type: proximity-sensor, on: slide, from: 40 mm, to: 60 mm }
wiring: { X3: dog.output, amp.pulse: Y0, amp.direction: Y4 }`,
    "p.il": lines("LD M0 / ANI M1 / ZRN K10000 K4000 X3 Y0 / LD M8029 / SET M1"),
  };
}

/** A version-2 twin whose cylinder begins inside two blocks. */
export const OVERLAPPING = {
  "m.twin.yaml": `version: 2
plc: { model: FX1N, program: p.il }
components:
  ram: { type: cylinder, at: [0 mm, 0 mm, 500 mm] }
  a: { type: block, at: [0 mm, 0 mm, 450 mm], size: [100 mm, 100 mm, 100 mm] }
  b: { type: block, at: [0 mm, 0 mm, 450 mm], size: [90 mm, 90 mm, 90 mm] }
wiring: { ram.solenoid: Y0 }`,
  "p.il": lines("LD M0 / OUT Y0"),
};
