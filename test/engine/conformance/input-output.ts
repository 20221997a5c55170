// biome-ignore-all format: one case to a few lines
/** 5,000 turns of an empty loop take 26 ms on the FX2N. */
const LONG_LOOP = "FOR K5000 / NEXT";

export default [
  { name: "6-9: an input passes its 10 ms filter", program: "LD X0 / OUT Y0", steps: [{}, { set: { X0: 1 }, ms: 10, expect: { X0: 0 } }, { ms: 1.1, expect: { X0: 1, Y0: 1 } }] },
  { name: "6-9: a shorter signal is never seen", program: "LD X0 / SET Y0", steps: [{}, { set: { X0: 1 }, ms: 9.9 }, { set: { X0: 0 }, ms: 30, expect: { Y0: 0 } }] },
  { name: "6-9: D8020 sets the filter of X000 to X017", program: "LD M8000 / MOV K1 D8020", steps: [{}, { set: { X17: 1, X20: 1 }, ms: 2.1, expect: { X17: 1, X20: 0 } }] },
  { name: "6-9: on the FX1N, of X000 to X007", plc: "FX1N", program: "LD M8000 / MOV K0 D8020", steps: [{}, { set: { X7: 1, X10: 1 }, ms: 1.1, expect: { X7: 1, X10: 0 } }] },
  { name: "5-69: REFF sets the filter while it is driven", program: "LD M0 / REFF K1",
    steps: [{ set: { M0: 1 } }, { set: { X0: 1 }, ms: 2.3, expect: { X0: 1 } }, { set: { M0: 0 } }, { set: { X1: 1 }, ms: 9, expect: { X1: 0 } }] },
  { name: "7-13, 5-68: inputs are latched ahead of the scan, unless REF reads them again",
    program: `LD M8003 / CJ P63 / ${LONG_LOOP} / LD X0 / SET Y0 / LD M8000 / REF X0 K8 / LD X0 / SET Y1 / LD X10 / SET Y2`,
    steps: [{ ms: 1 }, { set: { X0: 1, X10: 1 }, ms: 40, expect: { Y0: 0, Y1: 1, Y2: 0 } }] },
  { name: "6-7: the run and first-scan relays, and the type", plc: "FX1N", program: "LD M8002 / INC D0 / LDI M8003 / INC D1", expect: { M8000: 1, M8001: 0, D0: 1, D1: 1, D8001: 26100, D8000: 200 } },
  { name: "6-8: the clock relays", program: "LDP M8011 / INC D0 / LDP M8012 / INC D1 / LDP M8013 / INC D2 / LDP M8014 / INC D3", ms: 60_000, expect: { D0: 6000, D1: 600, D2: 60, D3: 1 } },
  { name: "10-4: constant scan", program: "LD M8000 / OUT M8039 / MOV K20 D8039 / INC D0", ms: 999, expect: { D0: 50, D8010: 200 } },
  { name: "6-10: M8031 clears what is not latched", program: "LD M8002 / OUT M8031", set: { M499: 1, M500: 1, D199: 1, D200: 1, CN99: 1, CN100: 1 },
    expect: { M499: 0, M500: 1, D199: 0, D200: 1, CN99: 0, CN100: 1 } },
  { name: "6-10: M8032 clears what is", plc: "FX1N", program: "LD M8002 / OUT M8032", set: { M383: 1, M384: 1, D127: 1, D128: 1, S0: 1 },
    expect: { M383: 1, M384: 0, D127: 1, D128: 0, S0: 0 } },
];
