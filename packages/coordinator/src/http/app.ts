/** Serves `ROUTES`. Each request is rate-limited and authenticated before its body is read. */
import type { IncomingMessage } from "node:http";
import { ROUTES, type Route, type RouteInput, type RouteName, type RouteOutput } from "@fedprep/api";
import { FedprepError, LIMITS, locateError, validate } from "@fedprep/core";
import { RateLimit, STATUS, TooSoon } from "@fedprep/web";
import { type FastifyError, type FastifyInstance, type FastifyRequest, fastify } from "fastify";
import type { Logger } from "pino";
import type { Caller } from "../access/logins.ts";

const SMALL_BODY_BYTES = 16 << 10;
const MOST_CONNECTIONS = 4_096;
const REQUEST_MS = 20_000;

/** A handler's second argument: the client's address on an open route, the caller on any other. */
export type RouteHandlers = {
  [Name in RouteName]: (
    input: RouteInput<Name>,
    from: (typeof ROUTES)[Name]["access"] extends "open" ? string : Caller,
  ) => RouteOutput<Name> | Promise<RouteOutput<Name>>;
};

export interface AppOptions {
  tls: { cert: string; key: string } | undefined;
  identify: (authorization: string | undefined) => Promise<Caller>;
  addressOf: (request: IncomingMessage) => string;
  /** Turns a storage error into one with a readable message. */
  explainFault: (error: unknown) => unknown;
  logger: Logger;
}

export function requireRole({ role }: Caller, { access }: Route): void {
  if (access === "open" || access.includes(role)) return;
  throw new FedprepError("denied", `a ${role} may not do this`, {
    hint: `It needs the role ${access.join(" or ")}.`,
  });
}

export function refusalFor(thrown: unknown, { explainFault, logger }: AppOptions): FedprepError {
  // A message that starts with the database's URL must not reach the caller.
  if (thrown instanceof FedprepError && !thrown.message.startsWith("postgres")) return thrown;
  const { statusCode = 500 } = thrown as FastifyError;
  if (statusCode === 413)
    return new FedprepError("over-limit", "the request is too large", { hint: "A job may be 1 MiB." });
  if (statusCode < 500)
    return new FedprepError("bad-call", "the request is malformed", {
      hint: "Send a JSON object, as application/json.",
    });
  // The cause may name files on the coordinator's machine, so it goes only to the log.
  const { code, message } = locateError(explainFault(thrown));
  logger.error({ code, fault: message }, "request failed");
  if (code === "connection-lost")
    return new FedprepError(code, "the coordinator cannot reach its database", {
      hint: "Try again, and tell its operator if it lasts. A job that was being submitted may have been taken.",
    });
  const fault =
    code === "cannot-write" ? "cannot write its records: its disk is full or failing" : "has failed";
  return new FedprepError(code, `the coordinator ${fault}`, {
    hint: "Tell its operator. Its log has the cause.",
  });
}

/** Call `serve` before `app.listen`. */
export function createApp(options: AppOptions): {
  app: FastifyInstance;
  serve: (handlers: RouteHandlers) => void;
} {
  const { tls, identify, addressOf } = options;
  const server = { connectionsCheckingInterval: 2_000, headersTimeout: REQUEST_MS / 2 };
  const settings = {
    requestTimeout: REQUEST_MS,
    keepAliveTimeout: 5_000,
    forceCloseConnections: true,
    exposeHeadRoutes: false,
  };
  const app = (
    tls
      ? fastify({ ...settings, https: { ...tls, ...server, handshakeTimeout: REQUEST_MS / 2 } })
      : fastify({ ...settings, http: server })
  ) as FastifyInstance;
  app.server.maxConnections = MOST_CONNECTIONS;
  // Some clients send the JSON content type even on a request with no body.
  const parseJson = app.getDefaultJsonParser("error", "error");
  app.addContentTypeParser<string>("application/json", { parseAs: "string" }, (request, body, done) => {
    void parseJson(request, body || "{}", done);
  });

  const refuseUnknown = (): never => {
    throw new FedprepError("not-found", "there is no such route", { hint: `See ${ROUTES.openapi.path}.` });
  };
  // Anonymous requests have their own limit, so that they cannot use up the quota of users at the same
  // address.
  const anonymous = new RateLimit(600, 10, "requests");
  const users = new RateLimit(600, 10, "requests");
  app.addHook("onRequest", async (request, reply) => {
    reply.headers({ "cache-control": "no-store", "x-content-type-options": "nosniff" });
    if (request.is404) await anonymous.count(addressOf(request.raw)).then(refuseUnknown);
  });
  app.setErrorHandler((thrown, _, reply) => {
    const { code, message, hint, refused } = refusalFor(thrown, options);
    if (thrown instanceof TooSoon) reply.header("retry-after", thrown.seconds);
    if (code === "not-logged-in") reply.header("www-authenticate", "Bearer");
    reply.header("connection", "close");
    return reply.status(STATUS[code] ?? (refused ? 400 : 500)).send({ error: { code, message, hint } });
  });

  const admit = async ({ raw, headers }: FastifyRequest, route: Route): Promise<Caller | string> => {
    const countAnonymous = (): Promise<unknown> => anonymous.count(addressOf(raw));
    if (route.access === "open") return countAnonymous().then(() => addressOf(raw));
    const caller = await identify(headers.authorization).catch(async (error: unknown) => {
      await countAnonymous();
      throw error;
    });
    await users.count(caller.user);
    requireRole(caller, route);
    return caller;
  };
  const callers = new WeakMap<FastifyRequest, Caller | string>();
  const serve = (handlers: RouteHandlers): void => {
    for (const [name, route] of Object.entries(ROUTES) as [RouteName, Route][]) {
      app.route({
        method: route.method,
        url: route.path.replace("{id}", ":id"),
        bodyLimit: SMALL_BODY_BYTES + (name === "submit" ? LIMITS.jobBytes : 0),
        onRequest: async (request) => void callers.set(request, await admit(request, route)),
        handler: async (request) => {
          const fields = (route.method === "GET" ? request.query : request.body) ?? {};
          const given = typeof fields === "object" ? { ...fields, ...(request.params as object) } : fields;
          const input = validate(route.input, given, "bad-call", "the request is not valid");
          return handlers[name](input as never, callers.get(request) as never);
        },
      });
    }
  };
  return { app, serve };
}
