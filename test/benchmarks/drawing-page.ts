// The 3D view on a page of its own. It counts the calls that reach WebGL, not those that three.js says it makes.
import { useFrame } from "@react-three/fiber";
import { createElement } from "react";
import { createRoot } from "react-dom/client";
import { filesFrom } from "../../adapters/files/files.ts";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { upright } from "../../plants/physics/geometry/space.ts";
import { PART_SHAPES } from "../../plants/physics/parts/part.ts";
import { stage } from "../../plants/twin/scene/scene.ts";
import { Twin } from "../../plants/twin/twin.ts";
import { chooseQuality } from "../../twin-ui/view/quality.ts";
import { SceneView } from "../../twin-ui/view/scene-view.tsx";

const counts = { draws: 0, shaders: 0, held: 0 };
let context = null;
for (const [names, counter, step] of [
  ["drawArrays drawElements drawArraysInstanced drawElementsInstanced drawRangeElements", "draws", 1],
  ["compileShader", "shaders", 1],
  ["createBuffer createTexture createVertexArray createFramebuffer createRenderbuffer", "held", 1],
  ["deleteBuffer deleteTexture deleteVertexArray deleteFramebuffer deleteRenderbuffer", "held", -1],
])
  for (const name of names.split(" ")) {
    const real = WebGL2RenderingContext.prototype[name];
    WebGL2RenderingContext.prototype[name] = function (...given) {
      context = this;
      counts[counter] += step;
      return real.apply(this, given);
    };
  }

const holder = document.getElementById("root");
holder.style.cssText = "width: 640px; height: 400px";
const root = createRoot(holder);
let [moment, onFrame, frameStart] = [];
const moments = { latest: () => moment, subscribe: () => () => undefined };

function Frames() {
  useFrame(() => {
    counts.draws = 0;
    frameStart = performance.now();
  }, -1);
  useFrame(() => onFrame?.(), 2);
  return null;
}

/** Returns the draw calls of the picture, the milliseconds of script for it, and those until its pixels are there. */
async function show(scene) {
  await new Promise((resolve) => setTimeout(resolve, 40));
  return new Promise((resolve) => {
    const start = performance.now();
    let committed = null;
    onFrame = () => {
      if (committed === null) return;
      const script = committed - start + performance.now() - frameStart;
      context.readPixels(0, 0, 1, 1, context.RGBA, context.UNSIGNED_BYTE, new Uint8Array(4));
      onFrame = undefined;
      resolve({ draws: counts.draws, script, whole: performance.now() - start });
    };
    const mark = createElement("group", {
      key: start,
      ref() {
        committed ??= performance.now();
      },
    });
    root.render(createElement(SceneView, { scene, moments, tools: null }, createElement(Frames), mark));
  });
}

/** Lines of a belt, a source, an eye, a pusher and a bin. */
async function sceneOf(components) {
  const entries = Array.from({ length: components / 5 }, (_, at) => [
    `belt${at}: { type: belt-conveyor, at: [${3500 * (at % 4)} mm, ${1800 * Math.floor(at / 4)} mm, 800 mm] }`,
    `feed${at}: { type: part-source, on: belt${at} }`,
    `eye${at}: { type: photo-eye, on: belt${at}, position: 700 mm }`,
    `push${at}: { type: pusher, on: belt${at}, position: 1200 mm }`,
    `bin${at}: { type: part-sink, on: belt${at} }`,
  ]);
  const texts = {
    "p.il": "END",
    "m.twin.yaml": `version: 2\nplc: { program: p.il }\ncomponents: { ${entries.flat().join(", ")} }`,
  };
  const files = filesFrom(Object.entries(texts).map(([path, text]) => [path, () => new TextEncoder().encode(text)]));
  const { scene, capture } = stage(await Twin.create(await loadTwinSpec(files, "m.twin.yaml")));
  moment = capture();
  return scene;
}

export async function drawCalls(quality, components, parts) {
  chooseQuality(quality);
  const scene = await sceneOf(components);
  moment.parts = Array.from({ length: parts }, (_, handle) => ({
    handle,
    shape: PART_SHAPES[handle % PART_SHAPES.length],
    size: [40, 40, 40],
    colour: "#c0935c",
    material: "cardboard",
    pose: upright([50 * (handle % 40), 50 * Math.floor(handle / 40), 820]),
  }));
  await show(scene);
  return (await show({ ...scene })).draws;
}

/** In each edit all bodies are new objects, and one has new solids, as in Build. */
export async function edits(components, count) {
  chooseQuality("Low");
  const scene = await sceneOf(components);
  await show(scene);
  const before = { ...counts };
  const times = [];
  for (let edit = 1; edit <= count; edit++) {
    const bodies = scene.bodies.map(({ solids, ...rest }) => ({ ...structuredClone(rest), solids }));
    Object.assign(bodies[0], { solids: structuredClone(bodies[0].solids), frame: upright([0, 10 * edit, 800]) });
    times.push(await show({ ...scene, bodies }));
  }
  const median = (name) => times.map((each) => each[name]).sort((a, b) => a - b)[count >> 1];
  return {
    script: median("script"),
    whole: median("whole"),
    shaders: counts.shaders - before.shaders,
    held: counts.held - before.held,
  };
}
