import { Box2, type Box3, Color, Group, Mesh, PlaneGeometry, Vector2, type Vector3, Vector4 } from "three";
import { add, compose, turnedBy, upright, type Vector } from "../../../plants/physics/geometry/space.ts";
import type { Batch } from "./batch.ts";
import { bevelFor, type Look, STRIDE, writeLook, writePlace } from "./instance.ts";
import { Layer } from "./lighting.ts";
import type { Materials } from "./materials.ts";
import { METRES_PER_MILLIMETRE } from "./measuring.ts";

// biome-ignore format: a table
const PALETTES = {
  light: { backdrop: "#dde2e8", floor: "#a9adb0", bay: "#7f8b96", paint: "#d6bb4a", plinth: "#c3cad1", panel: "#eef0f2", steel: "#aab6c4", pane: "#e4f1fb" },
  dark:  { backdrop: "#2b333d", floor: "#50565e", bay: "#434d59", paint: "#8f7f3a", plinth: "#4b535d", panel: "#59616b", steel: "#434c58", pane: "#587089" },
};

export type Theme = keyof typeof PALETTES;

type Palette = (typeof PALETTES)[Theme];

// In metres.
const [BAY_MARGIN, AISLE, LEAST_HALF_ROOM, FADE] = [0.3, 2, 4, 14];
// In millimetres.
const [PANEL, PLINTH, COLUMN_PITCH, LEAST_HEIGHT] = [1000, 900, 3000, 4200];

interface Block extends Look {
  size: Vector;
  at: Vector;
}

/** A wall along X between two places, which faces -Y from Y = 0. */
function wall(from: number, to: number, height: number, palette: Palette): Block[] {
  const [length, middle] = [to - from, (from + to) / 2];
  const every = (pitch: number, offset: number): number[] => {
    const first = Math.ceil((from - offset) / pitch);
    return Array.from(
      { length: Math.floor((to - offset) / pitch) - first + 1 },
      (_, at) => (first + at) * pitch + offset,
    );
  };
  const block = (size: Vector, at: Vector, colour: string, shine = 0.1): Block => ({ size, at, colour, shine });
  const { plinth, panel, steel, pane } = palette;
  return [
    block([length, 160, PLINTH], [middle, 20, PLINTH / 2], plinth),
    block([length, 190, 30], [middle, 20, PLINTH + 15], steel),
    block([length, 180, 100], [middle, 20, 50], steel),
    block([length, 100, height - PLINTH], [middle, 50, (height + PLINTH) / 2], panel),
    ...every(PANEL, PANEL / 2).flatMap((x) => [
      block([14, 10, height - PLINTH], [x - PANEL / 2, 0, (height + PLINTH) / 2], plinth),
      block([PANEL - 60, 20, 900], [x, -12, 2750], pane, 0.36),
    ]),
    block([length, 24, 1000], [middle, 0, 2750], steel),
    block([length, 200, 220], [middle, -60, height - 110], steel),
    ...every(COLUMN_PITCH, 0).flatMap((x) => [
      block([220, 18, height], [x, -230, height / 2], steel, 0.2),
      block([16, 230, height], [x, -115, height / 2], steel, 0.2),
      block([220, 18, height], [x, -70, height / 2], steel, 0.2),
      block([340, 300, 24], [x, -170, 12], steel, 0.2),
    ]),
  ];
}

function rounded(box: Box2, step: number): Box2 {
  box.min.divideScalar(step).floor().multiplyScalar(step);
  box.max.divideScalar(step).ceil().multiplyScalar(step);
  return box;
}

function asRectangle({ min, max }: Box2, into: Vector4): void {
  into.set(max.x + min.x, max.y + min.y, max.x - min.x, max.y - min.y).multiplyScalar(0.5);
}

/** What the shaders know of the hall. */
export class HallUniforms {
  readonly backdrop = { value: new Color() };
  readonly floorColour = { value: new Color() };
  readonly bayColour = { value: new Color() };
  readonly paint = { value: new Color() };
  readonly bay = { value: new Vector4() };
  readonly room = { value: new Vector4() };
  readonly floorLevel = { value: 0 };
  readonly fade = { value: FADE };
}

/** The workshop around a machine. It grows with the machine, and a wall that would hide the machine is left out. */
export class Hall extends Group {
  private readonly plane = new PlaneGeometry(2, 2, 8, 8);
  private readonly floor: Mesh;
  /** Behind, left, in front and right. Each is the one before, a quarter turn on. */
  private readonly walls: Batch[];
  /** How far each wall is from the origin, in metres. */
  private distances = [0, 0, 0, 0];
  private built = "";

  constructor(
    materials: Materials,
    private readonly uniforms: HallUniforms,
    wallBatch: () => Batch,
  ) {
    super();
    // After all else that is opaque, so that no hidden pixel of it is worked out.
    this.floor = Object.assign(new Mesh(this.plane, materials.floor), { renderOrder: -1 });
    const relief = new Mesh(this.plane, materials.plainRelief);
    relief.layers.set(Layer.occludes);
    this.walls = [0, 1, 2, 3].map(wallBatch);
    this.add(this.floor.add(relief), ...this.walls);
  }

  /** `machine` is in metres. */
  surround(machine: Box3, theme: Theme): void {
    const { uniforms } = this;
    const palette = PALETTES[theme];
    const plan = new Box2(new Vector2().copy(machine.min), new Vector2().copy(machine.max));
    asRectangle(rounded(plan.clone().expandByScalar(BAY_MARGIN), 0.25), uniforms.bay.value);
    const least = new Box2().setFromCenterAndSize(plan.getCenter(new Vector2()), new Vector2(2 * LEAST_HALF_ROOM, 0));
    const room = rounded(plan.expandByScalar(AISLE).union(least), 1);
    const level = Math.min(0, machine.min.z);
    const height = Math.max(LEAST_HEIGHT, Math.ceil(machine.max.z - level + 1) / METRES_PER_MILLIMETRE);
    const key = JSON.stringify([room, level, height, theme]);
    if (key === this.built) return;
    this.built = key;

    uniforms.backdrop.value.set(palette.backdrop);
    uniforms.floorColour.value.set(palette.floor);
    uniforms.bayColour.value.set(palette.bay);
    uniforms.floorLevel.value = level;
    uniforms.paint.value.set(palette.paint);
    asRectangle(room, uniforms.room.value);
    const { x, y, z, w } = uniforms.room.value;
    this.floor.position.set(x, y, level);
    this.floor.scale.set(z + FADE, w + FADE, 1);
    this.distances = [room.max.y, -room.min.x, -room.min.y, room.max.x];
    for (const [side, batch] of this.walls.entries()) {
      const [back, left, , right] = [0, 1, 2, 3].map((at) => this.distances[(side + at) % 4] / METRES_PER_MILLIMETRE);
      const blocks = wall(-left, right, height, palette);
      const frame = { at: [0, 0, level / METRES_PER_MILLIMETRE] as const, rotation: turnedBy(90 * side, "z") };
      batch.resize(blocks.length);
      for (const [at, block] of blocks.entries()) {
        writeLook(batch.data, at * STRIDE, { ...block, bevel: bevelFor(block.size) });
        writePlace(batch.data, at * STRIDE, compose(frame, upright(add(block.at, [0, back, 0]))), block.size);
      }
    }
  }

  /** Hides the walls that a camera is behind. Returns how far from it the hall ends. */
  seenFrom({ x, y, z }: Vector3): number {
    const outwards = [y, -x, -y, x];
    for (const [side, batch] of this.walls.entries()) batch.visible = outwards[side] < this.distances[side] - 0.4;
    const { position, scale } = this.floor;
    return Math.hypot(x - position.x, y - position.y, z - position.z) + scale.length();
  }

  override dispose(): void {
    this.plane.dispose();
  }
}
