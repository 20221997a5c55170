import type { Solid } from "../../../plants/physics/geometry/solid.ts";
import {
  type Axis,
  chain,
  compose,
  type Pose,
  type Quaternion,
  UPRIGHT,
  type Vector,
} from "../../../plants/physics/geometry/space.ts";
import type { Body, Moment } from "../../../plants/twin/scene/scene.ts";
import { figures } from "../../state/figures.ts";
import { followed, swung } from "./follow.ts";
import { FORMS, type Form } from "./forms.ts";
import { BAND_PITCH, bevelFor, Field, linear, type Pattern, STRIDE, writeLook, writePlace } from "./instance.ts";
import type { Lettering } from "./lettering.ts";

/** The batches that a body is spread over. */
export const KINDS = [...FORMS, ...FORMS.map((form) => `clear ${form}` as const), "label", "halo"] as const;

export type Kind = (typeof KINDS)[number];

/** A cylinder with a greater diameter, in millimetres, is a drum. */
const THICKEST_ROD = 64;
/** What is longer than this, in millimetres, is no lamp. */
const LARGEST_LAMP = 160;
/** The characters that a display has room for. */
const PLACES = 12;
/** In millimetres. */
const [LABEL_GAP, LEAST_STRETCH] = [0.6, 0.2];
const [DARK_INK, LIGHT_INK] = ["#14181d", "#f2f5f7"];

/** For each axis, the turn that lays a form's Z along it, and the axes that its X, Y and Z then lie along. */
const LYING: Record<Axis, { turn: Quaternion; axes: number[] }> = {
  x: { turn: [0.5, 0.5, 0.5, 0.5], axes: [1, 2, 0] },
  y: { turn: [-0.5, -0.5, -0.5, 0.5], axes: [2, 0, 1] },
  z: { turn: UPRIGHT, axes: [0, 1, 2] },
};

/** A solid, with where its instances start among the numbers of their kinds. */
export interface Piece {
  solid: Solid;
  form: Form;
  kind: Kind;
  axis: Axis;
  start: number;
  label?: number;
  halo?: number;
}

function formOf({ drawnAs, round, size }: Solid): Form {
  if (drawnAs === "ball") return "ball";
  if (!round) return "box";
  if (drawnAs === "capsule") return "capsule";
  return size[round === "x" ? 1 : 0] > THICKEST_ROD ? "drum" : "rod";
}

function axisOf({ drawnAs, round, size }: Solid): Axis {
  return round ?? (drawnAs === "profile" ? (["x", "y", "z"] as const)[size.indexOf(Math.max(...size))] : "z");
}

function patternOf({ drawnAs, joint }: Solid, { joints }: Body): Pattern {
  if (drawnAs === "profile" || drawnAs === "mesh" || drawnAs === "beam") return drawnAs;
  return joint !== undefined && joints[joint]?.kind === "surface" ? "belt" : "plain";
}

function inkOn(colour: string): string {
  const [red, green, blue] = linear(colour);
  return 0.21 * red + 0.72 * green + 0.07 * blue < 0.19 ? LIGHT_INK : DARK_INK;
}

const isSame = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((value, at) => value === b[at]);

/** The instances that draw one body. They last as long as its `solids` do, and are worked out again only when it moves. */
export class DrawnBody {
  readonly pieces: Piece[] = [];
  readonly instances = new Map<Kind, Float32Array>();
  /** The pieces that a joint or a member changes. */
  private readonly live: Piece[];
  private frame: number[] = [];
  private readings: (number | undefined)[] = [];

  constructor(
    public body: Body,
    private readonly lettering: Pick<Lettering, "placeOf">,
  ) {
    const lengths = new Map<Kind, number>();
    const reserve = (kind: Kind, count = 1): number => {
      const start = lengths.get(kind) ?? 0;
      lengths.set(kind, start + count * STRIDE);
      return start;
    };
    for (const solid of body.solids) {
      const { finish, drawnAs, glow, label, shows, size } = solid;
      if (finish.opacity === 0) continue;
      const form = formOf(solid);
      const isClear = finish.opacity !== undefined || drawnAs === "mesh" || drawnAs === "beam";
      const kind: Kind = isClear ? `clear ${form}` : form;
      const piece: Piece = { solid, form, kind, axis: axisOf(solid), start: reserve(kind) };
      if ((shows ?? label) !== undefined) piece.label = reserve("label", shows === undefined ? 1 : PLACES);
      else if (glow !== undefined && drawnAs !== "beam" && Math.max(...size) <= LARGEST_LAMP)
        piece.halo = reserve("halo");
      this.pieces.push(piece);
    }
    for (const [kind, length] of lengths) this.instances.set(kind, new Float32Array(length));
    for (const piece of this.pieces) this.paint(piece);
    this.live = this.pieces.filter(({ solid: { joint, swing, glow, shows } }) => joint ?? swing ?? glow ?? shows);
  }

  numbersOf(kind: Kind): Float32Array {
    return this.instances.get(kind) as Float32Array;
  }

  /** Returns whether anything changed. The moment may be that of an earlier scene, and lack any slot. */
  follow({ values, poses }: Pick<Moment, "values" | "poses">): boolean {
    const { joints, members, poseSlot } = this.body;
    const pose = (poseSlot !== undefined && poses[poseSlot]) || this.body.frame;
    const frame = [...pose.at, ...pose.rotation];
    const slots = [...Object.values(joints).map(({ slot }) => slot), ...Object.values(members)];
    const readings = slots.map((slot) => values[slot]);
    const stale = !isSame(frame, this.frame) ? this.pieces : isSame(readings, this.readings) ? [] : this.live;
    [this.frame, this.readings] = [frame, readings];
    for (const piece of stale) this.place(piece, pose, values);
    return stale.length > 0;
  }

  private paint({ solid, form, kind, axis, start, halo }: Piece): void {
    const { finish, size, taper } = solid;
    const [across, , length] = LYING[axis].axes.map((each) => size[each]);
    const bevel = form === "capsule" ? Math.min(across, length) / 2 : kind === form ? bevelFor(size) : 0;
    writeLook(this.numbersOf(kind), start, { ...finish, pattern: patternOf(solid, this.body), bevel, taper });
    if (halo !== undefined) writeLook(this.numbersOf("halo"), halo, finish);
  }

  private place(piece: Piece, frame: Pose, values: number[]): void {
    const { solid, kind, start, label, halo } = piece;
    const { joints, members } = this.body;
    const joint = solid.joint === undefined ? undefined : joints[solid.joint];
    const swing = solid.swing && joints[solid.swing.joint];
    const value = joint && values[joint.slot];
    const { size, ...local } = followed(swing ? swung(solid, swing, values[swing.slot] ?? 0) : solid, joint, value);
    const pose = compose(frame, local);
    const { turn, axes } = LYING[piece.axis];
    const data = this.numbersOf(kind);
    // What has shrunk to nothing, such as the liquid of an empty tank, would flicker on what it lies on.
    const isGone = joint?.kind === "stretch" && value !== undefined && value < LEAST_STRETCH;
    const lying = axes.map((axis) => (isGone ? 0 : size[axis])) as unknown as Vector;
    writePlace(data, start, { at: pose.at, rotation: chain(pose.rotation, turn) }, lying);
    data[start + Field.travel] = (value ?? 0) % BAND_PITCH;
    const isLit = solid.glow !== undefined && values[members[solid.glow]] === 1;
    if (solid.glow !== undefined) data[start + Field.glow] = isLit ? 1 : -1;
    if (halo !== undefined) writePlace(this.numbersOf("halo"), halo, pose, isLit ? size : [0, 0, 0]);
    if (label === undefined) return;
    if (solid.shows === undefined) this.letter(label, [solid.label ?? ""], pose, solid);
    else {
      // Character by character, so that a number which keeps changing does not fill the lettering.
      const shown = values[members[solid.shows]];
      const text = shown === undefined ? "" : figures(shown);
      this.numbersOf("label").fill(0, label, label + PLACES * STRIDE);
      this.letter(label, [...(text.length > PLACES ? shown.toExponential(3) : text)], pose, solid);
    }
  }

  /** Puts texts side by side on the face towards -Y, as high as that face, or smaller and narrower to fit. */
  private letter(start: number, texts: string[], pose: Pose, { size: [width, depth, height], finish }: Solid): void {
    const data = this.numbersOf("label");
    const places = texts.map((text) => this.lettering.placeOf(text));
    const natural = places.reduce((sum, [, , wide, high]) => sum + (wide * height) / high, 0);
    const squeeze = Math.min(1, (0.9 * width) / natural);
    let left = (-squeeze * natural) / 2;
    for (const [at, place] of places.entries()) {
      const wide = (squeeze * place[2] * height) / place[3];
      const centre = compose(pose, { at: [left + wide / 2, -depth / 2 - LABEL_GAP, 0], rotation: UPRIGHT });
      writePlace(data, start + at * STRIDE, centre, [wide, 0, height * Math.min(1, 1.4 * squeeze)]);
      data.set(linear(inkOn(finish.colour)), start + at * STRIDE + Field.colour);
      data.set(place, start + at * STRIDE + Field.shine);
      left += wide;
    }
  }
}
