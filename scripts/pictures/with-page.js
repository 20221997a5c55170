// Runs a module of the workbench's kind in Chromium, on a page of its own.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { build, preview } from "vite";
import { findChromium } from "../chromium.js";

/** Drawn in software, a picture is the same on every computer. */
const SOFTWARE_3D = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-compositing"];

const PAGE = '<!doctype html><link rel="icon" href="data:,"><div id="root"></div>';

/**
 * Bundles `entry`, and gives `use` a way to call what it exports. An error in the page makes the call fail.
 * @template T
 * @param {string} entry
 * @param {(call: (name: string, ...given: unknown[]) => Promise<any>) => Promise<T>} use
 * @returns {Promise<T>}
 */
export async function withPage(entry, use) {
  const outDir = mkdtempSync(join(tmpdir(), "fxtwin-page-"));
  /** @type {(() => unknown)[]} */
  const endings = [() => rmSync(outDir, { recursive: true })];
  try {
    /** @type {import("vite").InlineConfig} */
    const config = {
      configFile: false,
      logLevel: "error",
      worker: { format: "es" },
      preview: { host: "127.0.0.1", port: 0 },
      build: {
        outDir,
        rolldownOptions: { input: entry, preserveEntrySignatures: "strict", output: { entryFileNames: "entry.js" } },
      },
    };
    await build(config);
    writeFileSync(join(outDir, "index.html"), PAGE);
    const server = await preview(config);
    endings.push(() => server.close());
    const browser = await chromium.launch({ executablePath: findChromium(), args: SOFTWARE_3D });
    endings.push(() => browser.close());
    const page = await browser.newPage();
    /** @type {string[]} */
    const errors = [];
    page.on("pageerror", ({ message }) => errors.push(message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(server.resolvedUrls?.local[0] ?? "");
    return await use(async (name, ...given) => {
      const result = await page.evaluate(`import("/entry.js").then((all) => all.${name}(...${JSON.stringify(given)}))`);
      if (errors.length > 0) throw new Error(errors.join("\n"));
      return result;
    });
  } finally {
    for (const end of endings.reverse()) await end();
  }
}
