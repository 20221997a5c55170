import { floatFromBits, hexDigits } from "../../engine/arithmetic/codes.ts";
import type { DeviceType } from "../../engine/models/families.ts";
import { formatOperand, type IndexRegister, type Operand } from "../../engine/operands/operand.ts";
import { MOST_INSTRUCTIONS, type Statement } from "../../engine/program/listing.ts";
import { type Diagnostic, refuse, warningAt } from "../../engine/simulation/diagnostic.ts";
import { APPLIED, BASIC, COMPARISON, CONNECTIONS, DEVICES, LABEL, RELATIONS } from "./opcodes.ts";

const FIRST_TEXT = 0x80;
const FIRST_OPERAND = 0x90;
const PULSE_FORM = 0x02;
const Type = { k16: 0xe8, k32: 0xe9, h16: 0xea, h32: 0xeb, float: 0xec, string: 0xee } as const;
const Prefix = { z: 0xf0, digits: 0xf1, bitOfWord: 0xf2, v: 0xf4 } as const;

interface Prefixes {
  index?: IndexRegister;
  digits?: number;
  /** Text to follow an operand that these CPUs cannot run. */
  suffix?: string;
}

/** How a code without a known meaning is listed. */
function unknown(payload: Uint8Array): string {
  return `?${[...payload].map((byte) => hexDigits(byte, 2)).join("")}`;
}

function mnemonicOf(payload: Uint8Array): string | undefined {
  const [code, , subCode, extra] = payload;
  if (payload.length === 0) return "NOP";
  if (code === LABEL) return "";
  if (code === COMPARISON) {
    const connection = CONNECTIONS[extra];
    const count = RELATIONS.length;
    return connection && subCode < 2 * count
      ? `${connection}${subCode < count ? "" : "D"}${RELATIONS[subCode % count]}`
      : undefined;
  }
  const applied = APPLIED[code]?.[subCode];
  if (!applied) return BASIC[code];
  return extra === PULSE_FORM ? `${applied}P` : extra === undefined ? applied : undefined;
}

/** Values are stored low byte first, in as few bytes as they need. */
function storedValue(payload: Uint8Array): number {
  return payload.subarray(1).reduceRight((value, byte) => value * 256 + byte, 0);
}

function plainOperand(payload: Uint8Array, { index, digits }: Prefixes): Operand {
  const [type] = payload;
  const value = storedValue(payload);
  const indexed = index ? { index } : {};
  const device = DEVICES[type];
  if (type === Type.string) return { kind: "text", text: new TextDecoder("latin1").decode(payload.subarray(1)) };
  if (payload.length > (type === Type.k16 || type === Type.h16 ? 3 : 5))
    return { kind: "foreign", text: unknown(payload) };
  if (type === Type.k16) return { kind: "constant", radix: "K", value: (value << 16) >> 16, ...indexed };
  if (type === Type.k32) return { kind: "constant", radix: "K", value: value | 0, ...indexed };
  if (type === Type.h16 || type === Type.h32) return { kind: "constant", radix: "H", value, ...indexed };
  if (type === Type.float) return { kind: "foreign", text: `E${Number(floatFromBits(value).toPrecision(7))}` };
  if (device === "R") return { kind: "foreign", text: `R${value}${index ? index.type + index.number : ""}` };
  if (!device) return { kind: "foreign", text: unknown(payload) };
  return {
    kind: "device",
    type: device as DeviceType,
    number: value,
    ...(digits === undefined ? {} : { digits }),
    ...indexed,
  };
}

function withPrefix(prefixes: Prefixes, payload: Uint8Array): Prefixes {
  const [type] = payload;
  const number = storedValue(payload);
  if ((type === Prefix.z || type === Prefix.v) && number < 8)
    return { ...prefixes, index: { type: type === Prefix.z ? "Z" : "V", number } };
  if (type === Prefix.digits) return { ...prefixes, digits: number };
  return {
    ...prefixes,
    suffix: type === Prefix.bitOfWord ? `.${number.toString(16).toUpperCase()}` : unknown(payload),
  };
}

/**
 * Decodes the token stream of GX Works2 up to END. A token is its length, its payload and its length again.
 * An instruction carries its own width in steps, so numbering goes on past a code that is not known.
 */
export function decodeTokens(bytes: Uint8Array, file: string): { statements: Statement[]; warnings: Diagnostic[] } {
  const statements: Statement[] = [];
  const warnings: Diagnostic[] = [];
  let step = 0;
  let prefixes: Prefixes = {};
  for (let at = 0; at < bytes.length; at += bytes[at]) {
    const length = bytes[at];
    const payload = bytes.subarray(at + 1, at + length - 1);
    const code = payload[0] ?? 0;
    const current = statements.at(-1);
    if (
      length < 2 ||
      bytes[at + length - 1] !== length ||
      (code >= FIRST_OPERAND && !current) ||
      statements.length > MOST_INSTRUCTIONS
    )
      break;
    if (code >= Prefix.z) prefixes = withPrefix(prefixes, payload);
    else if (code >= FIRST_OPERAND) {
      const operand = plainOperand(payload, prefixes);
      current?.operands.push(
        prefixes.suffix ? { kind: "foreign", text: formatOperand(operand) + prefixes.suffix } : operand,
      );
      prefixes = {};
    } else if (code < FIRST_TEXT) {
      const mnemonic = mnemonicOf(payload) ?? unknown(payload);
      if (mnemonic.startsWith("?")) {
        warnings.push(
          warningAt({ file, step }, `The instruction code ${mnemonic} is not known. Look up this step in GX Works2.`),
        );
      }
      statements.push({ step, mnemonic, operands: [] });
      if (mnemonic === "END") return { statements, warnings };
      step += payload[1] ?? 1;
    }
  }
  return refuse("The program breaks off before its END. Open the project in GX Works2, rebuild it and save it again.", {
    file,
    step,
  });
}
