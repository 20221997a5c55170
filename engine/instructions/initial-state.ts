import { bitAddress } from "../devices/memory.ts";
import { Special } from "../devices/special.ts";
import type { Range } from "../models/families.ts";
import { isDevice } from "../operands/operand.ts";
import { bit, CONTACTS, named, numbered } from "../operands/rules.ts";
import { applied, driven, type InstructionDefinition, ONCE, type Site } from "./definition.ts";

const Input = {
  manual: 0,
  zeroReturn: 1,
  step: 2,
  oneCycle: 3,
  continuous: 4,
  zeroStart: 5,
  start: 6,
  stop: 7,
} as const;
/** The groups of modes, by the number of their initial state. */
const Group = { none: -1, manual: 0, zeroReturn: 1, automatic: 2 } as const;
const ZERO_RETURN_STATES: Range = [10, 19];
const STATES = bitAddress({ type: "S", number: 0 });

class ModeControl {
  private readonly bits: Uint8Array;
  private readonly automaticStates: Range;
  private readonly state: { group: number; starting: boolean };

  constructor(private readonly site: Site) {
    this.bits = site.hardware.memory.bits;
    this.automaticStates = [site.references[1].number, site.references[2].number];
    this.state = site.keep({ group: Group.none as number, starting: false });
  }

  execute(): void {
    const selected = this.selectedGroup;
    if (selected !== Group.none && selected !== this.state.group) this.changeGroup(selected);
    const { group } = this.state;
    const sequence = group === Group.automatic ? this.automaticStates : ZERO_RETURN_STATES;
    if (group !== Group.none && !this.statesOf(sequence).includes(1)) this.bits[STATES + group] = 1;
    this.writeFlags(selected === Group.automatic);
  }

  private is(input: keyof typeof Input): boolean {
    return this.site.references[0].get(Input[input]) === 1;
  }

  private get selectedGroup(): number {
    if (this.is("manual")) return Group.manual;
    if (this.is("zeroReturn")) return Group.zeroReturn;
    return this.is("step") || this.is("oneCycle") || this.is("continuous") ? Group.automatic : Group.none;
  }

  private statesOf([first, last]: Range): Uint8Array {
    return this.bits.subarray(STATES + first, STATES + last + 1);
  }

  // 5-85: a change of mode away from the zero point drops the outputs too.
  private changeGroup(group: number): void {
    const { bits, state } = this;
    const atHome = bits[Special.atZeroPoint] && bits[Special.zeroReturnComplete];
    if (state.group !== Group.none && !atHome && !bits[Special.keepOutputs]) this.site.hardware.outputs.clearImage();
    for (const range of [[Group.manual, Group.automatic] as const, ZERO_RETURN_STATES, this.automaticStates])
      this.statesOf(range).fill(0);
    state.group = group;
  }

  // 10-13
  private writeFlags(automatic: boolean): void {
    const { bits, state } = this;
    const starting = (this.is("zeroReturn") && this.is("zeroStart")) || (automatic && this.is("start"));
    const startPulse = starting && !state.starting;
    state.starting = starting;
    const keepsCycling = this.is("continuous") && bits[Special.transferStart] === 1 && !this.is("stop");
    const pauses = this.is("step") || ((this.is("zeroReturn") || this.is("oneCycle")) && this.is("stop"));
    const held = pauses || bits[Special.firstScan] === 1 || bits[Special.transferDisabled] === 1;
    bits[Special.startPulse] = startPulse ? 1 : 0;
    bits[Special.transferStart] = (automatic && this.is("start")) || keepsCycling ? 1 : 0;
    bits[Special.transferDisabled] = this.is("manual") || (held && !startPulse) ? 1 : 0;
    bits[Special.monitorStates] = 1;
  }
}

export const INITIAL_STATE: InstructionDefinition = applied({
  mnemonic: "IST",
  fnc: 60,
  page: "5-85",
  summary: "Runs a step ladder in five modes from eight inputs at S, with its automatic sequence in D1 to D2",
  forms: "",
  mostUses: ONCE,
  operands: ([, first]) => [
    bit("S", CONTACTS, { span: 8 }),
    named("D1", ["S"], { noIndex: true, check: numbered("S", [20, 898]) }),
    named("D2", ["S"], { noIndex: true, check: numbered("S", [isDevice(first, "S") ? first.number + 1 : 21, 899]) }),
  ],
  timing: driven([81.7], [114.3]),
  execute(site) {
    const control = new ModeControl(site);
    return () => control.execute();
  },
});
