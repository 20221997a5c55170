import { deviceName } from "../../../engine/devices/device.ts";
import { listedComments } from "../../../engine/program/listed-comments.ts";
import { CATALOGUE } from "../../../plants/components/catalogue.ts";
import type { ComponentDefinition } from "../../../plants/components/definition/component.ts";
import type { Ports } from "../../../plants/components/definition/ports.ts";
import { ORIGIN, upright } from "../../../plants/physics/geometry/space.ts";
import type { Component } from "../../../plants/twin/component.ts";
import { halfWiredDrives } from "../../../plants/twin/half-wired.ts";
import { ioList } from "../../../plants/twin/io-list.ts";
import { frameOnMount, hostOf, isEnclosed } from "../../../plants/twin/placing.ts";
import { pulseUseOf } from "../../../plants/twin/pulse-use.ts";
import { stage } from "../../../plants/twin/scene/scene.ts";
import { type ComponentSpec, MAIN_PLC, type TwinSpec } from "../../../plants/twin/spec.ts";
import type { Twin } from "../../../plants/twin/twin.ts";
import { type Files, filesFrom } from "../../files/files.ts";
import { type LoadOptions, twinSpecOf } from "../../twin-files/load.ts";
import type { PlcEntry } from "../../twin-files/twin-file.ts";
import type { Sketch, SketchComponent, SketchPoint, SketchTerminal, SketchTravel, Written } from "../sketch.ts";
import { kindOfDefinition } from "../types/kinds.ts";
import { formOf } from "../types/type-form.ts";
import { buildLeniently } from "./building.ts";
import { nearnessIn } from "./posture.ts";
import { programOf, type SketchProgram } from "./programs.ts";
import { entriesOf, readLeniently } from "./reading.ts";

/** A track is drawn through so many places of a switch. */
const SEATS = 49;
const TERMINAL_KINDS = ["inputs", "outputs", "analogInputs", "probes"] as const;

function terminalsOf(definition: ComponentDefinition): SketchTerminal[] {
  return TERMINAL_KINDS.flatMap((kind) =>
    Object.entries<string | { summary: string; unwired?: "on" }>(definition[kind] ?? {}).map(([name, about]) =>
      typeof about === "string" ? { name, kind, summary: about } : { ...about, name, kind },
    ),
  );
}

function trackOf({ track, lane }: Partial<Ports>, jog: SketchTravel | undefined): SketchComponent["track"] {
  if (!track) return undefined;
  const { travel, unit } = track;
  const [from, to] = travel.max < Infinity ? [travel.min, travel.max] : [0, lane?.length ?? 360];
  // A straight one needs only its ends.
  const count = unit === "mm" && !lane?.bend ? 2 : SEATS;
  const seats = Array.from({ length: count }, (_, at) => track.seat(from + ((to - from) * at) / (count - 1)).at);
  return { unit, min: travel.min, max: travel.max, start: jog?.start ?? travel.position, from, to, seats };
}

function numbersOf({ parameters, at = ORIGIN, turnDegrees, tiltDegrees }: ComponentSpec): SketchComponent["numbers"] {
  const own = Object.entries(parameters).flatMap(([key, given]) => {
    // A place along a travel keeps its unit beside its value.
    const value = (given as { value?: unknown } | undefined)?.value ?? given;
    return [value].flat().every((each) => typeof each === "number") ? [[key, value]] : [];
  });
  return { ...Object.fromEntries(own), at, turn: turnDegrees, tilt: tiltDegrees };
}

function describe(name: string, entry: Written, made: Component | undefined, jog?: SketchTravel): SketchComponent {
  const { type, ...written } = entriesOf(entry);
  const plain = { name, type: typeof type === "string" ? type : "", written };
  if (!made) {
    const frame = upright(ORIGIN);
    return { ...plain, numbers: {}, links: {}, place: "floor", terminals: [], ports: [], frame, mountingPoint: frame };
  }
  const { spec, frame, behaviour } = made;
  const { ports = {}, joints } = behaviour;
  const links = Object.entries({ ...spec.links, mount: spec.mount }).filter(([, other]) => other !== undefined);
  const level = { ...spec, at: undefined, turnDegrees: 0, tiltDegrees: 0 };
  return {
    ...plain,
    numbers: numbersOf(spec),
    host: hostOf(spec),
    links: Object.fromEntries(links) as Record<string, string>,
    place: isEnclosed(spec) ? spec.definition.place : "floor",
    terminals: terminalsOf(spec.definition),
    ports: Object.keys(ports) as (keyof Ports)[],
    frame: frame.start,
    mountingPoint: frameOnMount(level, frame, ports.mount?.at, ports.mount && joints?.[ports.mount.joint]).start,
    lane: ports.lane && { length: ports.lane.length, width: ports.lane.width, bend: ports.lane.bend },
    track: trackOf(ports, jog),
    jog,
  };
}

function pointsOf(spec: Pick<TwinSpec, "plcs" | "wires">): SketchPoint[] {
  const plcs = spec.plcs.map((plc) => ({ ...plc, program: { ...plc.program, comments: listedComments(plc.program) } }));
  return ioList({ ...spec, plcs }).map((point) => ({
    ...{ side: point.side, name: point.name, comment: point.comment, finding: point.finding },
    pulseUse: pulseUseOf(point),
    uses: [...new Set(point.users.map(({ form }) => form.mnemonic))],
    wires: point.wires.map(({ input, expression }) => ({ input, expression })),
  }));
}

function levelsIn({ plcs, plant }: Twin): string[] {
  const inputs = plcs.flatMap(({ name, inputs: all }) =>
    all.flatMap(({ on }, number) =>
      on ? `${name === MAIN_PLC ? "" : `${name}.`}${deviceName({ type: "X", number })}` : [],
    ),
  );
  const terminals = plant.components.flatMap((component) =>
    Object.entries({ ...component.inputs, ...component.outputs }).flatMap(([name, { on }]) =>
      on ? `${component.spec.name}.${name}` : [],
    ),
  );
  return [...inputs, ...terminals];
}

/** Makes the sketches of one twin as its file is edited. It reads each program once, so the other files must not change. */
export class Sketcher {
  private readonly programs = new Map<string, Promise<SketchProgram>>();

  constructor(
    private readonly files: Files,
    private readonly entry: string,
    private readonly options: LoadOptions = {},
  ) {}

  /** Of the twin file as it is, or with another text. `jogged` has the positions of mechanisms that are moved by hand. */
  async sketch(content?: string, jogged: Readonly<Record<string, number>> = {}): Promise<Sketch> {
    const { entry, options } = this;
    const edited = filesFrom([[entry, () => new TextEncoder().encode(content)]]);
    const files: Files = {
      list: this.files.list,
      read: (path) => (content !== undefined && path === entry ? edited : this.files).read(path),
    };
    const reading = await readLeniently(files, entry, options);
    const { twin: file, text, written } = reading;
    const programs = await Promise.all(file.plcs.map((plc, at) => this.programOf(plc, at)));
    const plcs = programs.map(({ plc }, at) => ({ ...plc, source: file.plcs[at].source }));
    const [real, idle] = (["program", "idle"] as const).map((which) =>
      twinSpecOf(
        { path: entry, twin: file, plcs, warnings: [] },
        programs.map((each) => each[which]),
      ),
    );
    const { twin, mistakes, jogs } = await buildLeniently(idle, text, reading.mistakes, jogged);
    try {
      const { scene, capture } = stage(twin);
      const made = new Map(twin.plant.components.map((each) => [each.spec.name, each]));
      const components = Object.entries(entriesOf(written.components)).map(([name, each]) =>
        describe(name, each, file.plcs.some((plc) => plc.name === name) ? undefined : made.get(name), jogs.get(name)),
      );
      const ofPrograms = programs.flatMap(({ errors }, at) => (at === 0 && reading.lacksPlc ? [] : errors));
      const found = [...ofPrograms, ...twin.warnings, ...halfWiredDrives(twin)].map((each) => text.mistakeOf(each));
      const ownKinds = file.catalogue.slice(CATALOGUE.length).map(kindOfDefinition);
      const ownTypes = ownKinds.map(({ type }) => type);
      const types = new Set([...components.map(({ type }) => type), ...ownTypes]);
      const paths = [...new Set(file.components.flatMap(({ look }) => look ?? []))];
      return {
        ...{ written, components, scene, ownTypes, ownKinds, isEditable: reading.isEditable },
        version: Number(written.version),
        plcs: plcs.map(({ name, model }) => ({ name, model: model.name })),
        forms: Object.fromEntries(
          file.catalogue.flatMap((each) => (types.has(each.type) ? [[each.type, formOf(each)]] : [])),
        ),
        wires: Object.entries(entriesOf(written.wiring)).map(([input, expression]) => ({
          input,
          expression: typeof expression === "string" ? expression : JSON.stringify(expression),
        })),
        points: pointsOf(real),
        mistakes: [...mistakes, ...found],
        posture: { moment: capture(), on: levelsIn(twin), ...nearnessIn(twin, Object.keys(jogged)) },
        looks: Object.fromEntries(await Promise.all(paths.map(async (path) => [path, await files.read(path)]))),
      };
    } finally {
      twin.dispose();
    }
  }

  private programOf(plc: PlcEntry, at: number): Promise<SketchProgram> {
    const { presets: _, model, ...rest } = plc;
    const key = JSON.stringify([at, model?.name, rest]);
    const options = at === 0 ? this.options : { ...this.options, model: undefined, comments: undefined };
    const program = this.programs.get(key) ?? programOf(this.files, plc, options);
    this.programs.set(key, program);
    return program;
  }
}

export function sketchOf(files: Files, entry: string, options?: LoadOptions): Promise<Sketch> {
  return new Sketcher(files, entry, options).sketch();
}
