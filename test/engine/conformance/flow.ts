// biome-ignore-all format: one case to a few lines
const nestedCalls = (depth) =>
  `LD M8002 / CALL P1 / FEND / ${Array.from({ length: depth }, (_, at) => `P${at + 1} / LD M8000 / INC D0${at + 1 < depth ? ` / CALL P${at + 2}` : ""} / SRET`).join(" / ")}`;

export default [
  { name: "5-5, 5-6: CJ leaves the coils and timers that it skips as they are", program: "LD M0 / CJ P1 / LD M1 / OUT Y0 / OUT T200 K99 / P1",
    steps: [{ set: { M1: 1 }, ms: 55 }, { set: { M0: 1, M1: 0 }, ms: 300, expect: { Y0: 1, TN200: 5 } }, { set: { M0: 0, M1: 1 }, ms: 20, expect: { TN200: 7 } }] },
  { name: "4-18: T192 runs on while its coil is skipped", program: "LD M0 / CJ P1 / LD M8000 / OUT T192 K3 / OUT T0 K3 / P1",
    steps: [{}, { set: { M0: 1 }, ms: 300, expect: { T192: 1, T0: 0 } }] },
  { name: "CJ P63 goes to END, and CJP jumps once", program: "LD M8000 / CJP P1 / LD M8002 / INC D0 / P1 / LD M8000 / CJ P63 / LD M8000 / INC D1", expect: { D0: 0, D1: 0 } },
  { name: "4-35: a pointer can be indexed", program: "LD M8000 / CJ P0Z / P1 / LD M8000 / SET Y1 / P2 / LD M8000 / SET Y2", set: { Z0: 2 }, expect: { Y1: 0, Y2: 1 } },
  { name: "a jump without a label is an operation error", program: "LD M8000 / CJ P5 / OUT Y0", expect: { Y0: 1, M8067: 1, D8067: 6701, D8069: 1 }, codes: [6701] },
  { name: "5-7: CALL returns into its rung", program: "LD M8000 / MPS / CALLP P0 / OUT Y0 / MPP / OUT Y1 / FEND / P0 / LD M8000 / INC D0 / LD M8001 / OUT Y2 / SRET",
    expect: { D0: 1, Y0: 1, Y1: 1 } },
  { name: "5-7: subroutines nest five deep", program: nestedCalls(5), expect: { D0: 5, M8067: 0 } },
  { name: "5-7: and no deeper", program: nestedCalls(6), expect: { D0: 5, D8067: 6702 }, codes: [6702] },
  { name: "5-12: FEND ends the scan", program: "LD M8000 / OUT Y0 / FEND / LD M8000 / OUT Y1", expect: { Y0: 1, Y1: 0 } },
  { name: "5-14: loops multiply, and run once for a count below 1",
    program: "LD M8000 / RST D0 / RST D1 / FOR K4 / FOR D5 / LD M8000 / INC D0 / NEXT / NEXT / FOR K-3 / LD M8000 / INC D1 / NEXT", set: { D5: 6 }, expect: { D0: 24, D1: 1 } },
  { name: "5-15: a jump over an inner loop leaves the outer one whole",
    program: "LD M8000 / RST D0 / FOR K3 / FOR K9 / LD M8000 / INC D0 / CJ P1 / NEXT / P1 / NEXT", expect: { D0: 3 } },
  { name: "5-13: an endless jump trips the watchdog, and the outputs go off", program: "LD M8000 / OUT Y0 / P0 / LD M0 / CJ P0",
    steps: [{ expect: { Y0: 1 } }, { set: { M0: 1 }, ms: 199, expect: { M8061: 0 } }, { ms: 3, expect: { Y0: 0, M8000: 0, M8061: 1, D8061: 6105, M8004: 1 } }], codes: [6105] },
  // 30,000 turns of WDT, INC and NEXT take 1.5 s.
  { name: "5-13: WDT lets a long scan finish", program: "LD M8002 / INV / CJ P63 / FOR K30000 / LD M8000 / WDT / INC D0 / NEXT", ms: 1600, expect: { D0: 30000, M8061: 0 } },
  // 20,000 turns of INC and NEXT take 0.48 s.
  { name: "5-13: so does a longer D8000", program: "LD M8003 / CJ P63 / LD M8000 / MOV K600 D8000 / FOR K20000 / LD M8000 / INC D0 / NEXT", ms: 600, expect: { D0: 20000, M8061: 0 } },
];
