import { Box3, type Vector3 } from "three";
import { filesFrom } from "../../adapters/files/files.ts";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { CATALOGUE } from "../../plants/components/catalogue.ts";
import { COLOURS } from "../../plants/physics/geometry/finishes.ts";
import { upright } from "../../plants/physics/geometry/space.ts";
import type { NewPart } from "../../plants/physics/parts/part.ts";
import type { Component } from "../../plants/twin/component.ts";
import { hostOf, isEnclosed } from "../../plants/twin/placing.ts";
import { type Body, type DrawnPart, type Moment, type Scene, stage } from "../../plants/twin/scene/scene.ts";
import { Twin } from "../../plants/twin/twin.ts";
import everyComponent from "../../test/fixtures/every-component.twin.yaml?raw";
import idle from "../../test/fixtures/idle.il?raw";
import { cornersOfBox } from "../../twin-ui/view/drawing/framing.ts";
import { inMetres } from "../../twin-ui/view/drawing/measuring.ts";
import { photograph, type Shot, sheet } from "./photograph.ts";

const [WIDTH, HEIGHT] = [240, 180];
/** The width that a drive gets beside its motor. */
const DEVICE = 100;
/** Where a group's picture shows its device in the cabinet. */
const INSET: [number, number, number, number] = [0, 96, 68, 84];
/** From the subject towards the camera. */
const [ABOVE, AHEAD] = [
  [0.7, -1, 0.65],
  [0.5, -1, 0.28],
];
/** A solid that reaches below this height, in metres, is a leg or its tie, and may run out of the picture. */
const KNEE = 0.26;

/** These are shown down to the floor. */
// biome-ignore format: a list
const WHOLE = [
  "block", "belt-conveyor", "roller-conveyor", "curved-conveyor", "part-sink", "tank", "oven", "pump",
  "process-valve", "light-curtain", "guard-door", "fence", "person", "hazard-zone",
];
/** These make sense only on their host, and fill so much of the picture. */
const HOSTED: Record<string, number> = {
  guide: 0.85,
  "part-source": 0.75,
  "photo-eye": 0.8,
  pusher: 0.85,
  "part-stop": 0.7,
  diverter: 0.75,
  counterweight: 0.85,
  "process-force": 0.25,
  "limit-switch": 0.5,
  "proximity-sensor": 0.5,
  pump: 0.85,
  "cam-switch": 0.7,
  "colour-sensor": 0.85,
  "distance-sensor": 0.85,
};
const LAMPS = ["lamp", "tower-light", "segment-digit"];
const AXIS = "axis: { type: linear-axis, at: [0 mm, 0 mm, 800 mm], stroke: 200 mm }";
/** For the types that the twin with every component shows badly: the other parameters, and what else they need. */
const SAMPLES: Record<string, string[]> = {
  block: ["at: [0 mm, 0 mm, 0 mm], size: [400 mm, 300 mm, 250 mm]"],
  plate: ["at: [0 mm, 0 mm, 800 mm], length: 500 mm"],
  "magnet-head": ["at: [0 mm, 0 mm, 800 mm]"],
  "vacuum-head": ["at: [0 mm, 0 mm, 800 mm]"],
  "limit-switch": ["on: axis, above: 100 mm", AXIS],
  "process-force": ["on: axis, from: 120 mm, to: 180 mm, force: 500 N", AXIS],
  "stepper-drive": ["drives: axis", AXIS],
  "push-button": ["label: Start, colour: green"],
  lamp: ["label: Running, colour: green"],
  "emergency-stop": ["label: E-stop"],
};

interface Staged {
  twin: Twin;
  scene: Scene;
  moment: Moment;
}

async function staged(text: string): Promise<Staged> {
  const texts = Object.entries({ "m.twin.yaml": text, "idle.il": idle });
  const files = filesFrom(texts.map(([path, each]) => [path, () => new TextEncoder().encode(each)]));
  const twin = await Twin.create(await loadTwinSpec(files, "m.twin.yaml"));
  const { scene, capture } = stage(twin);
  const moment: Moment = { ...capture(), parts: [] };
  // A lamp is easier to tell when it is lit.
  const lamps = twin.plant.components.filter(({ spec }) => LAMPS.includes(spec.definition.type));
  for (const { members } of bodiesOf(scene, lamps).enclosed)
    for (const slot of Object.values(members)) moment.values[slot] = 1;
  return { twin, scene, moment };
}

function withoutLegs(corners: Vector3[]): Vector3[] {
  const kept = corners.filter((_, at) => corners.slice(at & ~7, (at & ~7) + 8).every(({ z }) => z > KNEE));
  return kept.length > 0 ? kept : corners;
}

function tile(): CanvasRenderingContext2D {
  const context = sheet(WIDTH, HEIGHT);
  const wash = context.createLinearGradient(0, 0, 0, HEIGHT);
  wash.addColorStop(0, "#e9edf1");
  wash.addColorStop(1, "#c9d0d8");
  Object.assign(context, { fillStyle: wash }).fillRect(0, 0, WIDTH, HEIGHT);
  return context;
}

/** The bodies of some components: those in the machine, and those in the cabinet or on the panel. */
function bodiesOf({ bodies }: Scene, components: Component[]): { placed: Body[]; enclosed: Body[] } {
  const own = bodies.filter(({ name }) => components.some(({ spec }) => spec.name === name));
  const isInside = ({ name, solids }: Body): boolean =>
    components.some(({ spec }) => spec.name === name && isEnclosed(spec)) && !solids.some(({ atShaft }) => atShaft);
  return { placed: own.filter((body) => !isInside(body)), enclosed: own.filter(isInside) };
}

function alone({ scene, moment }: Staged, only: Body[], from: number[]): Shot {
  return { scene, moment, only, from, share: 0.84, subject: (cornersOf) => cornersOf(only) };
}

/** On a desk it would lean back. */
const stoodUp = (body: Body): Body => ({ ...body, frame: upright(body.frame.at) });

let everything: Promise<Staged> | undefined;

function sampleOf(type: string): Promise<Staged> {
  if (type in SAMPLES) {
    const [parameters, ...others] = SAMPLES[type];
    const entries = [...others, `${type.split("-")[0]}: { type: ${type}, ${parameters} }`];
    return staged(`version: 2\nplc: { program: idle.il }\ncomponents: { ${entries.join(", ")} }`);
  }
  everything ??= staged(everyComponent);
  return everything;
}

export async function componentPicture(type: string): Promise<HTMLCanvasElement> {
  const sample = await sampleOf(type);
  const component = sample.twin.plant.components.find(({ spec }) => spec.definition.type === type);
  if (!component) throw new Error(`Add a ${type} to test/fixtures/every-component.twin.yaml.`);
  const { placed, enclosed } = bodiesOf(sample.scene, [component]);
  const device = alone(sample, enclosed.map(stoodUp), AHEAD);
  const picture = tile();
  if (enclosed.length > 0 && placed.length > 0) {
    photograph(device, picture, [4, 0, DEVICE, HEIGHT]);
    photograph({ ...alone(sample, placed, ABOVE), share: 0.9 }, picture, [DEVICE, 20, WIDTH - DEVICE, HEIGHT - 20]);
  } else if (enclosed.length > 0) photograph(device, picture);
  else {
    const host = sample.scene.bodies.filter(({ name }) => type in HOSTED && name === hostOf(component.spec));
    const shot = alone(sample, [...placed, ...host], ABOVE);
    const subject: Shot["subject"] = (cornersOf) =>
      WHOLE.includes(type) ? cornersOf(placed) : withoutLegs(cornersOf(placed));
    photograph({ ...shot, share: HOSTED[type] ?? shot.share, subject }, picture);
  }
  return picture.canvas;
}

/** Three parts of a source's kinds, in a row. */
function partsShot({ scene }: Staged, kinds: Omit<NewPart, "pose">[]): Shot {
  const pitch = 1.4 * Math.max(...kinds.map(({ size }) => size[0]));
  const parts = [0, 1, 2].map((handle): DrawnPart => {
    const kind = kinds[handle % kinds.length];
    return { ...kind, handle, colour: COLOURS[kind.colour], pose: upright([handle * pitch, 0, kind.size[2] / 2]) };
  });
  const points = parts.flatMap(({ pose, size }) =>
    cornersOfBox(new Box3().setFromCenterAndSize(inMetres(pose.at), inMetres(size))),
  );
  return { scene, moment: { values: [], poses: [], parts }, only: [], from: ABOVE, share: 0.84, subject: () => points };
}

export async function groupPicture(text: string): Promise<HTMLCanvasElement> {
  const sample = await staged(text);
  const { components, world } = sample.twin.plant;
  const members = components.filter(({ spec }) => CATALOGUE.some(({ type }) => type === spec.definition.type));
  const { placed, enclosed } = bodiesOf(sample.scene, members);
  const picture = tile();
  if (world?.samples.length) photograph(partsShot(sample, world.samples), picture);
  else if (placed.length === 0)
    photograph({ ...alone(sample, enclosed, [0.3, -1, 0.6]), only: sample.scene.bodies, share: 0.75 }, picture);
  else {
    const isWhole = members.some(({ spec }) => WHOLE.includes(spec.definition.type));
    const subject: Shot["subject"] = (cornersOf) => (isWhole ? cornersOf(placed) : withoutLegs(cornersOf(placed)));
    const [device] = enclosed.slice(-1);
    const aside = device ? 0.8 * INSET[2] : 0;
    photograph({ ...alone(sample, placed, ABOVE), share: 0.92, subject }, picture, [aside, 0, WIDTH - aside, HEIGHT]);
    if (device) photograph(alone(sample, [stoodUp(device)], AHEAD), picture, INSET);
  }
  return picture.canvas;
}
