import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PATIENCE, visit } from "../support/browser.ts";
import { folderWith } from "../support/command.ts";
import { started } from "../support/wiring.ts";

const PROGRAM = "; X0 Stop (closed at rest)   X1 pusher back / LD X0 / AND X1 / AND X2 / AND X3 / OUT Y0 / OUT Y1";
const MACHINE = [
  "belt: { type: belt-conveyor }",
  "motor: { type: induction-motor, drives: belt }",
  "k1: { type: contactor }",
  "eye: { type: photo-eye, on: belt, position: 500 mm }",
  "pusher: { type: pusher, on: belt, position: 900 mm }",
  "estop: { type: emergency-stop }",
];
const WIRED = `wiring:
  X0: switchX0.contact
  X1: pusher.retracted
  X2: not eye.output
  X3: pusher.extended
  k1.coil: Y0 and estop.contact
  pusher.solenoid: Y1
  motor.forward: k1.contact
`;

test("a machine is wired by suggestions, dragging, picking and the keyboard, with no name typed", async () => {
  const { texts } = await started(PROGRAM, MACHINE, ["motor.forward: k1.contact"]);
  const folder = folderWith(texts);
  const { page, button, region, light, picture } = await visit({ args: [folder] });
  await page.setViewportSize({ width: 1280, height: 720 });
  await button("Build").click();
  const map = region("I/O map");
  const row = (name) => map.getByRole("listitem", { name, exact: true });
  const inTree = (name) => page.getByRole("treeitem", { name: new RegExp(`^${name}\\b`) });
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };

  await button("6 placeholders").waitFor();
  await picture("io-map");
  await button("Accept all").click();
  await light("X1 is on");

  await inTree("eye").dragTo(row("X2"));
  await row("X2").getByText("eye.output").waitFor();
  await button("Invert X2").click();
  await light("X2 is on");

  await inTree("pusher").click();
  await row("X3").scrollIntoViewIfNeeded();
  await region("Terminals").getByText("extended", { exact: true }).dragTo(row("X3"));
  await row("X3").getByText("pusher.extended").waitFor();

  await button("Pick for Y0").click();
  await inTree("belt").click();
  await row("Y0").getByText("k1.coil").waitFor();

  await row("Y0").focus();
  await press("ArrowDown", "Tab", "Tab", "Enter", "ArrowDown", "ArrowDown", "Enter");
  await row("Y1").getByText("pusher.solenoid").waitFor();

  await row("Y0").getByText("k1.coil").click();
  await button("Wire k1.coil").click();
  await button("estop.contact").click();
  await button("Y0 and estop.contact").click();
  await row("Y0").getByText("estop.contact").waitFor();
  await button("0 placeholders").waitFor();

  await press("ControlOrMeta+s");
  await expect.poll(() => readFileSync(`${folder}/m.twin.yaml`, "utf8"), PATIENCE).toContain(WIRED);
});
