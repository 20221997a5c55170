import { z } from "zod";
import { parseAddress, requireValue } from "../../engine/devices/address.ts";
import type { Family } from "../../engine/models/families.ts";
import { refuse, type Source } from "../../engine/simulation/diagnostic.ts";

// What the memory file and the recording have in common.

export const JSON_VERSION = 1;
const LONGEST_PLACE = 80;

export const deviceValues = z.record(z.string().max(20), z.number());

/** `noun` is what the file should be. */
export function readJson<T>(text: string, schema: z.ZodType<T>, noun: string, source: Source): T {
  let data: { version?: unknown } | undefined;
  try {
    data = JSON.parse(text);
  } catch {
    data = undefined;
  }
  if (typeof data?.version === "number" && data.version > JSON_VERSION)
    refuse(
      `The file has version ${data.version}, and this fxtwin reads version ${JSON_VERSION}. Update fxtwin.`,
      source,
    );
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  const place = parsed.error.issues[0].path.join(".").slice(0, LONGEST_PLACE);
  refuse(
    `This is not ${noun}, or it is damaged${place && ` at "${place}"`}. Name a file that fxtwin serve wrote.`,
    source,
  );
}

export function requireDevices(values: Record<string, number>, family: Family): void {
  for (const [name, value] of Object.entries(values)) requireValue(parseAddress(name, family), value);
}
