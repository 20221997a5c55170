import { filesFrom } from "../../adapters/files/files.ts";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { readTestFile } from "../../adapters/twin-files/test-file.ts";
import { SECOND } from "../../engine/simulation/time.ts";
import { ScenarioRun } from "../../plants/studies/tests/runner.ts";
import { type Moment, stage } from "../../plants/twin/scene/scene.ts";
import { Twin } from "../../plants/twin/twin.ts";
import { photograph, sheet } from "./photograph.ts";

const [WIDTH, HEIGHT] = [1120, 700];
const FROM = [0.5, -1, 0.46];

const texts = import.meta.glob<string>("../../examples/*/*.{yaml,il}", {
  query: "?raw",
  import: "default",
  eager: true,
});
const files = filesFrom(
  Object.entries(texts).map(([path, text]) => [
    path.replace("../../examples", ""),
    () => new TextEncoder().encode(text),
  ]),
);

/** An example is shown so many `seconds` after its first test has come to `when`. `from` points towards the camera. */
const SHOTS: Record<string, { when: string; seconds?: number; from?: number[] }> = {
  "ball-sorter": { when: "magnet.picks = 6", seconds: 1.8 },
  "conveyor-sorter": { when: "tallBin.count >= 4 and pusher.position > 200 mm", from: [0.6, -1, 0.62] },
  "cut-to-length": { when: "feeder.pieces = 3", seconds: 1.2, from: [0.35, -1, 0.5] },
  "drill-station": { when: "drill.cutting" },
  "guarded-cell": { when: "clamp.strokes = 2" },
  "guarded-cell-flawed": { when: "clamp.strokes = 2", from: [0.85, -1, 0.75] },
  "inverter-line": { when: "hmi.packed = 3", from: [0.85, -1, 0.58] },
  "ore-truck": { when: "truck.count >= 8 and not atSilo.output", seconds: 1.2, from: [0.3, -1, 0.62] },
  oven: { when: "oven.temperature > 179 °C" },
  "pick-and-place": { when: "gripper.picks = 3", seconds: 1.2 },
  "rotary-table": { when: "readyLamp.lit" },
  "servo-axis": { when: "homedLamp.lit", from: [0.56, -1, 0.5] },
  "stacker-crane": { when: "travel.speed > 0", seconds: 0.8 },
  "tank-level": { when: "tank.level > 490 mm" },
};

export const EXAMPLES = [...new Set(Object.keys(texts).map((path) => path.split("/")[3]))];

/** An example at work, in its workshop. */
export async function examplePicture(name: string): Promise<HTMLCanvasElement> {
  if (!(name in SHOTS)) throw new Error(`Add the example ${name} to SHOTS in scripts/pictures/examples.ts.`);
  const { when, seconds = 0, from = FROM } = SHOTS[name];
  const twin = await Twin.create(await loadTwinSpec(files, `/${name}/${name}.twin.yaml`));
  const tests = `/${name}/${name}.test.yaml`;
  const [scenario] = readTestFile(await files.read(tests), tests).scenarios;
  const { scene, capture } = stage(twin);
  const { holds } = twin.condition(when);
  let due = Infinity;
  let moment: Moment | undefined;
  const reached = new Error("The rest of the test is not needed.");
  try {
    new ScenarioRun(twin, scenario).run({
      instant() {
        if (due === Infinity && holds()) due = twin.time + seconds * SECOND;
        if (twin.time < due) return;
        moment = capture();
        throw reached;
      },
    });
  } catch (error) {
    if (error !== reached) throw error;
  }
  if (!moment) throw new Error(`The first test of ${name} never comes to ${when}. Choose another moment.`);
  const picture = sheet(WIDTH, HEIGHT);
  photograph({ scene, moment, from, share: 0.92, subject: (cornersOf) => cornersOf(scene.bodies) }, picture);
  return picture.canvas;
}
