// biome-ignore-all format: one case to a few lines
const counting = (pointer, register = 0) => `${pointer} / LD M8000 / INC D${register} / IRET`;
const GATED = "LD M0 / CJ P0 / DI / LD M8000 / CJ P1 / P0 / EI / P1 / FEND";
/** A routine of about 5 ms, which notes whether D1 was counted while it ran. */
const slowRoutine = (first) => `EI / FEND / I001 / ${first} / FOR K200 / LD M8000 / INC D9 / NEXT / LD M8000 / MOV D1 D0 / IRET / ${counting("I101", 1)}`;

export default [
  { name: "4-12: an input interrupts on the edge that its pointer names", plc: "FX1S", program: `EI / FEND / ${counting("I001")} / ${counting("I100", 1)}`,
    steps: [{}, { set: { X0: 1, X1: 1 }, expect: { D0: 1, D1: 0 } }, { set: { X0: 0, X1: 0 }, expect: { D0: 1, D1: 1 } }] },
  { name: "5-10: a request waits for EI", program: `${GATED} / ${counting("I001")}`, steps: [{}, { pulses: { X0: 1 }, expect: { D0: 0 } }, { set: { M0: 1 }, expect: { D0: 1 } }] },
  { name: "5-11: M8050 masks X0 alone", program: `EI / FEND / ${counting("I001")} / ${counting("I101", 1)}`,
    steps: [{ set: { M8050: 1 } }, { pulses: { X0: 2, X1: 2 }, expect: { D0: 0, D1: 2 } }, { set: { M8050: 0 }, expect: { D0: 0 } }] },
  { name: "4-13: timer interrupts keep their pace through a long scan", program: `LD M8000 / OUT M8039 / MOV K150 D8039 / EI / FEND / ${counting("I610")} / ${counting("I799", 1)} / ${counting("I820", 2)}`,
    set: { M8058: 1 }, ms: 1055, expect: { D0: 105, D1: 10, D2: 0 } },
  { name: "4-13: DHSCS raises a counter interrupt, unless M8059 is on", program: `EI / LD M8000 / OUT C235 K0 / DHSCS K2 C235 I010 / DHSCS K4 C235 I020 / FEND / ${counting("I010")} / ${counting("I020", 1)}`,
    steps: [{}, { pulses: { X0: 3 }, expect: { D0: 1 } }, { set: { M8059: 1 } }, { pulses: { X0: 1 }, expect: { CN235: 4, D1: 0 } }] },
  { name: "5-11: a routine is not interrupted", program: slowRoutine("NOP"), steps: [{}, { set: { X0: 1 }, ms: 1 }, { set: { X1: 1 }, ms: 20, expect: { D0: 0, D1: 1 } }] },
  { name: "5-11: unless it has an EI of its own", program: slowRoutine("EI"), steps: [{}, { set: { X0: 1 }, ms: 1 }, { set: { X1: 1 }, ms: 20, expect: { D0: 1, D1: 1 } }] },
  { name: "5-11: of two at once the lower pointer goes first", program: "EI / FEND / I101 / LD M8000 / MOV K1 D0 / IRET / I001 / LD M8000 / MOV K2 D0 / IRET", steps: [{}, { set: { X1: 1, X0: 1 }, expect: { D0: 1 } }] },
  // By chapter 7 a turn takes 30.72 µs, and the timer fires 10 ms into the scan.
  { name: "an interrupt comes in mid-scan, and the rung that it broke goes on unharmed", scans: 1, expect: { D0: 1000, D1: [320, 326], D2: 0 },
    program: "EI / FOR K1000 / LD M8000 / MPS / INC D0 / MPP / AND M8001 / INC D2 / NEXT / FEND / I610 / LD= D1 K0 / MOV D0 D1 / LD M8001 / OUT M0 / IRET" },
  { name: "5-11: a pulse shorter than a scan is caught until it is reset", program: "EI / LD M8000 / OUT M8039 / MOV K50 D8039 / LD M8173 / OUT Y0 / LD X3 / SET Y1 / LD M0 / RST M8173",
    steps: [{}, { pulses: { X3: 1 }, ms: 60, expect: { Y0: 1, Y1: 0 } }, { set: { M0: 1 }, ms: 110, expect: { Y0: 0 } }] },
  { name: "a routine that never returns trips the watchdog", program: "EI / FEND / I610 / P0 / LD M8000 / CJ P0 / IRET", ms: 220, expect: { D8061: 6105 }, codes: [6105] },
];
