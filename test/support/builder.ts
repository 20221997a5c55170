import { expect } from "vitest";
import { PATIENCE, visit } from "./browser.ts";
import { folderWith } from "./command.ts";

const SMALLEST_SCREEN = { width: 1280, height: 720 };

const middleOf = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

/** The workbench at its smallest size, with what a user does in Build. Each click, drag, entry and scroll is one action. */
export async function visitBuild({ program, ...options }) {
  const visited = await visit(options);
  const { page, button, region } = visited;
  await page.setViewportSize(SMALLEST_SCREEN);
  if (program) {
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "machine.il"));
      return transfer;
    }, program);
    await page.getByText("Drop your program here").dispatchEvent("drop", { dataTransfer });
  }
  const tally = { actions: 0 };
  const reach = async (locator) => {
    const before = await locator.boundingBox();
    await locator.scrollIntoViewIfNeeded();
    const box = await locator.boundingBox();
    tally.actions += box.y === before.y ? 1 : 2;
    return middleOf(box);
  };
  const click = async (locator) => {
    await reach(locator);
    await locator.click();
  };
  const hint = page.getByRole("status", { name: "Hint" });
  const row = (name) => page.getByRole("treeitem", { name, exact: true });
  const field = (label) => region("Form").getByLabel(label, { exact: true });
  const handle = async (name) => {
    await expect.poll(() => button(`${name} handle`).isVisible(), PATIENCE).toBe(true);
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    return middleOf(await button(`${name} handle`).boundingBox());
  };
  /** Drags until the hint says what is wanted. `aim` is a point, or gives the next one from the latest hint. */
  const drag = async (from, aim, wanted) => {
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    let says = "";
    for (let tries = 0; tries < 8 && !wanted.test(says); tries++) {
      const { x, y } = typeof aim === "function" ? aim(says) : aim;
      await page.mouse.move(x, y);
      await page.evaluate(() => new Promise((done) => requestAnimationFrame(done)));
      says = await hint.textContent();
    }
    expect(says).toMatch(wanted);
    await page.mouse.up();
    await expect.poll(() => hint.textContent(), PATIENCE).not.toMatch(wanted);
  };
  return {
    ...{ ...visited, tally, click, hint, row, field, handle, drag },
    inView: async (across, down) => {
      const { x, y, width, height } = await page.locator(".view canvas").boundingBox();
      return { x: x + across * width, y: y + down * height };
    },
    drop: async (title, aim, wanted) =>
      drag(await reach(region("Palette").getByRole("button", { name: title, exact: true })), aim, wanted),
    async number(label, value) {
      await reach(field(label));
      await field(label).fill(String(value));
      await page.keyboard.press("Enter");
    },
    /** The folder of the program with the files that Download gives, and any others. */
    async downloaded(more) {
      const downloads = [];
      page.on("download", (download) => downloads.push(download));
      await click(button("Download"));
      await expect.poll(() => downloads.length, PATIENCE).toBe(2);
      const folder = folderWith({ "machine.il": program, ...more });
      for (const download of downloads) await download.saveAs(`${folder}/${download.suggestedFilename()}`);
      return folder;
    },
  };
}
