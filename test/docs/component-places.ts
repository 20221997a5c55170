import { z } from "zod";
import { disk } from "../../adapters/disk/disk.ts";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { InputError } from "../../engine/simulation/diagnostic.ts";
import { specialise } from "../../plants/components/definition/component.ts";
import { boundsOf } from "../../plants/physics/geometry/solid.ts";
import { ORIGIN, upright } from "../../plants/physics/geometry/space.ts";
import { withTwin } from "../../plants/twin/twin.ts";
import { inProject } from "../support/twins.ts";

// Where each type of component has its origin and its mounting point. The numbers come from building one.

const FACE = "the middle of its face, from which it looks along +X";
const SWITCH = "beside the travel of its mechanism, at the position where it switches";
const SHAFT = "the end of its shaft, on its mechanism";
const TAIL = "the middle of the tail end of its surface";
const HANGS = "the middle of its top, from which it hangs";
const PIPE = "that of its tank";

/** For the types whose summary does not begin a phrase with "its origin". No numbers belong here. */
const ORIGINS = {
  "linear-axis": "the middle of the underside of its rail, below the carriage at position 0",
  "roller-conveyor": TAIL,
  chute: TAIL,
  guide: "the origin of its conveyor",
  pusher: "the middle of the face of its retracted plate, which pushes along +X",
  "part-stop": "on the centre line of its conveyor's surface, at the face that parts meet",
  diverter: "its hinge, level with the conveyor's surface",
  "proximity-sensor": SWITCH,
  "limit-switch": SWITCH,
  "cam-switch": SWITCH,
  encoder: SHAFT,
  "absolute-encoder": SHAFT,
  "photo-eye": "the start of its beam, which runs along +X",
  "inductive-sensor": FACE,
  "colour-sensor": FACE,
  "distance-sensor": FACE,
  "magnet-head": HANGS,
  "vacuum-head": HANGS,
  gripper: HANGS,
  pump: PIPE,
  "process-valve": PIPE,
  "process-force": "beside the travel of its mechanism, where its mark is drawn",
  oven: "the middle of its underside",
  person: "the fingertips, or the front of a body, which stands on the floor at any height of its origin",
};

/** What the point is called, where "a point" would say too little. */
const POINTS = {
  "linear-axis": "the middle of the carriage's top",
  "rotary-table": "the middle of the table's top",
  cylinder: "the end of the rod",
  "rotary-actuator": "the middle of the table's face",
  crank: "the ram's face",
  cam: "the ram's face",
  pivot: "the point on its axis",
  pusher: "the middle of the plate's face",
  "part-stop": "the top edge of the blade",
  person: "its front",
};

const number = (value) => Number(value.toFixed(1)) + 0;

function originOf({ type, summary }) {
  if (ORIGINS[type]) return `Its origin is ${ORIGINS[type]}. `;
  if (/its origin/i.test(summary)) return "";
  throw new Error(`The reference cannot say where the origin of a ${type} is. Add "Its origin is ..." to its summary.`);
}

/** The sample of the fixture with its default parameters. If it is `bare`, it keeps only what is required. */
function withDefaults(spec, bare) {
  const { parameters: schemas, links = {} } = spec.definition;
  const parameters = Object.fromEntries(
    Object.entries(schemas).map(([name, schema]) => {
      const { success, data } = z.safeParse(schema, undefined);
      return [name, success && (bare || data !== undefined) ? data : spec.parameters[name]];
    }),
  );
  const kept = Object.entries(spec.links).filter(([name]) => !(bare && links[name].optional));
  return {
    ...{ ...spec, parameters, links: Object.fromEntries(kept), mount: undefined },
    definition: specialise(spec.definition, parameters),
  };
}

function describe({ spec: { definition }, solids, behaviour: { ports, joints, workingPoint } }) {
  const point = ({ joint, at }) => {
    const { kind, axis } = joints?.[joint] ?? {};
    const motion = { slide: "moves along", turn: "turns about" }[kind];
    const place = `${POINTS[definition.type] ?? "the point"} at [${at.map(number).join(", ")}] mm`;
    return `${place}${motion ? `, which ${motion} ${axis.toUpperCase()}` : ""}`;
  };
  const own = solids.filter(({ drawnOnly, atShaft }) => !drawnOnly && !atShaft);
  const bounds = boundsOf([{ frame: upright(ORIGIN), solids: own }]);
  const spans =
    bounds && ["X", "Y", "Z"].map((axis, at) => `${axis} ${number(bounds.min[at])} to ${number(bounds.max[at])}`);
  return [
    `Place: ${originOf(definition)}`,
    spans ? `From its origin, it covers ${spans.join(", ")} mm. ` : "",
    `Mounting point: ${ports?.mount ? point(ports.mount) : "its origin"}.`,
    workingPoint && !ports?.mount ? ` Its world probes follow ${point(workingPoint)}.` : "",
  ].join("");
}

/** By type, a paragraph for each component that stands in the machine. */
export async function componentPlaces(definitions) {
  const fixture = await loadTwinSpec(disk, inProject("test/fixtures/every-component.twin.yaml"));
  const withLinked = (spec) => [
    ...fixture.components
      .filter(({ name }) => Object.values(spec.links).includes(name))
      .flatMap((other) => withLinked(withDefaults(other, false))),
    spec,
  ];
  const build = (spec) => {
    const components = [...new Map(withLinked(spec).map((each) => [each.name, each])).values()];
    const alone = { ...fixture, components, wires: [], contacts: [], presets: [] };
    return withTwin(alone, ({ plant }) => describe(plant.component(spec.name)));
  };
  const places = new Map();
  for (const { type } of definitions.filter(({ place }) => place === "floor")) {
    const sample = fixture.components.find(({ definition }) => definition.type === type);
    if (!sample) throw new Error(`Add a ${type} to test/fixtures/every-component.twin.yaml.`);
    // Some types need one of their optional entries, as a limit switch needs below or above.
    const text = await build(withDefaults(sample, true)).catch((error) =>
      error instanceof InputError ? build(withDefaults(sample, false)) : Promise.reject(error),
    );
    places.set(type, text);
  }
  return places;
}
