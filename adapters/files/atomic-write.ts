import { randomUUID } from "node:crypto";
import { open, rename, rm } from "node:fs/promises";
import { dirname, join } from "pathe";

/** Leaves the old file or the new one, whenever the power goes. `check` can still refuse, just ahead of the change. */
export async function writeAtomically(
  path: string,
  content: Uint8Array | string,
  mode?: number,
  check?: () => Promise<void>,
): Promise<void> {
  const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    const handle = await open(temporary, "wx", mode);
    // The umask has taken bits from the mode. Some file systems have no modes to set.
    if (mode !== undefined) await handle.chmod(mode).catch(() => undefined);
    await handle
      .writeFile(content)
      .then(() => handle.sync())
      .finally(() => handle.close());
    await check?.();
    await rename(temporary, path);
  } finally {
    await rm(temporary, { force: true });
  }
}
