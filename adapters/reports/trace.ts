import { type Nanoseconds, SECOND } from "../../engine/simulation/time.ts";
import type { Reading } from "../../plants/expression/evaluation.ts";
import { shown } from "./numbers.ts";

export interface Channel extends Reading {
  /** A name that the twin has accepted, so it begins with a letter and holds nothing that CSV or VCD would escape. */
  name: string;
}

export interface TraceFormat {
  header(channels: Channel[]): string;
  /** The text for one instant. `changed` are the positions of the values that differ from the instant before. */
  row(time: Nanoseconds, values: number[], changed: number[], channels: Channel[]): string;
}

/** Exact to the nanosecond, and never in exponent form. */
function seconds(time: Nanoseconds): string {
  return `${Math.floor(time / SECOND)}.${String(time % SECOND).padStart(9, "0")}`;
}

export const CSV: TraceFormat = {
  header: (channels) => `${["time", ...channels.map(({ name }) => name)].join(",")}\n`,
  row: (time, values) => `${[seconds(time), ...values].join(",")}\n`,
};

export const VCD: TraceFormat = {
  header(channels) {
    const variables = channels.map(
      ({ name, bit }, at) => `$var ${bit ? "wire 1" : "real 64"} v${at} ${name.replace(/[.:]/g, "_")} $end\n`,
    );
    return `$timescale 1 ns $end\n$scope module twin $end\n${variables.join("")}$upscope $end\n$enddefinitions $end\n`;
  },
  row: (time, values, changed, channels) =>
    `#${time}\n${changed.map((at) => (channels[at].bit ? `${values[at]}v${at}\n` : `r${values[at]} v${at}\n`)).join("")}`,
};

/** Writes a row whenever a channel changes, and one for the end of the run. */
export class Trace {
  private readonly raw: number[] = [];
  private readonly values: number[] = [];
  private written: Nanoseconds = -1;

  constructor(
    private readonly channels: Channel[],
    private readonly format: TraceFormat,
    private readonly write: (text: string) => void,
  ) {
    write(format.header(channels));
  }

  sample(time: Nanoseconds, end?: "end"): void {
    const changed: number[] = [];
    for (const [at, { name, read }] of this.channels.entries()) {
      const raw = read();
      if (Object.is(raw, this.raw[at])) continue;
      this.raw[at] = raw;
      const value = shown(name, raw);
      if (!Object.is(value, this.values[at])) changed.push(at);
      this.values[at] = value;
    }
    if (changed.length === 0 && !(end && time > this.written)) return;
    this.written = time;
    this.write(this.format.row(time, this.values, changed, this.channels));
  }
}
