import type { Diagnostic } from "../../engine/simulation/diagnostic.ts";
import type { Lane, Ports } from "../../plants/components/definition/ports.ts";
import type { Pose } from "../../plants/physics/geometry/space.ts";
import type { Finding } from "../../plants/twin/io-list.ts";
import type { PulseUse } from "../../plants/twin/pulse-use.ts";
import type { Moment, Scene } from "../../plants/twin/scene/scene.ts";
import type { Side } from "../../plants/twin/terminals.ts";
import type { Kind } from "./types/kinds.ts";
import type { TypeForm } from "./types/type-form.ts";

// A sketch is all that can be made of a twin file, whatever is wrong with it. It is plain data, and Build shows it.

/** A value of the file, with each single value as the text that was typed. Aliases and merges are worked out. */
export type Written = string | Written[] | { [key: string]: Written };

export interface Mistake extends Diagnostic {
  /** Where in the twin file, such as `["components", "eye", "position"]`. It is empty for a program, or for broken YAML. */
  path: string[];
}

export interface SketchTerminal {
  name: string;
  kind: "inputs" | "outputs" | "analogInputs" | "probes";
  summary: string;
  /** Of an input that is on while it has no wire. */
  unwired?: "on";
  /** Those that an analog input takes. */
  units?: readonly string[];
  /** Of a probe. It is `bit` for on and off. */
  unit?: string;
}

/** The travel of a mechanism. One without ends has infinite ones. */
export interface SketchTravel {
  unit: "mm" | "deg";
  min: number;
  max: number;
  start: number;
}

export interface SketchComponent {
  name: string;
  type: string;
  /** Its entry in the file, without `type`. */
  written: Record<string, Written>;
  /** Its numbers as they are in force, with defaults, in mm and deg. `at`, `turn` and `tilt` are among them. */
  numbers: Record<string, number | readonly number[]>;
  /** What it stands on, follows or is mounted on. */
  host?: string;
  /** By each of its links, and by `mount`, the component that is named. */
  links: Record<string, string>;
  /** Where it is: in the machine, or in a place that the panel or the cabinet gives it. */
  place: "floor" | "panel" | "cabinet";
  terminals: SketchTerminal[];
  /** What it offers to the links of others. */
  ports: (keyof Ports)[];
  /** At time 0, in the world. */
  frame: Pose;
  /** In the world at time 0: where a component that is mounted on it stands without `at`. */
  mountingPoint: Pose;
  lane?: Lane;
  /** What a switch on it follows. `seats` are in its own frame, evenly spaced from `from` to `to`. */
  track?: SketchTravel & { from: number; to: number; seats: Pose["at"][] };
  /** What can be moved by hand. */
  jog?: SketchTravel;
}

export interface SketchWire {
  input: string;
  expression: string;
}

/** An X or a Y that a program uses, or that a wire names. */
export interface SketchPoint {
  side: Side;
  /** Such as `X000`, or `feeder.Y001`. */
  name: string;
  /** From `listedComments`, so also from the table at the head of an instruction list. */
  comment?: string;
  /** From `pulseUseOf`. */
  pulseUse?: PulseUse;
  /** The mnemonics of the instructions that read the X, or drive the Y, each once. */
  uses: string[];
  wires: SketchWire[];
  finding?: Finding;
}

/** The machine as it stands at time 0, or where it was jogged to. */
export interface Posture {
  moment: Moment;
  /** The X that are on, and the components' inputs and outputs that are, as `name.terminal`. */
  on: string[];
  /** The pairs of components that are inside each other. */
  overlaps: [string, string][];
  /** For each mechanism that was jogged, how near it or its load is to something else. */
  clearances: Record<string, { between: [string, string]; millimetres: number }>;
}

export interface Sketch {
  /** The whole file. */
  written: Record<string, Written>;
  version: number;
  /** Whether the YAML is sound. If not, the file can only be changed as text. */
  isEditable: boolean;
  /** Every entry under `components`, in the order of the file, even one with mistakes. */
  components: SketchComponent[];
  /** By name, `plc` first, with the model that is in force. */
  plcs: { name: string; model: string }[];
  /** By type, for the types that the file has. */
  forms: Record<string, TypeForm>;
  /** The types that the twin's modules add. */
  ownTypes: string[];
  ownKinds: Kind[];
  wires: SketchWire[];
  points: SketchPoint[];
  /** Errors, and the warnings about the twin file. */
  mistakes: Mistake[];
  scene: Scene;
  posture: Posture;
  looks: Record<string, Uint8Array>;
}
