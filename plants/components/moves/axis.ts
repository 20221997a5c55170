import type { Plc } from "../../../engine/plc.ts";
import type { PulseOutput } from "../../../engine/pulse/pulse-output.ts";
import type { MoveMeter } from "./move-meter.ts";

/** A drive on pulses with its mechanism, and the pulse outputs that its wires name. */
export interface Axis {
  name: string;
  mechanism: string;
  /** Of a rotary table. Otherwise 0. */
  stations: number;
  meter: MoveMeter;
  sources: { plc: Plc; output: PulseOutput }[];
}

/** A Y, and the input that it is wired to, if it is. */
export interface ActuatorOutput {
  number: number;
  load: string | undefined;
}
