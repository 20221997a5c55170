import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import sirv from "sirv";
import { z } from "zod";
import { InputError, refuse } from "../../engine/simulation/diagnostic.ts";
import type { Relay } from "./relay.ts";
import type { TwinFolder } from "./twin-folder.ts";

const HOST = "127.0.0.1";
const USUAL_PORT = 8140;

// The engine compiles programs to functions and Rapier is WebAssembly, so scripts need eval. A model's textures
// come as blobs, and the text editor writes its own styles. Nothing outside is allowed.
const CONTENT_POLICY =
  "default-src 'self'; script-src 'self' 'unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; connect-src 'self' blob:; frame-ancestors 'none'";

const LONGEST_REQUEST = 32 * 1024 * 1024;
const SAVE_REQUEST = z.object({
  path: z
    .string()
    .max(4096)
    .regex(/^[^\0]*$/),
  content: z.base64(),
  base: z.base64().optional(),
});

export interface WorkbenchOptions {
  /** Without one, the workbench begins on its start page. */
  twin?: TwinFolder;
  /** The usual port if left out, or any free one if that is taken. */
  port?: number;
  pageFolder: string;
  relay?: Relay;
}

/** A page elsewhere can point a name of its own at this machine, so only our own names are answered. */
function isOwn({ headers: { host = "", origin } }: IncomingMessage): boolean {
  return /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host) && (origin === undefined || origin === `http://${host}`);
}

function reply(response: ServerResponse, status: number, type: string, body: string): void {
  response.writeHead(status, { "Content-Type": `${type}; charset=utf-8`, "Cache-Control": "no-store" }).end(body);
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, HOST), "listening");
  } catch (error) {
    if (port === undefined) return listen(server, 0);
    const { code } = error as NodeJS.ErrnoException;
    refuse(
      `--port: Port ${port} ${code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`}. Choose another, or remove --port.`,
    );
  }
}

/** A save that is refused is an answer like any other, and the page shows its reason. */
async function save(twin: TwinFolder, request: IncomingMessage): Promise<{ refusal?: string }> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request) {
    length += chunk.length;
    if (length <= LONGEST_REQUEST) chunks.push(chunk);
  }
  try {
    await twin.save(SAVE_REQUEST.parse(JSON.parse(Buffer.concat(chunks).toString())));
    return {};
  } catch (error) {
    return {
      refusal:
        error instanceof InputError
          ? error.message
          : "The save request is too long, or is not valid. Download the file instead.",
    };
  }
}

function answer(twin: TwinFolder | undefined, request: IncomingMessage): Promise<unknown> | undefined {
  const route = `${request.method} ${request.url}`;
  if (route === "GET /twin.json") return twin?.bundle();
  if (route === "GET /stamp.json") return twin?.stamp();
  return twin && route === "PUT /file" ? save(twin, request) : undefined;
}

/** Serves the workbench and its twin on this machine alone, and returns the address. */
export async function serveWorkbench({ twin, port, pageFolder, relay }: WorkbenchOptions): Promise<string> {
  if (!existsSync(pageFolder)) refuse("The workbench has not been built. Run npm run build.");
  const page = sirv(pageFolder, { etag: true });
  const server = createServer((request, response) => {
    response.setHeader("Content-Security-Policy", CONTENT_POLICY);
    response.setHeader("X-Content-Type-Options", "nosniff");
    if (!isOwn(request)) return reply(response, 403, "text/plain", `Open the workbench at ${HOST}.`);
    const answered = answer(twin, request)?.then(
      (value) => reply(response, 200, "application/json", JSON.stringify(value)),
      (error: unknown) => reply(response, 500, "text/plain", String(error)),
    );
    if (answered) return;
    if (request.method === "GET" || request.method === "HEAD") page(request, response);
    else reply(response, 405, "text/plain", "There is nothing to write here.");
  });
  server.on("upgrade", (request, socket, head) => {
    if (relay && isOwn(request) && request.url === "/ports") relay.accept(request, socket, head);
    else socket.destroy();
  });
  await listen(server, port);
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}
