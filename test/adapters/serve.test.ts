import { spawn, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openSerial } from "../../adapters/connections/endpoints.ts";
import { exposureOf } from "../../adapters/connections/listeners.ts";
import { folderWith, fxtwin } from "../support/command.ts";
import {
  ACK,
  binary,
  client,
  ENQ,
  ETX,
  frame,
  SOON,
  STX,
  served,
  sum,
  talker,
  withSignals,
} from "../support/listeners.ts";
import { lines } from "../support/twins.ts";

/** Sends back each three bytes that come, once. */
const ECHO =
  "LD M8002 / MOV H0087 D8120 / LD M8000 / OUT M8161 / RS D10 K3 D20 K3 / LD M8123 / BMOV D20 D10 K3 / SET M8122 / RST M8123 / INC D5";

test.skipIf(spawnSync("socat", ["-h"]).error)(
  "the programming port, the computer link and RS work over serial ports",
  async () => {
    const folder = folderWith({ "p.il": lines(ECHO) });
    const cables = ["programming-port", "computer-link", "rs"].map((name) => [
      name,
      join(folder, `${name}-a`),
      join(folder, `${name}-b`),
    ]);
    for (const [, ...ends] of cables) {
      const cable = spawn(
        "socat",
        ends.map((end) => `pty,raw,echo=0,link=${end}`),
      );
      onTestFinished(() => void cable.kill());
      await expect.poll(() => ends.every(existsSync), SOON).toBe(true);
    }
    await served("", ["--set", "D123=H1234"], {
      folder,
      ports: cables.flatMap(([name, end]) => [`--${name}`, `${end},9600,8N1`]),
    });
    const [port, link, rs] = await Promise.all(
      cables.map(async ([, , end]) => talker(await openSerial(`${end},9600,8N1`))),
    );
    onTestFinished(() => [port, link, rs].forEach(({ stream }) => void stream.close()));
    await port.expects(`\xff\x00${frame("010F602")}`, frame("3412"));
    await link.expects(
      `noise${ENQ}00FFWR0D012301${sum("00FFWR0D012301")}`,
      `${STX}00FF1234${ETX}${sum(`00FF1234${ETX}`)}`,
    );
    await rs.expects("abc", "abc");
  },
);

withSignals("what clients write is recorded, and a replay ends in the very same values", async () => {
  // D0 adds up D1 at each scan, so a write that is one scan off shows.
  const print = ["--print", "D0,D1,D5,D20,M3"];
  const { ports, stop, folder } = await served(
    `${ECHO} / LD M8000 / ADD D0 D1 D0`,
    [...print, "--record", "r.jsonl", "--set", "M3=1@20ms"],
    { ports: ["--mc", "0", "--rs", "0"] },
  );
  const [mc, rs] = [await client(ports.mc), await client(ports.rs)];
  for (let value = 1; value < 10; value++) {
    await mc.expects(binary(`03 FF 0A00 01000000 2044 01 00 0${value}00`), binary("83 00"));
    await rs.expects(`${value}ab`, `${value}ab`);
  }
  const { stdout } = await stop();
  const [shown, time] = /FX2N in RUN at (\S+) s\n.*/s.exec(stdout);
  expect(shown).toMatch(/D1 = 9\nD5 = 9\nD20 = 57\nM3 = 1/);
  expect(fxtwin(["run", "p.il", "--for", `${time}s`, "--replay", "r.jsonl", ...print], folder)).toMatchObject({
    status: 0,
    stdout: shown,
    stderr: "",
  });

  writeFileSync(join(folder, "r.jsonl"), '{"time":5,"action":{"type":"write","values":{"D9999":1}}}\n', { flag: "a" });
  expect(fxtwin(["run", "p.il", "--for", "1s", "--replay", "r.jsonl"], folder)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^r.jsonl:\d\d: .*D9999/),
  });
});

withSignals("latched memory outlasts a restart and a kill, and a file that is none is left as it is", async () => {
  const program = "LD M8002 / INC D200 / INC D0 / SET M500 / LD M8002 / OUT C100 K50";
  const args = ["--memory", "m.json", "--print", "D200,D0,D300,M500"];
  const first = await served(program, args);
  const { folder } = first;
  await (await client(first.ports["programming-port"])).expects(frame("1125802F9FF"), ACK);
  await expect.poll(() => readFileSync(join(folder, "m.json"), "utf8"), SOON).toMatch(/"D300": -7/);
  first.child.kill("SIGKILL");
  await first.ended;
  expect((await (await served(program, args, { folder })).stop()).stdout).toMatch(
    /D200 = 2\nD0 = 1\nD300 = -7\nM500 = 1/,
  );
  expect(readdirSync(folder).sort()).toEqual(["m.json", "p.il"]);

  const refusal = (...more) => fxtwin(["serve", "p.il", "--mc", "0", ...more], folder);
  expect(refusal("--memory", "m.json", "--plc", "FX1N")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/memory of an FX2N/),
  });
  expect(refusal("--memory", "p.il")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/not a file of latched memory/),
  });
  expect(readFileSync(join(folder, "p.il"), "utf8")).toBe(lines(program));
  writeFileSync(join(folder, "m.json"), readFileSync(join(folder, "m.json"), "utf8").replace("-7", '"seven"'));
  expect(refusal("--memory", "m.json").stderr).toMatch(/damaged at "devices.D300"/);
});

test("ports are on the loopback address, and one that is taken or is none is refused", async () => {
  const { ports, says, folder } = await served("END");
  await says(/^programming-port 127\.0\.0\.1:/, "stdout");
  const refusal = (...args) => fxtwin(["serve", "p.il", ...args], folder);
  expect(refusal("--modbus", "0", "--mc", String(ports.mc))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^--mc: Port \d+ of 127.0.0.1 is in use/),
  });
  expect(refusal("--mc", "COM3")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^--mc: "COM3" is not a port/),
  });
  expect(refusal()).toMatchObject({ status: 2, stderr: expect.stringMatching(/nothing to serve/) });
});

test("an address beyond this machine gets a warning", () => {
  expect(["127.0.0.1", "localhost", "::1"].map((host) => exposureOf({ host }))).toEqual(Array(3).fill(undefined));
  expect(exposureOf({ host: "0.0.0.0" })).toMatch(/no authentication.*write it and stop it.*--read-only/);
  expect(exposureOf({ host: "::", readOnly: true })).toMatch(/can read this PLC\.$/);
});
