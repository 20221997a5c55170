import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { findChromium } from "../../scripts/chromium.js";
import { inProject, report } from "./measuring.ts";

const [WARM_UP, EDITS] = [10, 21];
/** Milliseconds, in which the page finishes with the edit before. */
const PAUSE = 500;

/** Ten components, with their wires. */
const cell = (n) => [
  `  belt${n}: { type: belt-conveyor, at: [0 mm, ${2000 * n} mm, 800 mm], length: 3000 mm }
  motor${n}: { type: induction-motor, drives: belt${n} }
  k${n}: { type: contactor }
  feed${n}: { type: part-source, on: belt${n} }
  eye${n}: { type: photo-eye, on: belt${n}, position: 900 mm }
  gate${n}: { type: photo-eye, on: belt${n}, position: 1400 mm }
  pusher${n}: { type: pusher, on: belt${n}, position: 1600 mm }
  side${n}: { type: part-sink, on: belt${n}, side: right, position: 1600 mm }
  end${n}: { type: part-sink, on: belt${n} }
  start${n}: { type: push-button }\n`,
  `  X${n}0: start${n}.contact
  X${n}1: eye${n}.output
  k${n}.coil: Y${n}0
  pusher${n}.solenoid: Y${n}1
  motor${n}.forward: k${n}.contact\n`,
  `LD X${n}0\nOUT Y${n}0\nLD X${n}1\nOUT Y${n}1\n`,
];

export function lineOf(components) {
  const cells = [0, 1, 2, 3, 4, 5, 6, 7, 10, 11].slice(0, components / 10).map(cell);
  const [entries, wires, program] = [0, 1, 2].map((part) => cells.map((each) => each[part]).join(""));
  return {
    "m.twin.yaml": `version: 2\nplc: { model: FX3U, program: p.il }\ncomponents:\n${entries}wiring:\n${wires}`,
    "p.il": program,
  };
}

/** In the page: from an arrow key until the picture has the sensor in its new place, and until the whole twin is checked. */
async function timeAnEdit(key) {
  const changeOf = async (read) => {
    for (const before = read(); read() === before; ) await new Promise((done) => setTimeout(done, 1));
  };
  const start = performance.now();
  const shown = changeOf(() => document.querySelector('[aria-label="Slide handle"]').dataset.at).then(async () => {
    await new Promise(requestAnimationFrame);
    await new Promise((done) => setTimeout(done));
    // Reading a pixel waits until the picture is drawn.
    const gl = document.querySelector("canvas")?.getContext("webgl2");
    gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  });
  const checked = changeOf(() => document.querySelector('[aria-label="Position"]').value);
  document.querySelector(".build-view").dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  return Promise.all([shown, checked].map((each) => each.then(() => performance.now() - start)));
}

async function timesOfEdits(browser, components) {
  const folder = mkdtempSync(join(tmpdir(), "fxtwin-"));
  for (const [name, text] of Object.entries(lineOf(components))) writeFileSync(join(folder, name), text);
  const server = spawn(process.execPath, [
    inProject("dist/cli/fxtwin.js"),
    "open",
    folder,
    "--port",
    "0",
    "--no-browser",
  ]);
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  try {
    await page.goto(String((await once(server.stdout, "data"))[0]).trim());
    await page.getByRole("button", { name: "Build" }).click();
    await page.getByRole("treeitem", { name: "eye0" }).click();
    const times = [];
    for (let edit = 0; edit < WARM_UP + EDITS; edit++) {
      await page.waitForTimeout(PAUSE);
      times.push(await page.evaluate(timeAnEdit, "ArrowRight"));
    }
    const medianOf = (part) =>
      times
        .slice(WARM_UP)
        .map((each) => each[part])
        .sort((a, b) => a - b)[EDITS >> 1];
    return [medianOf(0), medianOf(1)];
  } finally {
    await page.close();
    server.kill();
    rmSync(folder, { recursive: true });
  }
}

export async function editing() {
  const ways = {
    "with 3D in software": ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-compositing"],
    "without 3D": ["--disable-3d-apis", "--disable-gpu"],
  };
  for (const [way, args] of Object.entries(ways)) {
    const browser = await chromium.launch({ executablePath: findChromium(), args });
    const [large, small] = [await timesOfEdits(browser, 100), await timesOfEdits(browser, 10)];
    await browser.close();
    report(`An edit of 100 components shows, ${way}`, [large[0], small[0]], "ms", "10", ["<=", 2]);
    report("  Until the whole twin is checked", [large[1], small[1]], "ms", "10");
  }
}
