import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import type { Duplex } from "node:stream";
import { refuse } from "../../engine/simulation/diagnostic.ts";
import { quote } from "../../engine/simulation/wording.ts";

const MOST_CLIENTS = 128;
const CONNECT_MILLISECONDS = 3000;
const PARITIES = { N: "none", E: "even", O: "odd" } as const;

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? (error as Error).message;

export const isSerialName = (text: string): boolean => /^(COM\d|\/|\\\\)/i.test(text);

/** Such as COM3, or /dev/ttyUSB0,19200,8N1. Without more it has 9600 bit/s and 7E1, as an FX has. */
export async function openSerial(text: string): Promise<Duplex> {
  const [, path, rate = "9600", bits = "7", parity = "E", stops = "1"] =
    /^([^,]+)(?:,(\d{3,6})(?:,([78])([NEO])([12]))?)?$/i.exec(text) ?? [];
  if (!path) refuse(`${quote(text)} is not a serial port. Write a port such as COM3, or COM3,19200,8N1.`);
  const { SerialPort } = await import("serialport").catch(() =>
    refuse("A serial port needs a package that is not installed. Run npm install serialport."),
  );
  const port = new SerialPort({
    path,
    baudRate: Number(rate),
    dataBits: Number(bits) as 7 | 8,
    parity: PARITIES[parity.toUpperCase() as keyof typeof PARITIES],
    stopBits: Number(stops) as 1 | 2,
  });
  await once(port, "open").catch((error) =>
    refuse(`${path} cannot be opened (${codeOf(error)}). Check its name, and that no other program is using it.`),
  );
  return port;
}

/** Returns the address that it listens on. */
export async function listen(host: string, port: number, onClient: (socket: Duplex) => void): Promise<string> {
  const server = createServer(
    { noDelay: true, keepAlive: true, keepAliveInitialDelay: 10_000, allowHalfOpen: true },
    onClient,
  );
  server.maxConnections = MOST_CLIENTS;
  await once(server.listen(port, host), "listening").catch((error) =>
    refuse(
      `Port ${port} of ${host} ${codeOf(error) === "EADDRINUSE" ? "is in use" : `cannot be opened (${codeOf(error)})`}. Choose another.`,
    ),
  );
  const { address, port: bound } = server.address() as AddressInfo;
  return `${address.includes(":") ? `[${address}]` : address}:${bound}`;
}

/** A serial port, or HOST:PORT. */
export async function dial(text: string): Promise<Duplex> {
  if (isSerialName(text)) return openSerial(text);
  const [, host, port] = /^\[?([^[\]]+?)\]?:(\d{1,5})$/.exec(text) ?? [];
  if (!host || Number(port) > 65_535)
    refuse(`${quote(text)} is not an address. Write a host and a port with a colon between them, or a serial port.`);
  const socket = connect({ host, port: Number(port), noDelay: true });
  await once(socket, "connect", { signal: AbortSignal.timeout(CONNECT_MILLISECONDS) }).catch((error) => {
    socket.destroy();
    refuse(`${text} cannot be reached (${codeOf(error)}). Check the address, and the PLC's settings.`);
  });
  return socket;
}
