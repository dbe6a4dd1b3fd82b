import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface Receiver {
  url: string;
  requests: { path?: string; headers: Record<string, string>; body: string }[];
  /** Replace it to fail, or to hang by doing nothing. */
  answer(reply: ServerResponse): void;
  close(): Promise<void>;
}

/** An endpoint for outbound webhooks, on loopback. */
export async function startReceiver(): Promise<Receiver> {
  const server = createServer((request, reply) => {
    void text(request).then((body) => {
      receiver.requests.push({
        path: request.url,
        headers: request.headers as Record<string, string>,
        body,
      });
      receiver.answer(reply);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const receiver: Receiver = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/hook`,
    requests: [],
    answer: (reply) => void reply.writeHead(204).end(),
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
  return receiver;
}
