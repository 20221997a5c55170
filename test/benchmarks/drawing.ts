import { inProject, report } from "./measuring.ts";

const EDITS = 30;

export async function drawing() {
  // Only this benchmark needs Vite and a browser.
  const { withPage } = await import("../../scripts/pictures/with-page.js");
  await withPage(inProject("test/benchmarks/drawing-page.ts"), async (call) => {
    for (const quality of ["High", "Low"]) {
      const [few, parts, components] = [
        await call("drawCalls", quality, 10, 10),
        await call("drawCalls", quality, 10, 1000),
        await call("drawCalls", quality, 100, 10),
      ];
      report(`${quality} quality, 1000 loose parts`, [parts, few], "draw calls", "10", ["<=", 1]);
      report(`${quality} quality, 100 components`, [components, few], "draw calls", "10", ["<=", 1.2]);
    }
    await call("edits", 10, EDITS / 3);
    const [small, large] = [await call("edits", 10, EDITS), await call("edits", 100, EDITS)];
    report("The view's work for an edit among 100 components", [large.script, small.script], "ms", "10", ["<=", 2]);
    report("  with its pixels drawn in software", [large.whole, small.whole], "ms", "10");
    const [shaders, held] = [small.shaders + large.shaders, small.held + large.held];
    const verdict = shaders === 0 && held <= 0 ? "met" : "MISSED";
    console.log(
      `${2 * EDITS} edits\n    compiled ${shaders} shaders, and left ${held} more WebGL objects, goal 0: ${verdict}`,
    );
  });
}
