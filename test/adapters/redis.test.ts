import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { cellWith } from "../support/cell.ts";
import { folderWith, freePort, fxtwin, started } from "../support/command.ts";
import { documentedModule } from "../support/own-parts.ts";
import { THOROUGH } from "../support/thorough.ts";

const lacksRedis = process.platform === "win32" || spawnSync("redis-server", ["--version"]).error;
const withRedis = test.skipIf(lacksRedis);

async function redisServer() {
  const port = await freePort();
  const server = spawn("redis-server", ["--port", port, "--bind", "127.0.0.1", "--save", "", "--dir", folderWith({})]);
  onTestFinished(() => void server.kill("SIGKILL"));
  for (let log = ""; !log.includes("Ready to accept"); ) log += (await once(server.stdout, "data"))[0];
  return ["--redis", `redis://127.0.0.1:${port}`];
}

test.skipIf(lacksRedis || !THOROUGH)(
  "one worker, two, and Redis with a worker killed halfway give the same results",
  async () => {
    const folder = folderWith(cellWith("guarded-cell-flawed", "X1.*, plc.power*, k1.welded"));
    const args = ["rehearse", "cell.rehearsal.yaml", "--json", "--explore", "3min"];
    const [one, two] = ["1", "2"].map((count) => fxtwin([...args, "--workers", count], folder).stdout);
    expect(two).toBe(one);
    const { runs } = JSON.parse(one);

    const redis = await redisServer();
    const doomed = started(["worker", ...redis, "--workers", "1"]);
    const campaign = started([...args, ...redis], folder);
    const journal = join(folder, "cell.progress.jsonl");
    const done = () => (existsSync(journal) ? readFileSync(journal, "utf8").split("\n").length - 2 : 0);
    await expect.poll(done, { timeout: 60_000, interval: 5 }).toBeGreaterThan(runs / 3);
    // Frozen first, so that it is sure to die with runs in hand.
    doomed.child.kill("SIGSTOP");
    await campaign.says(/Waiting for an answer/);
    doomed.child.kill("SIGKILL");
    expect(done()).toBeLessThan(runs);
    started(["worker", ...redis, "--workers", "1"]);
    expect(await campaign.ended).toMatchObject({ status: 1, stdout: one });
  },
);

withRedis("tune gives the same on Redis, and a worker runs modules only if it was itself allowed to", async () => {
  const tuning =
    "version: 1\ntwin: door.twin.yaml\nsteps: [hold: go, { until: door.height > 100 mm, within: 9 s }]\nvary: { D8020: [1, 5, 9] }";
  const folder = folderWith({ ...documentedModule(), "door.tune.yaml": tuning });
  const [redis, args] = [await redisServer(), ["tune", "door.tune.yaml", "--json", "--allow-code"]];
  const wary = started(["worker", ...redis, "--workers", "1"]);
  expect(await started([...args, ...redis], folder).ended).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/On a worker: .*--allow-code/),
  });
  wary.child.kill("SIGKILL");
  started(["worker", ...redis, "--workers", "1", "--allow-code"]);
  expect(await started([...args, ...redis], folder).ended).toMatchObject({
    status: 0,
    stdout: fxtwin([...args, "--workers", "1"], folder).stdout,
  });
});

test("a server that is not there is refused at once, without its password", async () => {
  const { status, stderr } = fxtwin(["worker", "--redis", `redis://:secret@127.0.0.1:${await freePort()}`]);
  expect({ status, stderr }).toEqual({
    status: 2,
    stderr: expect.stringMatching(/^--redis: 127.0.0.1:\d+ cannot be used \(ECONNREFUSED\)[^\n]*\n$/),
  });
});
