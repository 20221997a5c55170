import { existsSync } from "node:fs";
import { z } from "zod";
import { FIRST_SPECIAL, is32BitCounter } from "../../engine/devices/device.ts";
import type { DeviceType, Family } from "../../engine/models/families.ts";
import { locate, refuse } from "../../engine/simulation/diagnostic.ts";
import { writeAtomically } from "../files/atomic-write.ts";
import type { Files } from "../files/files.ts";
import { decodeText } from "../files/text.ts";
import { type Ask, counting } from "../protocols/devices.ts";
import { deviceValues, JSON_VERSION, readJson, requireDevices } from "./json-files.ts";

const SCHEMA = z.object({
  fxtwin: z.literal("memory"),
  version: z.literal(JSON_VERSION),
  family: z.string(),
  devices: deviceValues,
});

/** A timer and a counter have a contact and a value. */
function latchedNames({ latched }: Family): string[] {
  return (Object.entries(latched) as [DeviceType, NonNullable<Family["latched"]["M"]>][]).flatMap(([type, ranges]) =>
    ranges
      .flatMap(([first, last]) => counting(last - first + 1).map((at) => first + at))
      .filter((number) => type === "R" || number < FIRST_SPECIAL)
      .flatMap((number) => [
        `${type}${number}`,
        ...(type === "T" || type === "C" ? [`${type}N${number}${is32BitCounter({ type, number }) ? ":i32" : ""}`] : []),
      ]),
  );
}

/** A PLC's latched devices, kept from one run to the next. Only those that are not 0 are in the file. */
export class MemoryFile {
  private readonly names: string[];
  private saved = "";
  /** What the file has for devices that are not latched now. It is kept, in case they are latched again. */
  private others: Record<string, number> = {};

  constructor(
    private readonly path: string,
    private readonly family: Family,
  ) {
    this.names = latchedNames(family);
  }

  /** A value for every latched device, unless there is no file yet. */
  async load(files: Files): Promise<Record<string, number> | undefined> {
    const { path, family } = this;
    if (!existsSync(path)) return undefined;
    const source = { file: path };
    const stored = readJson(decodeText(await files.read(path)).text, SCHEMA, "a file of latched memory", source);
    if (stored.family !== family.name)
      refuse(`This is the memory of an ${stored.family}, but the PLC is an ${family.name}. Name another file.`, source);
    locate(source, () => requireDevices(stored.devices, family));
    const latched = new Set(this.names);
    this.others = Object.fromEntries(Object.entries(stored.devices).filter(([name]) => !latched.has(name)));
    return Object.fromEntries(this.names.map((name) => [name, stored.devices[name] ?? 0]));
  }

  /** Writes the devices as they are between two scans, if they have changed. A PLC without power leaves the file as it is. */
  async save(ask: Ask): Promise<void> {
    const { names, path } = this;
    const values = await ask({ kind: "read", names });
    if (typeof values === "string") return;
    const devices = {
      ...this.others,
      ...Object.fromEntries(names.flatMap((name, at) => (values[at] === 0 ? [] : [[name, values[at]]]))),
    };
    const text = `${JSON.stringify({ fxtwin: "memory", version: JSON_VERSION, family: this.family.name, devices }, null, 1)}\n`;
    if (text === this.saved) return;
    await writeAtomically(path, text).catch((error) =>
      refuse(`${path} cannot be written (${error.code}). Check its folder and its permissions.`),
    );
    this.saved = text;
  }
}
