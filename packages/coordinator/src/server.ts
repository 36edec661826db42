import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { MAX_FRAME_BYTES } from "@fedprep/channel";
import { Server } from "socket.io";

/** A socket.io server on a free loopback port. Close it with `server.close()`. */
export async function listenOnLoopback(): Promise<{ server: Server; url: string }> {
  const http = createServer((_, response) => response.writeHead(404).end());
  const server = new Server(http, {
    transports: ["websocket"],
    serveClient: false,
    maxHttpBufferSize: MAX_FRAME_BYTES + 1024,
    // Slower than the parties' own heartbeats, which can name the silent peer.
    pingInterval: 5_000,
    pingTimeout: 25_000,
  });
  await once(http.listen(0, "127.0.0.1"), "listening");
  return { server, url: `http://127.0.0.1:${(http.address() as AddressInfo).port}` };
}
