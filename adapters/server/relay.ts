import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import { z } from "zod";
import type { Reply, Request } from "../../plants/twin/outside/gateway.ts";
import type { Target } from "../connections/listeners.ts";

const PATIENCE_MILLISECONDS = 1500;
const LONGEST_MESSAGE = 1 << 20;

const FROM_PAGE = z.union([
  z.object({ id: z.int(), reply: z.union([z.array(z.number()), z.enum(["no such device", "no answer"])]) }),
  z.object({ serial: z.array(z.int().min(0).max(255)) }),
  z.object({ running: z.literal(true) }),
]);

export type FromPage = z.input<typeof FROM_PAGE>;
export type ToPage = { id: number; request: Request };

/** The workbench's twin runs in its page, so the ports pass their requests on to that. Of several pages, the latest has them. */
export class Relay implements Target {
  /** Resolves when a page's twin first runs. */
  readonly running: Promise<void>;
  private readonly server = new WebSocketServer({ noServer: true, maxPayload: LONGEST_MESSAGE });
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private page: WebSocket | undefined;
  private asked = 0;
  private serial: (bytes: number[]) => void = () => undefined;
  private nowRunning: () => void = () => undefined;

  constructor() {
    this.running = new Promise((resolve) => {
      this.nowRunning = resolve;
    });
  }

  accept(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    this.server.handleUpgrade(request, socket, head, (page) => {
      this.page?.close();
      this.page = page;
      page.on("error", () => page.terminate());
      page.on("message", (data) => page === this.page && this.receive(String(data)));
    });
  }

  readonly ask = (request: Request): Promise<Reply> =>
    new Promise((resolve) => {
      const { page, waiting } = this;
      if (!page || page.readyState !== page.OPEN) return resolve("no answer");
      const id = ++this.asked;
      const answer = (reply: Reply): void => {
        clearTimeout(timer);
        waiting.delete(id);
        resolve(reply);
      };
      const timer = setTimeout(answer, PATIENCE_MILLISECONDS, "no answer");
      waiting.set(id, answer);
      page.send(JSON.stringify({ id, request } satisfies ToPage));
    });

  onSerial(listener: (bytes: number[]) => void): void {
    this.serial = listener;
  }

  private receive(text: string): void {
    try {
      const message = FROM_PAGE.parse(JSON.parse(text));
      if ("id" in message) this.waiting.get(message.id)?.(message.reply);
      else if ("serial" in message) this.serial(message.serial);
      else this.nowRunning();
    } catch {
      this.page?.terminate();
    }
  }
}
