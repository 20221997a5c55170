import type { Listing } from "../../engine/program/listing.ts";
import { parseProgramText } from "../../engine/program/text.ts";
import { refuse } from "../../engine/simulation/diagnostic.ts";
import { decodeText } from "./text.ts";

const LARGEST_TEXT = 4 * 1024 * 1024;
const REMEDY = "Give a GX Works2 project (.gxw), or an instruction list as text.";

const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];
const ZIP = [0x50, 0x4b, 0x03, 0x04];
const GX_DEVELOPER = [0x40, 0x00, 0x22, 0x01];

/** Reads a program in whichever format its content shows. */
export async function readProgram(bytes: Uint8Array, file: string): Promise<Listing> {
  const startsWith = (magic: number[]): boolean => magic.every((byte, at) => bytes[at] === byte);
  const unreadable = (what: string): never =>
    refuse(`This is ${what}, which fxtwin does not read. ${REMEDY}`, { file });
  if (startsWith(COMPOUND_FILE)) return (await import("../gx/gxw.ts")).readGxw(bytes, file);
  if (startsWith(ZIP)) unreadable("a zip archive or a GX Works3 project");
  if (startsWith(GX_DEVELOPER)) unreadable("a GX Developer file");
  if (bytes.length > LARGEST_TEXT)
    refuse(`An instruction list can be at most 4 MB, and this file is larger. ${REMEDY}`, { file });
  const text = decodeText(bytes);
  if (text.includes("\0")) unreadable("a binary file of an unknown kind");
  if (/^\s*</.test(text)) unreadable("an XML or HTML file");
  if (/^"[^\n]*\n"[^"\n]*"[\t,;]"/.test(text)) unreadable("a CSV export");
  return parseProgramText(text, file);
}
