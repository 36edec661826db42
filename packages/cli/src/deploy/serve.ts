import { once } from "node:events";
import { validate } from "@fedprep/core";
import { type RunningNode, endpoint, serveMonitor } from "@fedprep/host";
import { type Logger, pino } from "pino";
import { z } from "zod";

const STOP_MS = 10_000;
/** How many bytes of log lines are buffered while they cannot be written. */
const UNWRITTEN_BYTES = 1 << 20;

const logLevel = z.enum(["trace", "debug", "info", "warn", "error", "fatal", "silent"]).default("info");

/** Runs a node until a signal stops it or it fails. Logs go to stderr. */
export async function serve<Node extends RunningNode>(
  role: string,
  monitor: string | undefined,
  signal: AbortSignal,
  start: (logger: Logger) => Promise<Node>,
  announce: (node: Node) => void,
): Promise<void> {
  const monitorAt = validate(endpoint.optional(), monitor, "bad-call", "--monitor");
  const level = validate(logLevel, process.env.FEDPREP_LOG || undefined, "bad-call", "FEDPREP_LOG");
  // A failure to write the log must not fail the jobs.
  const destination = pino
    .destination({ dest: 2, sync: true, maxLength: UNWRITTEN_BYTES })
    .on("error", () => undefined);
  const logger = pino(
    { level, base: { role, pid: process.pid }, timestamp: pino.stdTimeFunctions.isoTime },
    destination,
  );

  const node = await start(logger);
  let stopMonitor: (() => void) | undefined;
  try {
    stopMonitor = monitorAt && (await serveMonitor(monitorAt, node));
    announce(node);
    const stopped = signal.aborted ? Promise.resolve() : once(signal, "abort").then(() => undefined);
    const failure = await Promise.race([stopped, node.failed ?? stopped]);
    if (failure) throw failure;
  } finally {
    logger.info("stopping");
    setTimeout(() => process.exit(), STOP_MS).unref();
    stopMonitor?.();
    await node.stop();
  }
}
