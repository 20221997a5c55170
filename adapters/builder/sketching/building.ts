import { z } from "zod";
import { type Diagnostic, InputError, placed } from "../../../engine/simulation/diagnostic.ts";
import { requireComplete } from "../../../plants/components/definition/completeness.ts";
import { type Behaviour, type ComponentDefinition, namesOf } from "../../../plants/components/definition/component.ts";
import { COLOURS, Finishes } from "../../../plants/physics/geometry/finishes.ts";
import { box, drawnOnly, type Solid } from "../../../plants/physics/geometry/solid.ts";
import { type Travel, travelsOf } from "../../../plants/physics/mechanisms/travel.ts";
import type { ComponentSpec, TwinSpec } from "../../../plants/twin/spec.ts";
import { Twin } from "../../../plants/twin/twin.ts";
import { blameModule } from "../../twin-files/module-errors.ts";
import type { Mistake, SketchTravel } from "../sketch.ts";
import { diagnosticsOf, type TwinText } from "./mistakes.ts";
import { UNKNOWN_TYPE } from "./reading.ts";

// Builds a twin that is only looked at. A component that cannot be made is still drawn, or else marked.

/** Each wrong link stops one attempt. After so many, all links are given up. */
const MOST_ROUNDS = 40;
const MARK = 120;

type Context = Parameters<ComponentDefinition["create"]>[0];

export interface Built {
  twin: Twin;
  mistakes: Mistake[];
  jogs: Map<string, SketchTravel>;
}

interface Attempt extends Omit<Built, "twin"> {
  text: TwinText;
  jogged: Readonly<Record<string, number>>;
}

const markOf = (name: string): Solid[] =>
  drawnOnly([
    box([MARK, MARK, MARK], [0, 0, MARK / 2], { colour: COLOURS.red }),
    box([MARK - 10, 2, 30], [0, -MARK / 2 - 1, MARK / 2], Finishes.plate, { label: name }),
  ]);

function unless<T>(action: () => T, instead: (error: unknown) => T): T {
  try {
    return action();
  } catch (error) {
    return instead(error);
  }
}

/** A conveyor has a travel too, but nothing on it moves by hand. */
function travelToJog({ ports, joints = {} }: Behaviour<string>, made: readonly Travel[]): Travel | undefined {
  if (ports?.lane) return undefined;
  if (ports?.track) return ports.track.travel;
  const moves = Object.keys(joints).length > 0 && !ports?.guard;
  return made.find(({ isDrivenOn }) => isDrivenOn) ?? made.find(({ max }) => moves && max < Infinity);
}

function lenient(spec: ComponentSpec, { text, jogged, mistakes, jogs }: Attempt): ComponentSpec {
  const { name, definition } = spec;
  let behaviour: Behaviour<string> = {};
  let isWhole = true;
  const note = (error: unknown): undefined => {
    const refusal = placed(spec.source(), blameModule(error));
    const found: Diagnostic[] =
      refusal instanceof InputError
        ? refusal.diagnostics
        : [{ severity: "error", message: `${name} cannot be made: ${error}`, ...spec.source() }];
    mistakes.push(...found.map((each) => text.mistakeOf(each)));
    return undefined;
  };
  /** With the default of the parameter that it refused, what stands on it keeps its place. */
  const withDefault = (context: Context): Behaviour<string> => {
    const key = mistakes.at(-1)?.path[2] ?? "";
    const value = z.parse(definition.parameters[key], undefined);
    return definition.create({ ...context, parameters: { ...context.parameters, [key]: value } });
  };
  const inert = (): Behaviour<string> => {
    isWhole = false;
    return { probes: Object.fromEntries(namesOf(definition, ["probes"]).map((probe) => [probe, () => 0])) };
  };
  const create = (context: Context): Behaviour<string> => {
    const earlier = travelsOf(context.simulation).length;
    const made = unless(
      () => definition.create(context),
      (error) => note(error) ?? unless(() => withDefault(context), inert),
    );
    behaviour = unless(
      () => requireComplete(definition, made, []) ?? made,
      (error) => note(error) ?? inert(),
    );
    const travel = travelToJog(behaviour, travelsOf(context.simulation).slice(earlier));
    if (travel && isWhole) {
      const { min, max, position: start } = travel;
      jogs.set(name, { unit: behaviour.ports?.track?.unit ?? "mm", min, max, start });
      if (Object.hasOwn(jogged, name)) travel.jogTo(jogged[name]);
    }
    return { ...behaviour, verify: () => unless(() => behaviour.verify?.(), note) };
  };
  const stilled = (solids: Solid[]): Solid[] =>
    isWhole ? solids : drawnOnly(solids.map((each) => ({ ...each, joint: undefined, swing: undefined })));
  const shape: ComponentDefinition["shape"] = (setting) =>
    unless(
      () => {
        const solids = stilled(definition.shape(setting));
        requireComplete(definition, behaviour, solids);
        return definition === UNKNOWN_TYPE ? markOf(name) : solids;
      },
      (error) => (isWhole ? note(error) : undefined) ?? markOf(name),
    );
  const trim: ComponentDefinition["trim"] = (setting, site) =>
    unless(
      () => {
        const solids = stilled(definition.trim?.(setting, site) ?? []);
        requireComplete(definition, behaviour, solids);
        return solids;
      },
      () => [],
    );
  const seat: ComponentDefinition["seat"] = (choices) =>
    unless(
      () => {
        const pose = definition.seat?.(choices);
        return pose?.at.every(Number.isFinite) ? pose : undefined;
      },
      () => undefined,
    );
  return { ...spec, definition: { ...definition, create, shape, trim, seat } };
}

function unlinked(spec: ComponentSpec, key: string | undefined): ComponentSpec {
  const isOne = key !== undefined && (key === "mount" ? spec.mount : spec.links[key]) !== undefined;
  if (!isOne) return { ...spec, mount: undefined, links: {} };
  return key === "mount" ? { ...spec, mount: undefined } : { ...spec, links: { ...spec.links, [key]: undefined } };
}

function without(spec: TwinSpec, mistakes: Mistake[]): TwinSpec {
  const at = (top: string, name: string): Mistake | undefined =>
    mistakes.find(({ path }) => path[0] === top && path[1] === name);
  return {
    ...spec,
    wires: spec.wires.filter(({ input }) => !at("wiring", input)),
    presets: mistakes.some(({ path }) => path.includes("preset")) ? [] : spec.presets,
    components: spec.components.map((each) => {
      const mistake = at("components", each.name);
      return mistake ? unlinked(each, mistake.path[2]) : each;
    }),
  };
}

/** Whether a mistake may only follow from one that is known: in the same component, or in one that it needs. */
function follows({ path: [top, name] }: Mistake, known: readonly Mistake[], { components, wires }: TwinSpec): boolean {
  const isFaulty = (component: string): boolean =>
    known.some(({ path, severity }) => severity === "error" && path[0] === "components" && path[1] === component);
  if (top === "wiring") {
    const { input = "", expression = "" } = wires.find((wire) => wire.input === name) ?? {};
    const named = `${input} ${expression}`.match(/[\p{L}\p{N}_]+(?=\.)/gu) ?? [];
    const typeOf = (each: string): string | undefined => components.find((spec) => spec.name === each)?.definition.type;
    return named.some((each) => isFaulty(each) && !typeOf(each));
  }
  const spec = top === "components" ? components.find((each) => each.name === name) : undefined;
  const sources = spec?.parameters.accepts
    ? components.filter(({ definition }) => definition.type === "part-source")
    : [];
  return (
    spec !== undefined &&
    [...sources.map((each) => each.name), name, spec.mount, ...Object.values(spec.links)].some(
      (each) => each && isFaulty(each),
    )
  );
}

/** `known` are the mistakes that reading found. */
export async function buildLeniently(
  given: TwinSpec,
  text: TwinText,
  known: readonly Mistake[],
  jogged: Readonly<Record<string, number>>,
): Promise<Built> {
  const mistakes = [...known];
  const note = (found: Mistake[]): void => {
    for (const mistake of found) if (!follows(mistake, mistakes, given)) mistakes.push(mistake);
  };
  for (let [spec, round] = [given, 0]; ; round++) {
    const attempt: Attempt = { text, jogged, mistakes: [], jogs: new Map() };
    try {
      const twin = await Twin.create({ ...spec, components: spec.components.map((each) => lenient(each, attempt)) });
      note(attempt.mistakes);
      return { twin, mistakes, jogs: attempt.jogs };
    } catch (error) {
      if (round > MOST_ROUNDS) throw error;
      const found = diagnosticsOf(error).map((each) => text.mistakeOf(each));
      note([...attempt.mistakes, ...found]);
      const rest = without(spec, found);
      const bare = { wires: [], presets: [], components: spec.components.map((each) => unlinked(each, undefined)) };
      spec = round < MOST_ROUNDS ? rest : { ...spec, ...bare };
    }
  }
}
