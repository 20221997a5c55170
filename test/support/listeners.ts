import { once } from "node:events";
import { connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { folderWith, started } from "./command.ts";
import { lines } from "./twins.ts";

/** Windows can only kill a process, and so cannot ask one to end. */
export const withSignals = test.skipIf(process.platform === "win32");

export const HOST = "127.0.0.1";
export const SOON = { timeout: 30_000, interval: 10 };
export const [STX, ETX, EOT, ENQ, ACK, NAK] = ["\x02", "\x03", "\x04", "\x05", "\x06", "\x15"];
const EVERY_PORT = ["programming-port", "computer-link", "mc", "modbus"].flatMap((name) => [`--${name}`, "0"]);

export const sum = (text) =>
  ([...text].reduce((total, each) => total + each.charCodeAt(0), 0) % 256).toString(16).toUpperCase().padStart(2, "0");
export const frame = (text) => STX + text + ETX + sum(text + ETX);
export const binary = (digits) => Buffer.from(digits.replaceAll(" ", ""), "hex").toString("latin1");

export async function portsOf(command) {
  await command.says(/Ctrl\+C/);
  const [text] = await command.says(/^(.+\n)+$/, "stdout");
  return Object.fromEntries([...text.matchAll(/^([a-z-]+) .*:(\d+)$/gm)].map(([, name, port]) => [name, Number(port)]));
}

/** Serves a program behind every protocol, unless `ports` says otherwise. */
export async function served(
  program,
  args = [],
  { ports = EVERY_PORT, folder = folderWith({ "p.il": lines(program) }) } = {},
) {
  const command = started(["serve", "p.il", ...ports, ...args], folder);
  const stop = () => command.child.kill("SIGINT") && command.ended;
  return { ...command, folder, stop, ports: await portsOf(command) };
}

/** Talks to a stream in bytes that are written as characters. */
export function talker(stream) {
  let heard = "";
  stream.on("data", (bytes) => {
    heard += bytes.toString("latin1");
  });
  stream.on("error", () => undefined);
  const closed = new Promise((resolve) => stream.on("close", resolve));
  const send = (text) => stream.write(Buffer.from(text, "latin1"));
  const hear = async (count) => {
    while (heard.length < count && !stream.destroyed)
      await Promise.race([new Promise((resolve) => stream.once("data", resolve)), closed]);
    const text = heard.slice(0, count);
    heard = heard.slice(count);
    return text;
  };
  const expects = async (request, reply) => {
    send(request);
    expect(await hear(reply.length), JSON.stringify(request)).toBe(reply);
  };
  return { stream, send, hear, expects, closed };
}

export async function client(port) {
  const socket = connect({ host: HOST, port, noDelay: true });
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  return talker(socket);
}
