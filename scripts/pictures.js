// Makes the pictures of the examples, of the types of component and of the ready-made groups again.
//   node scripts/pictures.js             all of them, which takes some minutes
//   node scripts/pictures.js oven belt   those whose path has one of these words
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { withPage } from "./pictures/with-page.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const words = process.argv.slice(2);

await withPage("scripts/pictures/page.ts", async (call) => {
  /** @type {string[]} */
  const all = await call("paths");
  const paths = all.filter((path) => words.length === 0 || words.some((word) => path.includes(word)));
  if (paths.length === 0) {
    console.error(`No picture has ${words.join(" or ")} in its path. Name an example, a type of component or a group.`);
    process.exitCode = 1;
  }
  for (const path of paths) {
    const bytes = Buffer.from(await call("picture", path), "base64");
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes);
    console.log(`${path}: ${(bytes.length / 1000).toFixed(1)} kB`);
  }
});
