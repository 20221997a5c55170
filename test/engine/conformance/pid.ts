// biome-ignore-all format: one case to a few lines
import { run } from "../../support/cases.ts";

const LOOP = "LD M8000 / PID D0 D1 D100 D2";
/** Sampling time, action, input filter, gain, integral time, derivative gain and derivative time. */
const block = (...parameters) => run("D", 100, parameters);

// The expected values follow the formulas on 5-127. A sample falls every 100 ms.
export default [
  { name: "a proportional loop acts in reverse, and follows a change", program: LOOP,
    steps: [{ set: { D0: 500, D1: 400, ...block(100, 1, 0, 250) }, ms: 350, expect: { D2: 250 } }, { set: { D1: 520 }, ms: 100, expect: { D2: -50 } }] },
  { name: "or forwards", plc: "FX1S", program: LOOP, set: { D0: 500, D1: 400, ...block(100, 0, 0, 250) }, ms: 150, expect: { D2: -250 } },
  { name: "the integral adds Kp x Ts / Ti of the error at each sample", program: LOOP, set: { D0: 100, ...block(100, 1, 0, 200, 10) }, ms: 550, expect: { D2: 200 + 5 * 20 } },
  { name: "the filter takes a step by halves", program: LOOP,
    steps: [{ set: block(100, 0, 50, 100), ms: 50 }, { set: { D1: 800 }, ms: 100, expect: { D2: 400 } }, { ms: 200, expect: { D2: 700 } }] },
  // Td / Ts = 2, so a step of 100 adds 200 for one sample.
  { name: "the derivative acts on the input", program: LOOP,
    steps: [{ set: block(100, 0, 0, 100, 0, 0, 20), ms: 50 }, { set: { D1: 100 }, ms: 100, expect: { D2: 300 } }, { ms: 100, expect: { D2: 100 } }] },
  { name: "5-128: limits hold the output, and do not wind it up", program: LOOP,
    steps: [{ set: { D0: 100, ...block(100, 0x21, 0, 100, 1), D122: 250, D123: -10 }, ms: 1050, expect: { D2: 250 } }, { set: { D1: 150 }, ms: 100, expect: { D2: 250 - 150 - 50 } }] },
  { name: "5-128: alarms show how fast the input and the output change", program: LOOP,
    steps: [{ set: { ...block(100, 6, 0, 200), ...run("D", 120, [50, 50, 150, 150]) }, ms: 50 }, { set: { D1: 60 }, ms: 100, expect: { D124: 1 } }, { set: { D1: -40 }, ms: 100, expect: { D124: 2 + 8 } }, { ms: 100, expect: { D124: 0 } }] },
  ...[[block(0), 6730], [block(100, 0, 100), 6732], [block(100, 0, 0, -1), 6733], [block(100, 0, 0, 1, -1), 6734], [block(100, 0, 0, 1, 0, 201), 6735], [block(100, 0, 0, 1, 0, 0, -1), 6736]].map(([set, code]) =>
    ({ name: `a parameter out of range stops the loop with ${code}`, program: LOOP, set: { ...set, D1: 100 }, ms: 150, expect: { D2: 0, D8067: code }, codes: [code] })),
  { name: "a sampling time within the scan runs on, with 6740", program: `${LOOP} / OUT M8039 / MOV K20 D8039`, set: { D1: 10, ...block(10, 0, 0, 100) }, ms: 100, expect: { D2: 10 }, codes: [6740] },
  { name: "an output past 16 bits is held, with 6747", program: LOOP, set: { D1: 1000, ...block(100, 0, 0, 10000) }, ms: 150, expect: { D2: 32767 }, codes: [6747] },
  // The input waits 2 s and then climbs 100 a second, for an output of 1000. Ziegler and Nichols: Kp = 1.2 x 1000 / (100 x 2), Ti = 2 x 2 s, Td = 2 s / 2.
  { name: "10-26: auto-tuning reads the step response", program: `LD M8000 / OUT T200 K9999 / AND>= T200 K200 / SUB T200 K200 D1 / ${LOOP}`,
    steps: [{ set: { D0: 900, D2: 1000, ...block(1000, 0x10, 0, 100) }, ms: 4500, expect: { D101: 0x10, D2: 1000 } }, { ms: 1600, expect: { D101: 1, D103: [590, 610], D104: 40, D106: [99, 101] } }] },
  { name: "10-26: auto-tuning needs 150 to the set point", program: LOOP, set: { D0: 149, D2: 1000, ...block(1000, 0x10, 0, 100) }, expect: { D101: 0 }, codes: [6750] },
];
