import type { Device } from "../devices/device.ts";
import { END_POINTER } from "../instructions/flow.ts";
import { isDevice } from "../operands/operand.ts";
import type { Problems } from "../simulation/diagnostic.ts";
import type { Instruction } from "./program.ts";

const MOST_MERGED_STATES = 8;
const DEEPEST_LOOP = 5;

/** The number of an instruction's first operand, or NaN if it has none that could be read. */
function numberOf({ operands: [first] }: Instruction): number {
  return first?.kind === "device" ? first.number : Number.NaN;
}

/** Follows STL-RET, MC-MCR, FOR-NEXT and the labels through a program, and tells each instruction where it stands. */
class ConstructLinker {
  readonly labels = new Map<number, number>();
  private states: Device[] = [];
  /** The STL whose block is open. */
  private heading: Instruction | undefined;
  private zones: Instruction[] = [];
  private loops: number[] = [];

  constructor(
    private readonly instructions: Instruction[],
    private readonly problems: Problems,
  ) {
    for (const [position, instruction] of instructions.entries()) {
      this.visit(instruction, position);
      instruction.surroundings.states = this.states;
    }
    this.labels.set(END_POINTER, instructions.length - 1);
  }

  private visit(instruction: Instruction, position: number): void {
    const report = (code: number, message: string): void => this.problems.add(instruction.source, message, code);
    const { mnemonic } = instruction.definition;
    const number = numberOf(instruction);
    if (["STL", "RET", "MC", "MCR"].includes(mnemonic) && this.loops.length > 0) {
      report(6619, `${mnemonic} cannot be used inside FOR-NEXT. Move it out of the loop.`);
    }
    if ((mnemonic === "MC" || mnemonic === "MCR") && this.heading) {
      report(6626, `${mnemonic} cannot be used between STL and RET. Use ordinary contacts there.`);
    }
    switch (mnemonic) {
      case "":
        if (!isDevice(instruction.operands[0], "P")) break;
        if (number === END_POINTER) report(6507, "P63 means END, and cannot be a label. Use another pointer.");
        else if (this.labels.has(number)) report(6504, `The label P${number} is used twice. Renumber one.`);
        this.labels.set(number, position);
        break;
      case "STL":
        this.openState(instruction, position);
        if (this.states.length === MOST_MERGED_STATES + 1)
          report(6625, "There are more than 8 STL in a row. Merge in two stages.");
        break;
      case "RET":
        if (!this.heading) report(6605, "RET has no STL before it. Remove the RET.");
        this.closeState(position);
        break;
      case "MC":
        if (this.zones.some((zone) => numberOf(zone) > number))
          report(6510, `MC N${number} is inside a higher level. Nest from N0 upwards.`);
        this.zones.push(instruction);
        break;
      case "MCR": {
        const outer = this.zones.filter((zone) => numberOf(zone) < number);
        if (outer.length === this.zones.length && !instruction.faulty)
          report(6623, `MCR N${number} closes no zone. Add its MC, or remove the MCR.`);
        this.zones = outer;
        break;
      }
      case "FOR":
        if (this.loops.push(position) === DEEPEST_LOOP + 1)
          report(6620, "Loops can be nested at most five levels deep. Remove one loop.");
        break;
      case "NEXT":
        if (this.loops.length === 0) report(6621, "NEXT has no FOR before it. Add a FOR, or remove the NEXT.");
        instruction.surroundings.partner = this.loops.pop();
        break;
      case "SRET":
      case "IRET":
      case "FEND":
      case "END":
        this.requireAllClosed(mnemonic, position);
        break;
    }
  }

  private openState(instruction: Instruction, position: number): void {
    const merged = this.heading !== undefined && this.heading === this.instructions[position - 1] ? this.states : [];
    if (merged.length === 0) this.closeState(position);
    // Past the limit the heading is refused anyway, and copying an ever longer list would take quadratic time.
    this.states = [...merged.slice(0, MOST_MERGED_STATES + 1), { type: "S", number: numberOf(instruction) }];
    this.heading = instruction;
  }

  private closeState(position: number): void {
    if (this.heading) this.heading.surroundings.partner = position;
    this.heading = undefined;
    this.states = [];
  }

  private requireAllClosed(ending: string, position: number): void {
    const { problems } = this;
    if (this.heading)
      problems.add(this.heading.source, `The step ladder is not closed. Add RET before ${ending}.`, 6627);
    for (const zone of this.zones)
      problems.add(zone.source, `The MC zone is not closed. Add MCR N${numberOf(zone) || 0} before ${ending}.`, 6624);
    for (const loop of this.loops)
      problems.add(this.instructions[loop].source, `The loop is not closed. Add NEXT before ${ending}.`, 6622);
    this.closeState(position);
    this.zones = [];
    this.loops = [];
  }
}

/** Fills in the surroundings of every instruction, and returns the positions of the labels. */
export function linkConstructs(instructions: Instruction[], problems: Problems): Map<number, number> {
  return new ConstructLinker(instructions, problems).labels;
}
