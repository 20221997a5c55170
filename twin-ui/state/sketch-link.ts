import { type Remote, wrap } from "comlink";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import { partOf, withPart } from "../../adapters/builder/sketching/part.ts";
import type { Solid } from "../../plants/physics/geometry/solid.ts";
import type { SketchRequest, SketchWorker } from "../worker/sketch.worker.ts";
import { bundleOf, type Project } from "./project.ts";
import { NO_WORKER } from "./twin-link.ts";

// The page's side of the worker that makes sketches. What has not changed keeps its identity, so it is not drawn anew.

const KEPT = 3;

let worker: Worker | undefined;
let remote: Remote<SketchWorker> | undefined;
let isLost = false;
let opened: { files?: Project["files"]; others?: string } = {};
let shapes = new Map<number, Solid[]>();
let looks: Sketch["looks"] = {};
let recent: { request: SketchRequest; sketch: Promise<Sketch> }[] = [];
let queue: Promise<unknown> = Promise.resolve();
const requests = new WeakMap<Sketch, SketchRequest>();

function inTurn<T>(action: (remote: Remote<SketchWorker>) => Promise<T>): Promise<T> {
  worker ??= new Worker(new URL("../worker/sketch.worker.ts", import.meta.url), { type: "module" });
  remote ??= wrap<SketchWorker>(worker);
  const [started, asked] = [worker, remote];
  const turn = (resolve: (value: T) => void, reject: (error: unknown) => void): void => {
    started.onerror = () => {
      isLost = true;
      reject(new Error(NO_WORKER));
    };
    if (isLost) reject(new Error(NO_WORKER));
    else action(asked).then(resolve, reject);
  };
  const result = queue.then(() => new Promise(turn));
  queue = result.catch(() => undefined);
  return result;
}

function ask(request: SketchRequest): Promise<Sketch> {
  return inTurn(async (remote) => {
    const { sketch, shapes: numbers } = await remote.sketch(request);
    const before = shapes;
    if (!request.isPart) shapes = new Map();
    for (const [at, body] of sketch.scene.bodies.entries()) {
      body.solids = shapes.get(numbers[at]) ?? before.get(numbers[at]) ?? body.solids;
      shapes.set(numbers[at], body.solids);
    }
    looks = { ...sketch.looks, ...looks };
    sketch.looks = looks;
    requests.set(sketch, request);
    return sketch;
  });
}

/** Gives the worker the project's other files, if they are new to it. */
function open(project: Project): void {
  const { [project.entry]: _, ...edits } = project.edits;
  const others = JSON.stringify([project.entry, edits]);
  if (opened.files === project.files && opened.others === others) return;
  opened = { files: project.files, others };
  recent = [];
  // The sketch that follows fails too, and says why.
  inTurn((remote) => {
    looks = {};
    return remote.open(bundleOf(project));
  }).catch(() => undefined);
}

const madeFor = ({ text, jogged }: SketchRequest): (typeof recent)[0] | undefined =>
  recent.find(({ request }) => request.text === text && JSON.stringify(request.jogged) === JSON.stringify(jogged));

/** Of a project with another text as its twin file. */
export function sketchFor(project: Project, request: SketchRequest): Promise<Sketch> {
  open(project);
  const known = madeFor(request);
  const sketch = known?.sketch ?? ask(request);
  recent = [...recent.filter((each) => each !== known).slice(-KEPT), { request, sketch }];
  return sketch;
}

/** A quick picture, from an earlier sketch and a part of the twin. Undefined where the whole sketch is as quick. */
export async function glimpseOf(
  project: Project,
  request: SketchRequest,
  earlier: Sketch,
): Promise<Sketch | undefined> {
  open(project);
  const { text, jogged } = request;
  const before = requests.get(earlier);
  if (!before || !earlier.isEditable || madeFor(request)) return undefined;
  const moved = Object.keys({ ...jogged, ...before.jogged }).filter((name) => jogged[name] !== before.jogged[name]);
  const part = partOf(earlier, before.text, text, moved);
  return part && withPart(earlier, await ask({ text: part.text, jogged, isPart: true }), part);
}
