// biome-ignore-all format: one case to a few lines
/** Each row gives the first devices their values, and expects the last one's. */
const truthTable = (names, rule) =>
  Array.from({ length: 1 << (names.length - 1) }, (_, row) => {
    const inputs = names.slice(0, -1).map((_, at) => (row >> at) & 1);
    return { set: Object.fromEntries(inputs.map((value, at) => [names[at], value])), expect: { [names.at(-1)]: Number(rule(...inputs)) } };
  });

const toggles = (name, times) => Array.from({ length: times }).flatMap(() => [{ set: { [name]: 1 } }, { set: { [name]: 0 } }]);

export default [
  { name: "2-3: LD and LDI", program: "LD M0 / OUT Y0 / LDI M0 / OUT Y1",
    steps: [{ expect: { Y0: 0, Y1: 1 } }, { set: { M0: 1 }, expect: { Y0: 1, Y1: 0 } }] },
  { name: "2-5: of a double coil, the last one reaches the output", program: "LD M1 / OUT Y3 / LD Y3 / OUT Y4 / LD M2 / OUT Y3",
    set: { M1: 1 }, expect: { Y3: 0, Y4: 1 } },
  { name: "2-6: AND and ANI", program: "LD M0 / AND M1 / ANI M2 / OUT Y0", steps: truthTable(["M0", "M1", "M2", "Y0"], (a, b, c) => a && b && !c) },
  { name: "2-6: a rung goes on after a coil", program: "LD M0 / OUT M9 / AND M1 / OUT Y0", steps: truthTable(["M0", "M1", "Y0"], (a, b) => a && b) },
  { name: "2-7: OR and ORI", program: "LD M0 / OR M1 / ORI M2 / OUT Y0", steps: truthTable(["M0", "M1", "M2", "Y0"], (a, b, c) => a || b || !c) },
  { name: "2-8 to 2-10: each edge contact is on for one scan, and has its own memory",
    program: `LDP M0 / INC D0 / LDF M0 / INC D1 / LD M8000 / ANDP M0 / INC D2 / LD M8000 / ANDF M0 / INC D3
              LD M8001 / ORP M0 / INC D4 / LD M8001 / ORF M0 / INC D5`,
    steps: [...toggles("M0", 2), { set: { M0: 1 }, expect: { D0: 3, D1: 2, D2: 3, D3: 2, D4: 3, D5: 2 } }] },
  { name: "an edge contact in series notes the edge even while its rung is off", program: "LD M1 / ANDP M0 / INC D0",
    steps: [{ set: { M0: 1 } }, { set: { M1: 1 }, expect: { D0: 0 } }] },
  { name: "LDP M8000 is a first-scan pulse", program: "LDP M8000 / INC D0 / LDF M8001 / INC D1", expect: { D0: 1, D1: 0 } },
  { name: "4-5: an edge of M2800 works only the first contact after its coil",
    program: "LDP M2800 / SET M10 / LD M0 / OUT M2800 / LDP M2800 / SET M11 / LDP M2800 / SET M12 / LD M2800 / SET M13",
    steps: [{}, { set: { M0: 1 }, expect: { M10: 0, M11: 1, M12: 0, M13: 1 } }] },
  { name: "2-11: ORB", program: "LD M0 / AND M1 / LD M2 / AND M3 / ORB / OUT Y0",
    steps: truthTable(["M0", "M1", "M2", "M3", "Y0"], (a, b, c, d) => (a && b) || (c && d)) },
  { name: "2-12: ANB", program: "LD M0 / OR M1 / LD M2 / OR M3 / ANB / OUT Y0",
    steps: truthTable(["M0", "M1", "M2", "M3", "Y0"], (a, b, c, d) => (a || b) && (c || d)) },
  { name: "2-14: a block can follow a coil", program: "LD M0 / OUT M9 / LD M1 / OR M2 / ANB / OUT Y0",
    steps: truthTable(["M0", "M1", "M2", "Y0"], (a, b, c) => a && (b || c)) },
  { name: "2-13: MPS, MRD and MPP", program: "LD M0 / MPS / AND M1 / OUT Y0 / MRD / AND M2 / OUT Y1 / MPP / OUT Y2",
    steps: [{ set: { M0: 1, M2: 1 }, expect: { Y0: 0, Y1: 1, Y2: 1 } }, { set: { M0: 0, M1: 1 }, expect: { Y0: 0, Y1: 0, Y2: 0 } }] },
  { name: "2-21: INV, and NOP", program: "LD M0 / NOP / AND M1 / INV / OUT Y0", steps: truthTable(["M0", "M1", "Y0"], (a, b) => !(a && b)) },
  { name: "2-17: SET holds, and the later RST wins", program: "LD M0 / SET Y0 / SET S5 / LD M1 / RST Y0 / RST S5",
    steps: [{ set: { M0: 1 } }, { set: { M0: 0 }, expect: { Y0: 1, S5: 1 } }, { set: { M0: 1, M1: 1 }, expect: { Y0: 0, S5: 0 } }] },
  { name: "2-17: RST zeroes registers", program: "LD M8000 / RST D0 / RST V1 / RST Z2", set: { D0: 5, D1: 6, V1: 7, Z2: 8 }, expect: { D0: 0, D1: 6, V1: 0, Z2: 0 } },
  { name: "2-20: PLS and PLF", program: "LD M0 / PLS M1 / PLF M2 / LD M1 / INC D0 / LD M2 / INC D1",
    steps: [...toggles("M0", 1), { set: { M0: 1 }, expect: { D0: 2, D1: 1, M1: 0 } }] },
  { name: "2-15: an MC zone that is off drops coils and timers, and leaves the rest",
    program: "LD M0 / MC N0 M100 / LD M8000 / OUT Y0 / SET Y1 / OUT T200 K100 / OUT T250 K100 / LD M8001 / INV / OUT Y2 / MCR N0 / LD M8000 / OUT Y3",
    steps: [{ set: { M0: 1 }, ms: 255, expect: { M100: 1, Y0: 1, Y2: 1, TN200: 25 } },
            { set: { M0: 0 }, ms: 200, expect: { M100: 0, Y0: 0, Y1: 1, Y2: 0, Y3: 1, TN200: 0, TN250: 2 } }] },
  { name: "2-16: nested zones, and an MCR that closes the deeper ones",
    program: "LD M0 / MC N0 M100 / LD M1 / MC N1 M101 / LD M8000 / OUT Y0 / MCR N0 / LD M8000 / AND Y0 / OUT Y1",
    steps: truthTable(["M0", "M1", "Y1"], (a, b) => a && b) },
  { name: "2-23: nothing after END runs", program: "LD M8000 / OUT Y0 / END / LD M8000 / OUT Y1", expect: { Y0: 1, Y1: 0 }, says: /after END/ },

  { name: "4-15: 100 ms and 10 ms timers, which stop at their preset and reset when dropped", program: "LD M0 / OUT T0 K3 / OUT T200 D0",
    steps: [{ set: { M0: 1, D0: 12 }, ms: 118, expect: { T200: 0, TN200: 11, TN0: 1 } }, { ms: 4, expect: { T200: 1 } }, { ms: 176, expect: { T0: 0 } },
            { ms: 4, expect: { T0: 1 } }, { ms: 500, expect: { TN0: 3, TN200: 12 } }, { set: { M0: 0 }, expect: { T0: 0, TN0: 0, T200: 0 } }] },
  { name: "4-17: retentive timers add up their times until RST", program: "LD M0 / OUT T246 K100 / LD M1 / RST T246",
    steps: [{ set: { M0: 1 }, ms: 60 }, { set: { M0: 0 }, ms: 200, expect: { T246: 0, TN246: [59, 61] } }, { set: { M0: 1 }, ms: 43, expect: { T246: 1 } },
            { set: { M0: 0 }, expect: { T246: 1 } }, { set: { M1: 1 }, expect: { T246: 0, TN246: 0 } }] },
  { name: "4-16: on the FX1S, M8028 makes T32 to T62 count 10 ms, and T63 counts 1 ms", plc: "FX1S",
    program: "LD M8000 / OUT M8028 / OUT T31 K99 / OUT T32 K99 / OUT T63 K999", ms: 255, expect: { TN31: 2, TN32: 25, TN63: [253, 255] } },
  { name: "a timer with preset 0 closes at its second execution", program: "LD M8000 / OUT T0 K0 / LDI T0 / INC D0", expect: { T0: 1, D0: 1 } },
  { name: "4-20: a counter counts rising edges up to its preset", program: "LD M0 / OUT C0 K3 / LD M1 / RST C0",
    steps: [...toggles("M0", 2), { expect: { CN0: 2, C0: 0 } }, ...toggles("M0", 3), { expect: { CN0: 3, C0: 1 } }, { set: { M1: 1 }, expect: { CN0: 0, C0: 0 } }] },
  { name: "a counter does not count while its reset is driven", program: "LD M1 / RST C0 / LD M0 / OUT C0 K1 / LD C0 / SET Y0",
    steps: [{ set: { M1: 1 } }, ...toggles("M0", 2), { expect: { CN0: 0, Y0: 0 } }] },
  { name: "4-21: a 32-bit counter closes going up onto its preset, and opens going down from it", program: "LD M1 / OUT M8200 / LD M0 / OUT C200 K-2",
    steps: [{ set: { M1: 1 } }, ...toggles("M0", 3), { set: { M1: 0 }, expect: { CN200: -3, C200: 0 } }, ...toggles("M0", 1), { expect: { CN200: -2, C200: 1 } },
            ...toggles("M0", 1), { set: { M1: 1 }, expect: { CN200: -1, C200: 1 } }, ...toggles("M0", 2), { expect: { CN200: -3, C200: 0 } }] },
  { name: "4-21: a 32-bit counter is a ring, and takes its preset from a pair", program: "LD M0 / OUT C201 D0",
    set: { CN201: 2147483647, "D0:i32": -2147483648, M0: 1 }, expect: { CN201: -2147483648, C201: 1 } },
];
