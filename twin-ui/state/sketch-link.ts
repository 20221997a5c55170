import { type Remote, wrap } from "comlink";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import type { Solid } from "../../plants/physics/geometry/solid.ts";
import type { SketchWorker } from "../worker/sketch.worker.ts";
import { bundleOf, type Project } from "./project.ts";

// The page's side of the worker that makes sketches. What has not changed keeps its identity, so it is not drawn anew.

const KEPT = 3;

let worker: Remote<SketchWorker> | undefined;
let opened: { files?: Project["files"]; others?: string } = {};
let shapes = new Map<number, Solid[]>();
let looks: Sketch["looks"] = {};
let recent: { text: string; jogs: string; sketch: Promise<Sketch> }[] = [];
let queue: Promise<unknown> = Promise.resolve();

async function ask(remote: Remote<SketchWorker>, text: string, jogged: Record<string, number>): Promise<Sketch> {
  const { sketch, shapes: numbers } = await remote.sketch(text, jogged);
  const before = shapes;
  shapes = new Map();
  for (const [at, body] of sketch.scene.bodies.entries()) {
    body.solids = shapes.get(numbers[at]) ?? before.get(numbers[at]) ?? body.solids;
    shapes.set(numbers[at], body.solids);
  }
  looks = Object.fromEntries(Object.entries(sketch.looks).map(([path, bytes]) => [path, looks[path] ?? bytes]));
  return { ...sketch, looks };
}

function inTurn<T>(action: () => Promise<T>): Promise<T> {
  const result = queue.then(action);
  queue = result.catch(() => undefined);
  return result;
}

/** Of a project with this text as its twin file. */
export function sketchFor(project: Project, text: string, jogged: Record<string, number>): Promise<Sketch> {
  worker ??= wrap(new Worker(new URL("../worker/sketch.worker.ts", import.meta.url), { type: "module" }));
  const remote = worker;
  const { [project.entry]: _, ...edits } = project.edits;
  const others = JSON.stringify([project.entry, edits]);
  if (opened.files !== project.files || opened.others !== others) {
    opened = { files: project.files, others };
    recent = [];
    void inTurn(() => {
      looks = {};
      return remote.open(bundleOf(project));
    });
  }
  const jogs = JSON.stringify(jogged);
  const known = recent.find((each) => each.text === text && each.jogs === jogs);
  const sketch = known?.sketch ?? inTurn(() => ask(remote, text, jogged));
  recent = [...recent.filter((each) => each !== known).slice(-KEPT), { text, jogs, sketch }];
  return sketch;
}
