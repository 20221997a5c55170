import { type Form, type Forms, formsOf } from "./definition.ts";

/** An instruction of the manual that can be read and listed, but not run. */
export interface UnsupportedInstruction {
  mnemonic: string;
  fnc: number;
  forms: readonly Form[];
  /** Its length, where the number of its operands does not give it. */
  steps?: number;
}

// biome-ignore format: a table
const ROWS: [fnc: number, mnemonic: string, forms: Forms, steps?: number][] = [
  [3, "IRET", ""], [4, "EI", ""], [5, "DI", ""],
  [30, "ROR", "D P"], [31, "ROL", "D P"], [32, "RCR", "D P"], [33, "RCL", "D P"], [34, "SFTR", "P"], [35, "SFTL", "P"],
  [36, "WSFR", "P"], [37, "WSFL", "P"], [38, "SFWR", "P"], [39, "SFRD", "P"],
  [41, "DECO", "P"], [42, "ENCO", "P"], [43, "SUM", "D P"], [44, "BON", "D P"], [45, "MEAN", "D P"], [46, "ANS", ""],
  [47, "ANR", "P"], [48, "SQR", "D P"], [49, "FLT", "D P"],
  [52, "MTR", ""], [53, "HSCS", "D only"], [54, "HSCR", "D only"], [55, "HSZ", "D only"], [56, "SPD", ""],
  [58, "PWM", ""], [59, "PLSR", "D"],
  [60, "IST", ""], [61, "SER", "D P"], [62, "ABSD", "D"], [63, "INCD", ""], [64, "TTMR", ""], [65, "STMR", ""],
  [66, "ALT", "P"], [67, "RAMP", ""], [68, "ROTC", ""], [69, "SORT", ""],
  [70, "TKY", "D"], [71, "HKY", "D"], [72, "DSW", ""], [73, "SEGD", "P"], [74, "SEGL", ""], [75, "ARWS", ""],
  [76, "ASC", "", 11], [77, "PR", ""], [78, "FROM", "D P"], [79, "TO", "D P"],
  [80, "RS", ""], [81, "PRUN", "D P"], [82, "ASCI", "P"], [83, "HEX", "P"], [84, "CCD", "P"], [85, "VRRD", "P"],
  [86, "VRSC", "P"], [88, "PID", ""],
  [110, "ECMP", "D only P"], [111, "EZCP", "D only P"], [118, "EBCD", "D only P"], [119, "EBIN", "D only P"],
  [120, "EADD", "D only P"], [121, "ESUB", "D only P"], [122, "EMUL", "D only P"], [123, "EDIV", "D only P"],
  [127, "ESQR", "D only P"], [129, "INT", "D P"], [130, "SIN", "D only P"], [131, "COS", "D only P"],
  [132, "TAN", "D only P"], [147, "SWAP", "D P"], [155, "ABS", "D only"],
  [160, "TCMP", "P"], [161, "TZCP", "P"], [162, "TADD", "P"], [163, "TSUB", "P"], [166, "TRD", "P"], [167, "TWR", "P"],
  [169, "HOUR", "D"], [170, "GRY", "D P"], [171, "GBIN", "D P"], [176, "RD3A", "P"], [177, "WR3A", "P"],
  [180, "EXTR", "D P"],
];

export const UNSUPPORTED: readonly UnsupportedInstruction[] = ROWS.map(([fnc, mnemonic, forms, steps]) => ({
  fnc,
  mnemonic,
  forms: formsOf(mnemonic, forms),
  steps,
}));
