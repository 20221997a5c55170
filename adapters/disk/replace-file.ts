import { access, chown, constants, readFile, realpath, stat } from "node:fs/promises";
import { InputError, refuse } from "../../engine/simulation/diagnostic.ts";
import { writeAtomically } from "../files/atomic-write.ts";

const ANY_WRITER = 0o222;

async function replace(file: string, before: Uint8Array, after: Uint8Array): Promise<void> {
  const target = await realpath(file);
  const { mode, uid, gid } = await stat(target);
  // A rename asks only the folder for permission, and the superuser is allowed everything.
  const isAllowed = await access(target, constants.W_OK).then(
    () => (mode & ANY_WRITER) !== 0,
    () => false,
  );
  if (!isAllowed) refuse("This file is read-only. Make it writable, and try again.", { file });
  await writeAtomically(target, after, mode, async () => {
    if (!(await readFile(target)).equals(before))
      refuse("Another program has just changed this file. Try again.", { file });
  });
  // Only the superuser can give a file to another owner.
  await chown(target, uid, gid).catch(() => undefined);
}

/** Gives a user's file new content, whole or not at all, if it still has `before`. A link to it stays a link. */
export async function replaceFile(file: string, before: Uint8Array, after: Uint8Array): Promise<void> {
  await replace(file, before, after).catch((error: NodeJS.ErrnoException) => {
    if (error instanceof InputError) throw error;
    refuse(
      `This file cannot be written (${error.code}). Check the permissions of its folder and the free space, and that no program has it open.`,
      { file },
    );
  });
}
