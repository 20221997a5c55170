// Installs and builds whatever is missing or out of date. It is JavaScript because it runs before any tool is there.
//   --installed   npm has just installed the packages, and is calling this to build
//   --rebuild     build even if nothing has changed
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const PACKAGES = ["package.json", "package-lock.json"];
const PICTURES = join("docs", "pictures", "components");
const SOURCES = [...PACKAGES, "vite.config.ts", "engine", "plants", "adapters", "twin-ui", "examples", PICTURES];
const INSTALL_STAMP = join("node_modules", ".fxtwin-installed");
const BUILD_STAMP = join("dist", ".fxtwin-built");

/** @param {string} path @returns {string[]} */
function filesUnder(path) {
  if (!existsSync(path)) return [];
  return statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesUnder(join(path, name)))
    : [path];
}

/** @param {string[]} paths @returns {string} */
function fingerprint(paths) {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

/** @param {string} stamp @param {string[]} paths @returns {boolean} */
function isCurrent(stamp, paths) {
  return existsSync(stamp) && readFileSync(stamp, "utf8") === fingerprint(paths);
}

/** Runs a command line, with its output on standard error. @param {string} command @returns {void} */
function run(command) {
  if (spawnSync(command, { shell: true, stdio: ["inherit", 2, 2] }).status === 0) return;
  console.error(`Setting up fxtwin failed at: ${command}`);
  process.exit(1);
}

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`fxtwin needs Node.js 20.19 or later, and this is ${process.versions.node}. Install a newer one.`);
  process.exit(1);
}

if (!process.argv.includes("--installed") && !isCurrent(INSTALL_STAMP, PACKAGES))
  run("npm ci --include=dev --ignore-scripts");
writeFileSync(INSTALL_STAMP, fingerprint(PACKAGES));

if (process.argv.includes("--rebuild") || !isCurrent(BUILD_STAMP, SOURCES)) {
  console.error("Building fxtwin.");
  for (const mode of ["cli", "production"])
    run(`node node_modules/vite/bin/vite.js build --mode ${mode} --logLevel warn`);
  run("node node_modules/typescript/bin/tsc -p tsconfig.types.json");
  chmodSync(join("dist", "cli", "fxtwin.js"), 0o755);
  writeFileSync(BUILD_STAMP, fingerprint(SOURCES));
}
