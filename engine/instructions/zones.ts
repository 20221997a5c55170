import type { Device } from "../devices/device.ts";
import { Special } from "../devices/special.ts";
import { asDevice } from "../operands/operand.ts";
import { bit, named } from "../operands/rules.ts";
import { stepsToName } from "./bit-access.ts";
import { basic, type Emitter, type InstructionDefinition, type Site } from "./definition.ts";

// `zonesOff` has a bit for each master-control level, and above those one for the STL block.
const STEP_ZONE = 1 << 8;
const NESTING = named("N", ["N"], { noIndex: true });

function switchZone(zone: number, live: string): string {
  return `zonesOff = ${live} ? zonesOff & ${~zone} : zonesOff | ${zone}; power = zonesOff ? 0 : 1;`;
}

function closeZones(zones: number): string {
  return `zonesOff &= ${~zones}; power = zonesOff ? 0 : 1;`;
}

/** SET or OUT of a state from within an STL block: the block's own states go off, and the new one on. */
export function transfer({ surroundings }: Site, target: Device, code: Emitter): string {
  const leave = surroundings.states.map((state) => `${code.bit(state)} = 0;`).join(" ");
  const disabled = code.bit({ type: "M", number: Special.transferDisabled });
  return `if (on && !${disabled}) { ${leave} ${code.bit(target)} = 1; }`;
}

export const ZONE_INSTRUCTIONS: InstructionDefinition[] = [
  basic({
    mnemonic: "MC",
    page: "2-15",
    summary: "Opens a master-control zone, whose rungs run without power while MC is off",
    role: "coil",
    operands: [NESTING, bit("D", ["Y", "M"], { noIndex: true, noSpecial: true })],
    steps: ([, coil]) => Math.max(3, 1 + stepsToName(coil)),
    timing: { FX1: [[8.6, 8]], FX2: [[24.8, 27.5]] },
    compile: ({ operands }, code) =>
      `${code.bit(asDevice(operands[1]))} = on; ${switchZone(1 << asDevice(operands[0]).number, "on")}`,
  }),
  basic({
    mnemonic: "MCR",
    page: "2-15",
    summary: "Closes a master-control zone, and those inside it",
    role: "bus",
    operands: [NESTING],
    steps: 2,
    timing: { FX1: [[4.1]], FX2: [[20.8]] },
    compile: ({ operands }) => closeZones(STEP_ZONE - (1 << asDevice(operands[0]).number)),
  }),
  basic({
    mnemonic: "STL",
    page: "3-3",
    summary: "Opens the block of a state. Several in a row wait for all their states",
    role: "bus",
    operands: [bit("S", ["S"], { noIndex: true })],
    steps: ([state]) => stepsToName(state),
    timing({ surroundings: { states, partner } }) {
      // 7-1 gives the time of a whole heading, which its last STL spends.
      if (partner === undefined) return { FX1: [[0]], FX2: [[0]] };
      return { FX1: [[15.8 + 8.2 * states.length]], FX2: [[27.3 + 12.6 * states.length]] };
    },
    compile({ surroundings: { states, partner } }, code) {
      if (partner === undefined) return "";
      // A block whose state has gone off runs once more, unpowered, to drop its coils. After that it is skipped.
      return [
        `on = ${states.map((state) => code.bit(state)).join(" & ")};`,
        `if (!(on | ${code.edgeMemory})) ${code.jump(partner)}`,
        `${code.edgeMemory} = on; result = 1; ${switchZone(STEP_ZONE, "on")}`,
      ].join(" ");
    },
  }),
  basic({
    mnemonic: "RET",
    page: "3-4",
    summary: "Ends the step ladder",
    role: "bus",
    timing: { FX1: [[4.8]], FX2: [[21.6]] },
    compile: () => closeZones(STEP_ZONE),
  }),
];
