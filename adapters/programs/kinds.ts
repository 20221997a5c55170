import { refuse } from "../../engine/simulation/diagnostic.ts";

export const REMEDY = "Use a GX Works2 project (.gxw), a GX Developer folder, a CSV export or an instruction list.";

export const Magic = {
  compoundFile: [0xd0, 0xcf, 0x11, 0xe0],
  zip: [0x50, 0x4b, 0x03, 0x04],
  emptyZip: [0x50, 0x4b, 0x05, 0x06],
  gxDeveloper: [0x40, 0x00, 0x22, 0x01],
} as const;

const PMW_LENGTH = 16_416;

const STRANGERS: [start: RegExp, what: string, remedy?: string][] = [
  [/^Rar!|^7z\xbc\xaf/, "an archive other than a zip", "Unpack it, and use the project inside."],
  [/^%PDF-/, "a PDF document"],
  [/^\x89PNG|^\xff\xd8\xff|^GIF8/, "a picture"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer to a file", "Fetch the file itself with git lfs pull."],
];

export function startsWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, at) => bytes[at] === byte);
}

export function isZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, Magic.zip) || startsWith(bytes, Magic.emptyZip);
}

export function refuseAs(what: string, file: string, remedy = REMEDY): never {
  return refuse(`This is ${what}, which fxtwin does not read. ${remedy}`, { file });
}

export function refuseGxWorks3(file: string): never {
  return refuseAs(
    "a GX Works3 project, for an FX5 or an iQ-R",
    file,
    "Use a project for an FX1, FX2 or FX3 from GX Works2 or GX Developer.",
  );
}

/** Refuses what is plainly something else by its first bytes. */
export function refuseStranger(bytes: Uint8Array, file: string): void {
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  const [, what, remedy] = STRANGERS.find(([pattern]) => pattern.test(start)) ?? [];
  if (what) refuseAs(what, file, remedy);
}

/** No mark of an FXGP/WIN file is known, so its name or its length has to tell. */
export function refuseBinary(bytes: Uint8Array, file: string): never {
  const remedy =
    "In GX Developer, choose Project > Import file > Import from FXGP(WIN) format file, and save the project.";
  if (/\.pmw$/i.test(file)) refuseAs("an FXGP/WIN program (.pmw)", file, remedy);
  if (bytes.length === PMW_LENGTH) refuseAs("probably an FXGP/WIN program (.pmw), judging by its length", file, remedy);
  return refuseAs("a binary file of an unknown kind", file);
}
