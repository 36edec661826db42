import { once } from "node:events";
import { type Server as HttpServer, createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { MAX_FRAME_BYTES } from "@fedprep/channel";
import { Server } from "socket.io";

export function attachRelay(http: HttpServer): Server {
  return new Server(http, {
    transports: ["websocket"],
    serveClient: false,
    maxHttpBufferSize: MAX_FRAME_BYTES + 1024,
    // These pings are far slower than fedprep's beats, which also count a frame as a sign of life.
    pingInterval: 60_000,
    pingTimeout: 120_000,
  });
}

/** A relay on a free loopback port, with no HTTP API. Close it with `server.close()`. */
export async function listenOnLoopback(): Promise<{ server: Server; url: string }> {
  const http = createServer((_, response) => response.writeHead(404).end());
  const server = attachRelay(http);
  await once(http.listen(0, "127.0.0.1"), "listening");
  return { server, url: `http://127.0.0.1:${(http.address() as AddressInfo).port}` };
}
