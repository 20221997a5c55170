import { z } from "zod";
import { sineAndCosine } from "../../../engine/arithmetic/trigonometry.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder } from "../../physics/geometry/solid.ts";
import { add, rotate, turnedBy } from "../../physics/geometry/space.ts";
import { wrap } from "../../physics/mechanisms/steps.ts";
import { defineComponent, type Surroundings } from "../definition/component.ts";
import { choice, measure } from "../definition/parameters.ts";
import { onShaft, RAM, type RamLayout, ramHousing, ramParameters, runRam } from "./ram.ts";

const [ROLLER, FOLLOWER] = [24, 30];
const SPOKES = 120;
/** Contacts look at the follower's path once in each degree. */
const LEAST_ANGLE = 1;

type Row = readonly [degrees: number, lift: number];

/** The share of a rise that is made at a share of its angle. */
const MOTIONS = {
  harmonic: (share: number): number => (1 - sineAndCosine(Math.PI * share)[1]) / 2,
  cycloidal: (share: number): number => share - sineAndCosine(2 * Math.PI * share)[0] / (2 * Math.PI),
  linear: (share: number): number => share,
};

function requireSound(profile: readonly Row[], reject: Surroundings["reject"]): void {
  const [[first, firstLift], [last, lastLift]] = [profile[0], profile[profile.length - 1]];
  for (const [at, [degrees]] of profile.entries()) {
    if (at === 0 || degrees - profile[at - 1][0] >= LEAST_ANGLE) continue;
    const rows = `Row ${at + 1} has ${degrees} deg after ${profile[at - 1][0]} deg.`;
    reject("profile", `${rows} Each angle must be at least ${LEAST_ANGLE} deg more than the one before.`);
  }
  if (last - first > 360 - LEAST_ANGLE && lastLift !== firstLift)
    reject(
      "profile",
      `The follower would jump from ${lastLift} mm to ${firstLift} mm. Give the last row the lift of the first.`,
    );
  if (profile.every(([, lift]) => lift === firstLift))
    reject("profile", "Every row has the same lift, so the follower never moves. Add a row with another lift.");
}

function layoutOf({ profile, motion }: { profile: readonly Row[]; motion: keyof typeof MOTIONS }): RamLayout {
  const [first, firstLift] = profile[0];
  const rows: Row[] = [...profile, [first + 360, firstLift]];
  const stroke = Math.max(...profile.map(([, lift]) => lift));
  const base = Math.max(40, stroke);
  return {
    stroke,
    at(degrees) {
      const angle = first + wrap(degrees - first, 360);
      const next = rows.findIndex(([each]) => each > angle);
      if (next < 1) return firstLift;
      const [[from, low], [to, high]] = [rows[next - 1], rows[next]];
      return low === high ? low : low + (high - low) * MOTIONS[motion]((angle - from) / (to - from));
    },
    shaft: [-base - stroke - 100, 0, 0],
    radius: base + stroke,
  };
}

export const cam = defineComponent({
  type: "cam",
  summary:
    "A motor's shaft moves a follower by a table of angles and lifts. The follower is a ram that goes out along +X, so `tilt: 90 deg` " +
    "makes it lift. Its origin is the ram's face at a lift of 0, where mounted things sit. Cam switches and encoders follow the shaft.",
  omits:
    "A return spring: the follower runs in a groove, and never leaves the cam. Friction does not grow with the pressure angle.",
  ...RAM,
  parameters: {
    profile: z
      .array(
        z.tuple([measure("deg", [0, 360]), measure("mm", [0, 5000])], {
          error: "Write an angle and a lift, such as [90 deg, 40 mm].",
        }),
        { error: "Write a list of 2 to 361 rows, such as [[0 deg, 0 mm], [180 deg, 40 mm]]." },
      )
      .min(2)
      .max(361)
      .prefault([
        ["0 deg", "0 mm"],
        ["90 deg", "40 mm"],
        ["180 deg", "40 mm"],
        ["270 deg", "0 mm"],
      ])
      .describe(
        "Rows of [angle, lift], by rising angle. Between two rows with the same lift, the follower stands still. The last row leads back to the first",
      ),
    motion: choice(
      "How the follower goes from one row to the next. It comes to rest at each row, unless this is linear",
      ["harmonic", "cycloidal", "linear"],
      "harmonic",
    ),
    ...ramParameters({ load: 2, inertia: 0.05 }),
  },

  create(context) {
    requireSound(context.parameters.profile, context.reject);
    const { travel: _, ...behaviour } = runRam(context, layoutOf(context.parameters));
    return behaviour;
  },

  shape({ parameters, frame }) {
    const layout = layoutOf(parameters);
    const { shaft, radius, stroke, at } = layout;
    const roller = shaft[0] + radius - stroke + ROLLER / 2;
    const spokes = Array.from({ length: SPOKES }, (_, spoke) => {
      const degrees = (360 * spoke) / SPOKES;
      const [length, rotation] = [radius - stroke + at(degrees), turnedBy(-degrees, "y")];
      const middle = add(shaft, rotate(rotation, [length / 2, 0, 0]));
      return box([length, 20, (6.6 * length) / SPOKES], middle, Finishes.steel, { rotation });
    });
    return [
      box([-roller, FOLLOWER, FOLLOWER], [roller / 2, 0, 0], Finishes.moving, { joint: "ram", friction: 0.3 }),
      cylinder("y", ROLLER, FOLLOWER + 6, [roller, 0, 0], Finishes.black, { joint: "ram", drawnOnly: true }),
      ...onShaft(layout, [...spokes, box([26, 30, 26], shaft, Finishes.black)]),
      ...ramHousing(layout, frame, FOLLOWER, -70),
    ];
  },
});
