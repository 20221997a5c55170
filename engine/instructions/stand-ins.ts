import type { Width } from "../operands/rules.ts";
import { named } from "../operands/rules.ts";
import { CONNECTIONS } from "./contacts.ts";
import { basic, type InstructionDefinition, isParallel, type Role, type Spelling } from "./definition.ts";

// What stands in a program for an instruction that is not run. No family has one of these.

/** The FX3's further instructions. Those of the first list also have a 32-bit form, and those of the last have no other. */
const FX3_ONLY = {
  both: `WSUM SORT2 HTOS STOH BK+ BK- BKCMP= BKCMP> BKCMP< BKCMP<> BKCMP<= BKCMP>= STR VAL LIMIT BAND ZONE SCL SCL2 DABIN
    BINDA`,
  narrow: `RS2 ZPUSH ZPOP WTOB BTOW UNI DIS COMRD RND DUTY CRC $+ $MOV LEN RIGHT LEFT MIDR MIDW INSTR FDEL FINS POP SFR SFL
    IVCK IVDR IVRD IVWR IVBWR IVMC ADPRW RBFM WBFM LOADR SAVER INITR LOGR RWER INITER FLCRT FLDEL FLWR FLRD FLCMD FLSTRD`,
  wide: "ESTR EVAL EXP LOGE LOG10 ENEG ASIN ACOS ATAN RAD DEG TBL HCMOV HSCT SPD",
};

const WIDTHS = new Map(
  Object.entries(FX3_ONLY).flatMap(([forms, names]) =>
    names
      .split(/\s+/)
      .flatMap((name): [string, Width][] => [
        ...(forms === "wide" ? [] : [[name, 16] as [string, Width]]),
        ...(forms === "narrow" ? [] : [[`D${name}`, 32] as [string, Width]]),
      ]),
  ),
);

/** A code of a project file that is not known is listed as ? and its bytes, of which the second is its steps. */
const UNKNOWN_CODE = /^\?([\dA-F]{2})([\dA-F]{2})?[\dA-F]*$/;
const FIRST_APPLIED_GROUP = 0x48;

function standIn(
  mnemonic: string,
  role: Role,
  steps: InstructionDefinition["steps"],
  text = "",
): InstructionDefinition {
  return basic({
    mnemonic,
    role,
    steps,
    summary: "This step is not run",
    families: [],
    operands: (given) => given.map((_, at) => named(`operand ${at + 1}`, [])),
    timing: { FX1: [[0]] },
    compile: () => text,
  });
}

export function isStandIn({ families }: InstructionDefinition): boolean {
  return families.length === 0;
}

/** An instruction that can be listed and not run: one of the FX3's further ones, or an unknown code. */
export function unsupportedSpelling(mnemonic: string): Spelling | undefined {
  const [, group, steps = "1"] = UNKNOWN_CODE.exec(mnemonic) ?? [];
  const width = group ? 16 : (WIDTHS.get(mnemonic) ?? WIDTHS.get(mnemonic.replace(/P$/, "")));
  if (!width) return undefined;
  const role = !group || Number.parseInt(group, 16) >= FIRST_APPLIED_GROUP ? "coil" : "none";
  const instruction = standIn(mnemonic, role, ({ length }) =>
    group ? Number.parseInt(steps, 16) : 1 + (length * width) / 8,
  );
  return { instruction, form: { mnemonic, width, pulse: false } };
}

/** Without these the rungs around them would run at other times than the program means. */
const STRUCTURAL = ["STL", "MC", "MCR", "FOR"];

/** What takes the place of a skipped instruction, if it can be skipped. A contact is open, and anything else does nothing. */
export function skipped({ mnemonic, role }: InstructionDefinition): InstructionDefinition | undefined {
  if (role === "none" || STRUCTURAL.includes(mnemonic)) return undefined;
  const connection = role === "load" ? "LD" : isParallel(mnemonic) ? "OR" : "AND";
  const isContact = role === "load" || role === "contact";
  return standIn("skipped", role, () => 1, isContact ? CONNECTIONS[connection].connect("0") : "");
}
