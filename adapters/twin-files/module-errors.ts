import { errorAt, InputError, placed } from "../../engine/simulation/diagnostic.ts";

const SCHEME = "fxtwin-module:";
const FRAME = new RegExp(`${SCHEME}([^\\s:]+):(\\d+)`);
/** `new Function` puts this many lines ahead of a module's own. */
const WRAPPER_LINES = 2;

/** What a user's module is called in a stack trace. */
export function moduleUrl(file: string): string {
  return SCHEME + encodeURIComponent(file).replace(/[()']/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
}

/**
 * An error that came through a user's module, as a refusal at the line there. Any other is returned as it is, unless
 * `suspect` names the module that was running.
 */
export function blameModule(error: unknown, suspect?: string): unknown {
  const [, url, line] = FRAME.exec((error as Error | undefined)?.stack ?? "") ?? [];
  const file = url ? decodeURIComponent(url) : suspect;
  if (file === undefined) return error;
  const source = { file, line: url ? Number(line) - WRAPPER_LINES : undefined };
  if (error instanceof InputError) return placed(source, error);
  return new InputError([errorAt(source, `This module failed: ${String(error).slice(0, 400)}. Fix the code here.`)]);
}
