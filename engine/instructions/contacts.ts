import { type Device, deviceName, isSpecial } from "../devices/device.ts";
import { asDevice, type Operand } from "../operands/operand.ts";
import { bit } from "../operands/rules.ts";
import { basic, type Emitter, type InstructionDefinition, type Role } from "./definition.ts";

export type Connection = "LD" | "AND" | "OR";

export const CONNECTIONS: Record<Connection, { role: Role; words: string; connect(value: string): string }> = {
  LD: {
    role: "load",
    words: "Opens a block with",
    connect: (value) => `blocks = blocks << 1 | result; result = ${value};`,
  },
  AND: { role: "contact", words: "Puts in series", connect: (value) => `result &= ${value};` },
  OR: { role: "contact", words: "Puts in parallel", connect: (value) => `result |= ${value};` },
};

const CONTACT = [bit("S", ["X", "Y", "M", "S", "T", "C"], { noIndex: true })];
const FIRST_TWO_STEP_RELAY = 1536;
const FIRST_SINGLE_EDGE_RELAY = 2800;

/** M1536 to M3071 do not fit into the instruction's own step. */
export function isHighRelay(operand: Operand | undefined): boolean {
  return (
    operand?.kind === "device" && operand.type === "M" && operand.number >= FIRST_TWO_STEP_RELAY && !isSpecial(operand)
  );
}

function level(mnemonic: string, connection: Connection, page: string, inverse: boolean): InstructionDefinition {
  const { role, words, connect } = CONNECTIONS[connection];
  return basic({
    mnemonic,
    page,
    role,
    summary: `${words} a normally ${inverse ? "closed" : "open"} contact`,
    operands: CONTACT,
    steps: ([device]) => (isHighRelay(device) ? 2 : 1),
    timing: { FX1: [[connection === "LD" ? 0.7 : 0.65]], FX2: [[0.08]] },
    compile: ({ operands }, code) => connect(`${code.bit(asDevice(operands[0]))}${inverse ? " ^ 1" : ""}`),
  });
}

// 4-5: an edge of M2800 to M3071 is spent on the first contact that sees it, so their contacts share one memory.
function edgeMemory(device: Device, rising: boolean, code: Emitter): string {
  const shared = device.type === "M" && device.number >= FIRST_SINGLE_EDGE_RELAY && !isSpecial(device);
  return shared ? code.sharedNote(`${deviceName(device)} ${rising}`) : code.note;
}

function edge(connection: Connection, page: string, rising: boolean): InstructionDefinition {
  const { role, words, connect } = CONNECTIONS[connection];
  return basic({
    mnemonic: connection + (rising ? "P" : "F"),
    page,
    role,
    summary: `${words} a ${rising ? "rising" : "falling"}-edge contact`,
    operands: CONTACT,
    steps: 2,
    timing: { FX1: [[11.7]], FX2: [[connection === "LD" ? 43.2 : 37.4]] },
    compile({ operands }, code) {
      const device = asDevice(operands[0]);
      const [now, before] = [code.bit(device), edgeMemory(device, rising, code)];
      return `${connect(rising ? `${now} & ~${before}` : `${before} & ~${now}`)} ${before} = ${now};`;
    },
  });
}

function plain(
  mnemonic: string,
  role: Role,
  page: string,
  summary: string,
  fx1: number,
  text: string,
): InstructionDefinition {
  return basic({ mnemonic, role, page, summary, timing: { FX1: [[fx1]], FX2: [[0.08]] }, compile: () => text });
}

export const CONTACT_INSTRUCTIONS: InstructionDefinition[] = [
  level("LD", "LD", "2-3", false),
  level("LDI", "LD", "2-3", true),
  level("AND", "AND", "2-6", false),
  level("ANI", "AND", "2-6", true),
  level("OR", "OR", "2-7", false),
  level("ORI", "OR", "2-7", true),
  edge("LD", "2-8", true),
  edge("LD", "2-8", false),
  edge("AND", "2-9", true),
  edge("AND", "2-9", false),
  edge("OR", "2-10", true),
  edge("OR", "2-10", false),
  plain("ORB", "join", "2-11", "Puts two blocks in parallel", 0.55, "result |= blocks & 1; blocks >>= 1;"),
  plain("ANB", "join", "2-12", "Puts two blocks in series", 0.55, "result &= blocks; blocks >>= 1;"),
  plain("MPS", "push", "2-13", "Stores a branch point", 0.5, "branches = branches << 1 | result;"),
  plain("MRD", "read", "2-13", "Goes back to the branch point", 0.55, "result = branches & 1;"),
  plain(
    "MPP",
    "pop",
    "2-13",
    "Goes back to the branch point, and drops it",
    0.5,
    "result = branches & 1; branches >>= 1;",
  ),
  plain("INV", "contact", "2-21", "Inverts the result so far", 0.5, "result ^= 1;"),
  plain("NOP", "none", "2-22", "Does nothing", 0.45, ""),
];
