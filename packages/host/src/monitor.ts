import { once } from "node:events";
import { createServer } from "node:http";
import { type Endpoint, listenError } from "./endpoint.ts";

export interface Reading {
  /** A name that ends in `_total` is a counter, and any other a gauge. */
  name: string;
  help: string;
  /** Returns one value, or one for each job state. */
  read: () => number | Record<string, number>;
}

export interface Monitored {
  /** What is wrong, if anything. */
  trouble(): string | undefined;
  /**
   * The metrics. They are served without a login, so they are only counts, and name no party, dataset or job.
   */
  readings: Reading[];
}

export interface RunningNode extends Monitored {
  /** Resolves with the reason if the node cannot continue. */
  failed?: Promise<Error>;
  stop(): Promise<void>;
}

/** Serves `/healthz` and Prometheus's `/metrics`. Gives the function that stops it. */
export async function serveMonitor(at: Endpoint, node: Monitored): Promise<() => void> {
  const { Counter, Gauge, Registry, collectDefaultMetrics } = await import("prom-client");
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  const metrics = node.readings.map(({ name, help }) => {
    const settings = { name, help, labelNames: ["state"], registers: [registry] };
    return name.endsWith("_total") ? new Counter(settings) : new Gauge(settings);
  });
  const scrape = (): Promise<string> => {
    for (const [index, metric] of metrics.entries()) {
      const figures = node.readings[index].read();
      metric.reset();
      if (typeof figures === "number") metric.inc(figures);
      else for (const [state, figure] of Object.entries(figures)) metric.inc({ state }, figure);
    }
    return registry.metrics();
  };

  const server = createServer(
    { requestTimeout: 10_000, connectionsCheckingInterval: 2_000 },
    ({ url }, response) => {
      const answer = (status: number, type: string, body: string): void =>
        void response.writeHead(status, { "content-type": type }).end(body);
      if (url === "/healthz") {
        const trouble = node.trouble();
        answer(trouble ? 503 : 200, "application/json", JSON.stringify({ status: trouble ?? "ok" }));
      } else if (url === "/metrics") {
        scrape().then(
          (text) => answer(200, registry.contentType, text),
          () => answer(500, "text/plain", ""),
        );
      } else answer(404, "text/plain", "Try /healthz or /metrics.\n");
    },
  );
  server.maxConnections = 64;
  await once(server.listen(at.port, at.host), "listening").catch((error: unknown) => {
    throw listenError(error, at, "Choose another with --monitor.");
  });
  return () => void server.close().closeAllConnections();
}
