import { type Address, parseAddress, rangeOfFormat } from "../../../engine/devices/address.ts";
import { deviceName, isSpecial } from "../../../engine/devices/device.ts";
import type { Plc } from "../../../engine/plc.ts";
import { axisOf } from "../../../engine/pulse/axis.ts";
import { locate, Problems, refuse, warningAt } from "../../../engine/simulation/diagnostic.ts";
import { compileNumber } from "../../expression/evaluation.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import type { Action } from "../history/actions.ts";
import type { OutsideSpec } from "../spec.ts";
import { outputNumber } from "../terminals.ts";
import type { Twin } from "../twin.ts";

/** Pulses that a register can be ahead of the speed before, and still have moved. */
const LEEWAY = 50;
const FORGETTING = 0.9;

/** What was read of an outside PLC, and how long after the read before. There is a position for each of `Mirror.registers`. */
export interface Poll {
  outputs: number[];
  positions: number[];
  seconds: number;
}

function writableDevice({ model }: Plc, text: string): Address {
  const address = parseAddress(text, model.family);
  const fits = ["M", "S"].includes(address.type) || (address.type === "D" && ["i16", "i32"].includes(address.format));
  if (fits && !isSpecial(address)) return address;
  return refuse(
    `${text} cannot be written in an outside PLC. Use an M, an S, a D or a D with :i32. A PLC always reads each X again from its terminal.`,
  );
}

/** The plant's side of an outside PLC. The twin's first PLC, which then has no program, repeats its outputs. */
export class Mirror {
  /** The devices that are written, with the heartbeat last. */
  readonly devices: Address[];
  /** The 32-bit registers that count the pulses of the outputs which drives are wired to. */
  readonly registers: number[];
  readonly outputs: number;
  private readonly sensors: { read(): number; bit: boolean; sent: number; flipped: boolean }[];
  private readonly axes: { output: number; position?: number; rate: number }[];
  private shown: number[] = [];
  private beat = 0;
  /** The longest recent poll, in seconds. A reply that was late makes the next poll look shorter than it was. */
  private span = 0;

  constructor(
    private readonly twin: Twin,
    private readonly spec: OutsideSpec,
  ) {
    const { plc } = twin;
    const problems = new Problems();
    const links = spec.write.flatMap(
      ({ name, value, source }) =>
        problems.attempt(source, () => {
          const device = writableDevice(plc, name);
          return {
            device,
            sensor: { read: this.readerFor(device, value), bit: device.format === "bit", sent: 0, flipped: false },
          };
        }) ?? [],
    );
    problems.throwIfAny();
    const { heartbeat } = spec;
    this.devices = [
      ...links.map(({ device }) => device),
      ...(heartbeat ? [locate(spec.source, () => writableDevice(plc, heartbeat))] : []),
    ];
    this.sensors = links.map(({ sensor }) => sensor);
    const pulsed = twin.axes.flatMap(({ sources }) =>
      sources.filter((source) => source.plc === plc).map(({ output }) => output.number),
    );
    this.axes = [...new Set(pulsed)].map((output) => ({ output, rate: 0 }));
    const isDirected = (output: number): boolean =>
      spec.directions.some(({ name }) => outputNumber(plc, name) === output);
    this.registers = this.axes.map(
      ({ output }) => axisOf(plc.model.family, output)[isDirected(output) ? "position" : "plainCount"],
    );
    this.outputs =
      1 + plc.outputs.findLastIndex((_, number) => twin.wiring.loads.has(deviceName({ type: "Y", number })));
    plc.monitor.onSample(() => {
      for (const sensor of this.sensors) sensor.flipped ||= sensor.bit && sensor.read() !== sensor.sent;
    });
  }

  /** Returns a value for each of `devices`. A bit that has changed and changed back is given changed, for this once. */
  exchange({ outputs, positions, seconds }: Poll, act: (action: Action) => void): number[] {
    const changed = outputs.flatMap((on, number) =>
      on === (this.shown[number] ?? 0) ? [] : [[deviceName({ type: "Y", number }), on]],
    );
    this.shown = outputs;
    this.span = Math.max(seconds, FORGETTING * this.span);
    if (changed.length > 0) act({ type: "write", values: Object.fromEntries(changed) });
    for (const [at, axis] of this.axes.entries()) {
      const by = this.movedBy(axis, positions[at], seconds);
      if (by !== 0) act({ type: "pulses", output: axis.output, by, seconds });
    }
    for (const sensor of this.sensors)
      Object.assign(sensor, { sent: sensor.flipped ? 1 - sensor.sent : sensor.read(), flipped: false });
    this.beat = 1 - this.beat;
    return [...this.sensors.map(({ sent }) => sent), ...(this.spec.heartbeat ? [this.beat] : [])];
  }

  private readerFor({ format }: Address, text: string): () => number {
    if (format === "bit") {
      const { holds } = this.twin.condition(text);
      return () => Number(holds());
    }
    const { read, unit } = compileNumber(text, (name) => this.twin.watch(name));
    if (unit) refuse(`A register has no unit. Divide by what one count stands for, as in ${text} / 0.1 ${unit}.`);
    return () => clamp(Math.round(read()) || 0, ...rangeOfFormat(format));
  }

  /** A register also changes when it is set, as at the end of a homing. That is told by a leap which no ramp would make. */
  private movedBy(axis: Mirror["axes"][number], position: number, seconds: number): number {
    const { hardware, model } = this.twin.plc;
    const by = (position - (axis.position ?? position)) | 0;
    const isSet =
      Math.abs(by) > LEEWAY + 3 * this.span * (position === 0 ? axis.rate : model.family.pulse.highestHertz);
    Object.assign(axis, { position, rate: isSet ? 0 : Math.abs(by) / seconds });
    if (!isSet) return by;
    const name = deviceName({ type: "Y", number: axis.output });
    const text = `The position of ${name} jumped by ${by} pulses. The twin treats this as a position preset, not as a move. The pulses of that one poll are lost.`;
    hardware.simulation.report(`${name} leap`, () => warningAt(this.spec.source, text));
    return 0;
  }
}
