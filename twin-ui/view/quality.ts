import { create } from "zustand";
import { QUALITIES, type Quality } from "./drawing/levels.ts";

const KEY = "fxtwin quality";

/** What draws without a graphics card, in Chrome, on Linux, on Windows and on macOS. */
const SOFTWARE = /swiftshader|llvmpipe|softpipe|basic render|software/i;

interface Qualities {
  /** By hand. */
  chosen?: Quality;
  automatic: Quality;
}

export const useQuality = create<Qualities>(() => ({
  chosen: QUALITIES.find((quality) => quality === localStorage.getItem(KEY)),
  automatic: QUALITIES[0],
}));

/** With none, it is automatic. */
export function chooseQuality(chosen: Quality | undefined): void {
  if (chosen) localStorage.setItem(KEY, chosen);
  else localStorage.removeItem(KEY);
  useQuality.setState({ chosen });
}

/** The automatic quality only falls, so the picture never goes to and fro. A reload starts from the best again. */
export function lowerQuality(): void {
  const { chosen, automatic } = useQuality.getState();
  const lower = QUALITIES[QUALITIES.indexOf(automatic) + 1];
  if (lower && !chosen) useQuality.setState({ automatic: lower });
}

/** The name of what draws for WebGL, if anything does. */
function rendererName(): string | undefined {
  const context = document.createElement("canvas").getContext("webgl2");
  if (!context) return undefined;
  const about = context.getExtension("WEBGL_debug_renderer_info");
  const name = String(context.getParameter(about?.UNMASKED_RENDERER_WEBGL ?? context.RENDERER));
  context.getExtension("WEBGL_lose_context")?.loseContext();
  return name;
}

let renderer: string | undefined;

/** Whether the browser has WebGL. If it draws in software, the automatic quality is the lowest from the start. */
export function canDraw(): boolean {
  if (renderer !== undefined) return true;
  renderer = rendererName();
  if (SOFTWARE.test(renderer ?? "")) useQuality.setState({ automatic: "Low" });
  return renderer !== undefined;
}
