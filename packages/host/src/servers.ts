/** The configuration of an organisation's own Redis and PostgreSQL servers, and connecting to Redis. */
import { once } from "node:events";
import { FedprepError, printable, strictObject, systemReason } from "@fedprep/core";
import type { Redis } from "ioredis";
import { z } from "zod";

const CONNECT_MS = 10_000;

const serverSchema = (pattern: RegExp, form: string): z.ZodType<Server> =>
  strictObject({
    url: z
      .string()
      .max(2_000)
      .regex(pattern, `expected ${form}`)
      .refine(
        (url) => URL.parse(url)?.password === "" && !/[?&]password=/.test(url),
        "the url is logged, so name a variable that holds the password in password_env",
      ),
    password_env: z.string().min(1).max(200).optional(),
  });

export interface Server {
  url: string;
  password_env?: string;
}

export const redisServer = serverSchema(/^rediss?:\/\//, "redis://HOST:PORT, or rediss:// for TLS");
export const postgresServer = serverSchema(/^postgres(ql)?:\/\//, "postgres://USER@HOST/DATABASE");

export function passwordFor({ url, password_env }: Server): string | undefined {
  const password = password_env === undefined ? undefined : process.env[password_env];
  if (password_env === undefined || password) return password;
  throw new FedprepError("bad-config", `the variable that password_env names for ${url} is not set`, {
    hint: "Put the password in that variable, and not in the configuration.",
  });
}

export const cannotReach = ({ url }: Server, error: unknown): FedprepError =>
  new FedprepError(
    "connection-lost",
    `${url} cannot be used: ${printable((error as Error).message || systemReason(error))}`,
    {
      hint: "Check that it is up, and its url and password_env.",
    },
  );

/**
 * Connects to Redis, which must be reachable now. The client then reconnects by itself. While it is
 * disconnected, a command waits if `patient` is set, and fails otherwise.
 */
export async function connectRedis(server: Server, { patient }: { patient: boolean }): Promise<Redis> {
  const { Redis } = await import("ioredis");
  const { hostname, port, protocol, username, pathname } = new URL(server.url);
  const redis = new Redis({
    host: hostname.replace(/^\[|\]$/g, ""),
    port: Number(port || 6379),
    db: Number(pathname.slice(1) || 0),
    username: decodeURIComponent(username) || undefined,
    password: passwordFor(server),
    tls: protocol === "rediss:" ? {} : undefined,
    maxRetriesPerRequest: patient ? null : 0,
    enableOfflineQueue: patient,
    retryStrategy: (attempt) => Math.min(100 * attempt, 1_000),
  });
  try {
    await once(redis, "ready", { signal: AbortSignal.timeout(CONNECT_MS) });
  } catch (error) {
    redis.disconnect();
    throw cannotReach(server, error);
  }
  // Connection errors are ignored here. Callers see their commands fail, and report that themselves.
  return redis.on("error", () => undefined);
}
