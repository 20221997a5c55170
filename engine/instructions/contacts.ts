import { type Device, deviceName } from "../devices/device.ts";
import { FX3_FAMILIES, type Range, within } from "../models/families.ts";
import { asDevice } from "../operands/operand.ts";
import { bit } from "../operands/rules.ts";
import { readBit, stepsToName } from "./bit-access.ts";
import { basic, type Emitter, type InstructionDefinition, type Role } from "./definition.ts";

export type Connection = "LD" | "AND" | "OR";

export const CONNECTIONS: Record<Connection, { role: Role; words: string; connect(value: string): string }> = {
  LD: {
    role: "load",
    words: "Starts a block with",
    connect: (value) => `blocks = blocks << 1 | result; result = ${value};`,
  },
  AND: { role: "contact", words: "Connects in series", connect: (value) => `result &= ${value};` },
  OR: { role: "contact", words: "Connects in parallel", connect: (value) => `result |= ${value};` },
};

const CONTACT = bit("S", ["X", "Y", "M", "S", "T", "C", "D.b"], { noIndex: true });
const SINGLE_EDGE_RELAYS: Range = [2800, 3071];

function level(mnemonic: string, connection: Connection, page: string, inverse: boolean): InstructionDefinition {
  const { role, words, connect } = CONNECTIONS[connection];
  return basic({
    mnemonic,
    page,
    role,
    summary: `${words} a normally ${inverse ? "closed" : "open"} contact`,
    operands: [{ ...CONTACT, noIndex: "before FX3U" }],
    steps: ([device]) => stepsToName(device),
    timing: { FX1: [[connection === "LD" ? 0.7 : 0.65]], FX2: [[0.08]] },
    compile: (site, code) => connect(readBit(site, code, inverse)),
  });
}

// 4-5: an edge of M2800 to M3071 is spent on the first contact that sees it, so their contacts share one memory.
function edgeMemory(device: Device, rising: boolean, code: Emitter): string {
  const shared = device.type === "M" && within(SINGLE_EDGE_RELAYS, device.number);
  return shared ? code.sharedEdgeMemory(`${deviceName(device)} ${rising}`) : code.edgeMemory;
}

function edge(connection: Connection, page: string, rising: boolean): InstructionDefinition {
  const { role, words, connect } = CONNECTIONS[connection];
  return basic({
    mnemonic: connection + (rising ? "P" : "F"),
    page,
    role,
    summary: `${words} a ${rising ? "rising" : "falling"}-edge contact`,
    operands: [CONTACT],
    steps: ([device]) => Math.max(2, stepsToName(device)),
    timing: { FX1: [[11.7]], FX2: [[connection === "LD" ? 43.2 : 37.4]] },
    compile(site, code) {
      const [now, before] = [readBit(site, code), edgeMemory(asDevice(site.operands[0]), rising, code)];
      return `${connect(rising ? `${now} & ~${before}` : `${before} & ~${now}`)} ${before} = ${now};`;
    },
  });
}

function resultEdge(mnemonic: string, rising: boolean): InstructionDefinition {
  return basic({
    mnemonic,
    role: "contact",
    families: FX3_FAMILIES,
    summary: `Passes the result so far for one scan when it turns ${rising ? "on" : "off"}`,
    // That of PLS.
    timing: { FX2: [[0.32]] },
    compile: (_, { edgeMemory }) =>
      `{ const was = ${edgeMemory}; ${edgeMemory} = result; result = ${rising ? "result & ~was" : "was & ~result"}; }`,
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
  plain("ORB", "join", "2-11", "Connects two blocks in parallel", 0.55, "result |= blocks & 1; blocks >>= 1;"),
  plain("ANB", "join", "2-12", "Connects two blocks in series", 0.55, "result &= blocks; blocks >>= 1;"),
  plain("MPS", "push", "2-13", "Stores a branch point", 0.5, "branches = branches << 1 | result;"),
  plain("MRD", "read", "2-13", "Goes back to the branch point", 0.55, "result = branches & 1;"),
  plain(
    "MPP",
    "pop",
    "2-13",
    "Goes back to the branch point, and removes it from the stack",
    0.5,
    "result = branches & 1; branches >>= 1;",
  ),
  plain("INV", "contact", "2-21", "Inverts the result so far", 0.5, "result ^= 1;"),
  resultEdge("MEP", true),
  resultEdge("MEF", false),
  plain("NOP", "none", "2-22", "Does nothing", 0.45, ""),
];
