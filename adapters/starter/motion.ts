import { bitName, type Device, isHighSpeedCounter } from "../../engine/devices/device.ts";
import { COUNTER_INPUTS, type CounterInputs } from "../../engine/high-speed/assignments.ts";
import { isDevice, type Operand } from "../../engine/operands/operand.ts";
import type { Instruction } from "../../engine/program/program.ts";
import { inputClaims } from "../../engine/program/usage.ts";
import { axisOf } from "../../engine/pulse/axis.ts";
import { type Draft, shortName } from "./draft.ts";

const MOST_HOPS = 3;

/** Each coil that OUT or SET drives, with the contacts ahead of it in its rung. */
function coilsOf(instructions: readonly Instruction[]): { coil: Operand; contacts: Operand[] }[] {
  let contacts: Operand[] = [];
  let afterCoil = false;
  return instructions.flatMap(({ definition: { role, mnemonic }, operands: [first] }) => {
    if (role === "load" && afterCoil) contacts = [];
    afterCoil = role === "coil" || role === "bus";
    if ((role === "load" || role === "contact") && first) contacts.push(first);
    return ["OUT", "SET"].includes(mnemonic) && first ? [{ coil: first, contacts: contacts.slice(-20) }] : [];
  });
}

/** The terminal that an operand is, or else the only one that rungs copy its relay to or from, through a few more at most. */
function terminalFor(draft: Draft, operand: Operand | undefined, side: "X" | "Y", purpose: string): Device | undefined {
  if (operand?.kind !== "device") return undefined;
  if (operand.type === side) return draft.has(operand) ? operand : undefined;
  const coils = coilsOf(draft.program.instructions);
  let reached: Device[] = [operand];
  for (let hop = 0; hop < MOST_HOPS && !reached.some(({ type }) => type === side); hop++) {
    const names = new Set(reached.filter(({ type }) => type === "M").map(bitName));
    const isReached = (each: Operand): boolean => each.kind === "device" && names.has(bitName(each));
    reached = coils
      .flatMap(({ coil, contacts }) =>
        side === "X" ? (isReached(coil) ? contacts : []) : contacts.some(isReached) ? coil : [],
      )
      .filter((each) => isDevice(each, side, "M"));
  }
  const [first, ...others] = reached.filter(({ type }) => type === side);
  if (!first || !draft.has(first) || others.some(({ number }) => number !== first.number)) return undefined;
  draft.notes.push(
    `${shortName(first)} is assumed to be ${purpose}, because rungs connect it to ${shortName(operand)}.`,
  );
  return first;
}

function addAxis(draft: Draft, output: Device, drives: Instruction[]): void {
  const name = shortName(output);
  const [amp, axis, dog] = ["amp", "axis", "dog"].map((part) => part + name);
  draft.add(`The axis on ${name}, at 200 pulses a millimetre. Enter the values of your own axis.`, {
    [amp]: { type: "servo-amplifier", drives: axis, pulsesPerRevolution: 2000 },
    [axis]: { type: "linear-axis", stroke: "1000 mm", lead: "10 mm", start: "200 mm" },
    [dog]: { type: "proximity-sensor", on: axis, from: "75 mm", to: "105 mm" },
  });
  draft.wires.set(`${amp}.pulse`, name);

  const homing = drives.find(({ definition }) => definition.mnemonic === "DSZR" || definition.mnemonic === "ZRN");
  const directions = drives.flatMap(({ rules, operands }) => operands.filter((_, at) => rules[at].direction));
  const direction = terminalFor(
    draft,
    directions.find((each) => isDevice(each, "Y")) ?? directions[0],
    "Y",
    `the direction of ${name}`,
  );
  draft.wires.set(`${amp}.direction`, direction ? shortName(direction) : homing ? "off" : "on");
  if (!direction)
    draft.notes.push(
      `The program does not say which output is the direction of ${name}. Wire ${amp}.direction to that output.`,
    );

  const searches = homing?.definition.mnemonic === "DSZR";
  const dogInput = terminalFor(draft, homing?.operands[searches ? 0 : 2], "X", `the dog of ${name}`);
  if (!(dogInput && draft.feed(dogInput.number, `${dog}.output`)))
    draft.notes.push(`${dog} is not wired. If the axis has a dog, wire its X to ${dog}.output.`);
  if (searches && isDevice(homing.operands[1], "X")) draft.feed(homing.operands[1].number, `${amp}.z`);

  const clear: Device = { type: "Y", number: axisOf(draft.program.model.family, output.number).clearOutput };
  if (draft.has(clear) && draft.uses.touches(clear, "writes").some(({ use }) => !use))
    draft.wires.set(`${amp}.clear`, shortName(clear));
}

/** PWM switches a heater or a valve, and gets a lamp like any other output. */
export function addAxes(draft: Draft): void {
  for (const { device } of draft.uses.of("Y")) {
    const drives = draft.uses.uses.filter(
      (use) => use.rule.pulses && use.device.number === device.number && use.instruction.definition.mnemonic !== "PWM",
    );
    if (drives.length > 0)
      addAxis(
        draft,
        device,
        drives.map(({ instruction }) => instruction),
      );
  }
}

function addEncoder(draft: Draft, name: string, { kind, pulses }: CounterInputs): void {
  if (!pulses.every((input) => draft.isFree(input))) return;
  const [turn, motor, table, encoder] = ["turn", "motor", "table", "encoder"].map((part) => part + name);
  draft.add(`${name} counts this table, which the selector turns. Put the encoder on your own mechanism.`, {
    [turn]: { type: "selector", positions: ["reverse", "stop", "forward"], start: "stop", label: `Turn ${name}` },
    [motor]: { type: "induction-motor", drives: table },
    [table]: { type: "rotary-table", diameter: "400 mm" },
    [encoder]: { type: "encoder", on: table, pulsesPerRevolution: 1000 },
  });
  for (const way of ["forward", "reverse"]) draft.wires.set(`${motor}.${way}`, `${turn}.${way}`);
  const eitherWay = [">", "<"].map((relation) => `${encoder}.a and ${table}.speed ${relation} 0 rpm`);
  for (const [at, input] of pulses.entries())
    draft.feed(input, kind === "two" ? eitherWay[at] : `${encoder}.${"ab"[at]}`);
}

/** Counters that share an input share an encoder, so those with two inputs go first. */
export function addEncoders(draft: Draft): void {
  const counters = draft.uses
    .of("C")
    .filter(
      ({ device }) =>
        isHighSpeedCounter(device) &&
        draft.uses.touches(device, "writes").some(({ instruction }) => instruction.definition.mnemonic === "OUT"),
    );
  for (const { device } of counters.toReversed()) addEncoder(draft, shortName(device), COUNTER_INPUTS[device.number]);
  for (const { input, kind } of inputClaims(draft.program))
    if (kind === "speed") addEncoder(draft, `X${input}`, { kind: "one", pulses: [input] });
}
