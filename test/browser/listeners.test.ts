import { once } from "node:events";
import { expect, test } from "vitest";
import { WebSocket } from "ws";
import { PATIENCE, visit } from "../support/browser.ts";
import { folderWith, started } from "../support/command.ts";
import { binary, client, HOST, portsOf, served } from "../support/listeners.ts";

const FILES = {
  "p.il": "LD M0\nOUT Y0\nLD M101\nSET M1",
  "m.twin.yaml": `version: 1
plc: { program: p.il }
components: { ram: { type: cylinder } }
wiring: { ram.solenoid: Y0, X1: ram.extended }
outside: { write: { M101: X1 } }`,
};
const [SET_M0, READ_Y0, READ_M1] = [
  "02 FF 0A00 00000000 204D 01 00 10",
  "00 FF 0A00 00000000 2059 01 00",
  "00 FF 0A00 01000000 204D 01 00",
].map(binary);

async function opened(...args) {
  const command = started(["open", folderWith(FILES), "--port", "0", "--no-browser", ...args]);
  return { ports: await portsOf(command), address: (await command.says(/^http.*/, "stdout"))[0] };
}

const answers = (mc, request, length) => expect.poll(() => mc.send(request) !== undefined && mc.hear(length), PATIENCE);

test("an outside client drives the workbench's machine, and what it wrote is on the timeline", async () => {
  const { ports, address } = await opened("--mc", "0");
  const mc = await client(ports.mc);
  await mc.expects(READ_Y0, binary("80 60"));
  const [error] = await once(
    new WebSocket(`${address.replace("http", "ws")}ports`, { origin: "http://elsewhere.invalid" }),
    "error",
  );
  expect(error.message).toMatch(/hang up|ECONNRESET/);

  const { enter, eventually, button, seconds } = await visit({ address });
  await enter("Add to watch", "ram.position");
  await expect.poll(seconds, PATIENCE).toBeGreaterThan(0.2);
  await answers(mc, SET_M0, 2).toBe(binary("82 00"));
  await eventually("ram.position").toBe(100);
  await button("Pause").click();
  const end = await seconds();
  await enter("Go to", "0.1");
  await eventually("ram.position").toBe(0);
  await mc.expects(READ_Y0, binary("80 60"));
  await enter("Go to", String(end + 1));
  await eventually("ram.position").toBe(100);
});

test("an outside PLC drives it too", async () => {
  const plc = await served("", ["--set", "M0=1"], { folder: folderWith(FILES) });
  const { address } = await opened("--connect", `mc:${HOST}:${plc.ports.mc}`);
  const { enter, eventually } = await visit({ address });
  await enter("Add to watch", "ram.position");
  await eventually("ram.position").toBe(100);
  await answers(await client(plc.ports.mc), READ_M1, 3).toBe(binary("80 00 10"));
});
