import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PATIENCE, visit } from "../support/browser.ts";
import { folderWith } from "../support/command.ts";

const TWIN = `version: 2
plc: { model: FX1N, program: p.il }
components:
  belt: { type: belt-conveyor, at: [0 mm, 0 mm, 800 mm] } # the only one
  eye: { type: photo-eye, at: [0 mm, 2 m, 800 mm] }
`;

test("a twin is changed in its forms, a mistake is mended there, and typing is never disturbed", async () => {
  const folder = folderWith({ "m.twin.yaml": TWIN, "p.il": "END" });
  const { page, button, enter, picture } = await visit({ args: [folder] });
  const field = (label) => page.getByLabel(label, { exact: true });
  const hasFocus = (label) => field(label).evaluate((element) => element === document.activeElement);
  await button("Build").click();
  await field("PLC Unit").selectOption("FX1N-24MR");

  await page.getByRole("treeitem", { name: "eye" }).click();
  const form = page.getByRole("group", { name: "Settings of eye" });
  await field("Stands on").selectOption("belt");
  await field("Position").waitFor();

  // Every text that the field has from now on, as each frame shows it.
  await field("Position").fill("2500");
  await field("Position").evaluate((input) => {
    window.texts = new Set();
    const look = () => window.texts.add(input.value) && requestAnimationFrame(look);
    look();
  });
  await page.keyboard.press("Enter");
  await field("Height").pressSequentially("4");
  await form.getByRole("alert").getByText("2500 mm is past the conveyor's end").waitFor();
  expect(await page.evaluate(() => [...window.texts])).toEqual(["2500"]);
  expect([await hasFocus("Height"), await field("Height").inputValue()]).toEqual([true, "4"]);
  expect(await field("Position").getAttribute("aria-invalid")).toBe("true");
  await page.keyboard.type("0");
  await page.keyboard.press("Enter");
  await picture("forms");

  await enter("Position", "0.5 m");
  await enter("Range", "300");
  await button("Reset Range").press("Enter");
  await button("Reset Range").waitFor({ state: "detached" });
  expect(await hasFocus("Range")).toBe(true);
  await button("Help on Range").press("Enter");
  await form.getByText("The beam's length").waitFor();
  await page.keyboard.press("ControlOrMeta+s");
  const saved = TWIN.replace("FX1N", "FX1N-24MR").replace(
    /at: \[0 mm, 2 m.*\]/,
    "on: belt, position: 0.5 m, height: 40 mm",
  );
  await expect.poll(() => readFileSync(`${folder}/m.twin.yaml`, "utf8"), PATIENCE).toBe(saved);
});
