// Finds a Chromium for the browser tests. Run by itself, it installs one if there is none.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
const WINDOWS_PATHS = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];
const MAC_PATHS = ["Google Chrome", "Chromium", "Microsoft Edge"].map(
  (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
);

/** @returns {string | undefined} */
export function findChromium() {
  const { CHROMIUM, PATH = "", PROGRAMFILES, LOCALAPPDATA } = process.env;
  const windowsFolders = [PROGRAMFILES, process.env["PROGRAMFILES(X86)"], LOCALAPPDATA];
  return [
    CHROMIUM,
    ...COMMANDS.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command))),
    ...windowsFolders.flatMap((folder) => (folder ? WINDOWS_PATHS.map((path) => join(folder, path)) : [])),
    ...MAC_PATHS,
    chromium.executablePath(),
  ].find((path) => path && existsSync(path));
}

/** @returns {void} */
function install() {
  const canUseApt = process.getuid?.() === 0 && existsSync("/usr/bin/apt-get");
  const commands = [
    ...(canUseApt ? ["apt-get update -qq && apt-get install -y -qq chromium"] : []),
    "node node_modules/playwright-core/cli.js install chromium",
  ];
  for (const command of commands) {
    console.error(`Installing Chromium for the browser tests: ${command}`);
    spawnSync(command, { shell: true, stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
    if (findChromium()) return;
  }
  console.error("Chromium could not be installed. Install Chrome, Edge or Chromium, or set CHROMIUM to its path.");
  process.exit(1);
}

if (process.argv[1] === fileURLToPath(import.meta.url) && !findChromium()) install();
