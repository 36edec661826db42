/** A deployed coordinator: the relay, the HTTP API and the records, put together. */
import type { IncomingMessage } from "node:http";
import { setTimeout } from "node:timers/promises";
import { FedprepError, locateError } from "@fedprep/core";
import {
  type Monitored,
  type RunningNode,
  isWriteFault,
  listenError,
  runAlone,
  storageError,
} from "@fedprep/host";
import type { Logger } from "pino";
import { Logins } from "./access/logins.ts";
import { TokenSigner } from "./access/tokens.ts";
import { addConsole } from "./console/console.ts";
import { type DispatcherOptions, type Dispatch, dispatchAlone } from "./dispatcher.ts";
import { CoordinatorHome } from "./home.ts";
import { type AppOptions, createApp, refusalFor } from "./http/app.ts";
import { memberRoutes } from "./http/member-routes.ts";
import { describeApi } from "./http/openapi.ts";
import { tryWriting } from "./records/database.ts";
import { partyKeys } from "./records/members.ts";
import { openRecords } from "./records/open.ts";
import { SocketAuth } from "./relay/socket-auth.ts";
import { attachRelay } from "./relay/server.ts";

const UPKEEP_MS = 1_000;
/**
 * How long a stopping coordinator waits, so that parties and waiting users learn that their jobs have ended.
 */
const STOP_GRACE_MS = 1_200;

/**
 * The client's address. Behind a proxy it is the last entry of X-Forwarded-For, since clients can forge the
 * others.
 */
function clientAddress({ headers, socket }: IncomingMessage, behindProxy: boolean): string {
  const forwarded = behindProxy
    ? String(headers["x-forwarded-for"] ?? "")
        .split(",")
        .at(-1)!
        .trim()
        .slice(0, 64)
    : "";
  return forwarded || (socket.remoteAddress ?? "");
}

/** The coordinator's metrics. Among replicas, only the leader counts parties, jobs and bytes. */
function readings(
  dispatch: Dispatch,
  socketAuth: SocketAuth,
  ended: Record<string, number>,
): Monitored["readings"] {
  const inState = (wanted: string): number =>
    dispatch.dispatcher?.coordinator.openJobs.filter(({ state }) => state === wanted).length ?? 0;
  return [
    {
      name: "fedprep_leading",
      help: "1 while it runs the jobs.",
      read: () => Number(dispatch.dispatcher !== undefined),
    },
    {
      name: "fedprep_parties_online",
      help: "Parties connected.",
      read: () => dispatch.dispatcher?.coordinator.online.length ?? 0,
    },
    {
      name: "fedprep_jobs",
      help: "Open jobs.",
      read: () => ({ waiting: inState("waiting"), running: inState("running") }),
    },
    { name: "fedprep_jobs_ended_total", help: "Jobs ended since the start.", read: () => ended },
    {
      name: "fedprep_relayed_bytes_total",
      help: "Bytes of frames relayed.",
      read: () => dispatch.dispatcher?.coordinator.bytesRelayed ?? 0,
    },
    {
      name: "fedprep_connections_refused_total",
      help: "Connections turned away.",
      read: () => socketAuth.refusedCount,
    },
  ];
}

export async function startCoordinator(
  folder: string,
  logger: Logger,
  startWorkers: DispatcherOptions["startWorkers"],
): Promise<RunningNode & { url: string }> {
  const home = new CoordinatorHome(folder);
  const config = home.config.read();
  const [tls, signer] = [home.certificate(config), new TokenSigner(home.tokenKey(), config.url)];
  const database = await openRecords(home);
  const cleanUps: (() => unknown)[] = [() => database.destroy()];
  const stop = async (): Promise<void> => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  };
  /** Cleans up if `work` fails, because open resources would keep the process alive. */
  const orStop = <Result>(work: Promise<Result>): Promise<Result> =>
    work.catch(async (error: unknown) => {
      await stop();
      throw error;
    });
  cleanUps.unshift(await orStop(Promise.resolve().then(() => runAlone(home.lockPath, "a coordinator"))));
  const logins = new Logins(database, signer, config.access_token_seconds, logger);
  const addressOf = (request: IncomingMessage): string => clientAddress(request, config.tls === "proxy");
  let writeFailed = false;
  const explainFault = (error: unknown): unknown => {
    const explained = storageError(error, home.databasePath);
    writeFailed ||= isWriteFault(explained);
    return explained;
  };

  const appOptions: AppOptions = {
    tls,
    identify: (header) => logins.identify(header),
    addressOf,
    explainFault,
    logger,
  };
  const { app, serve } = createApp(appOptions);
  const ended: Record<string, number> = { done: 0, failed: 0, cancelled: 0 };
  const server = attachRelay(app.server);
  let members = new Map<string, string>();
  let reading: Promise<unknown> = Promise.resolve();
  // Reads run one at a time, so that an older list of members never replaces a newer one.
  const readMembers = (): Promise<void> => {
    const read = reading.then(async () => {
      members = await partyKeys(database);
      await dispatch.dispatcher?.setMembers(members);
    });
    reading = read.catch(() => undefined);
    return read;
  };
  const startDispatch = async (): Promise<Dispatch> => {
    const [{ url, postgres, redis }, options] = [config, { database, logger, startWorkers, ended }];
    if (redis) {
      const explain = (thrown: unknown): FedprepError => refusalFor(thrown, appOptions);
      const onMembersChanged = (): void => void readMembers().catch(() => undefined);
      return (await import("./replicas/replica.ts")).Replica.start({
        ...options,
        url,
        postgres: postgres!,
        redis,
        server,
        tokenKey: home.tokenKey(),
        explain,
        onMembersChanged,
      });
    }
    if (postgres) cleanUps.push(await (await import("./records/postgres.ts")).runAloneOn(postgres));
    return dispatchAlone(options).catch((error: unknown) => {
      throw explainFault(error);
    });
  };
  const dispatch = await orStop(startDispatch());
  const socketAuth = new SocketAuth(server, {
    fingerprintOf: (party) => members.get(party),
    addressOf,
    onLogin: (member, login) => dispatch.welcome(member, login),
    logger,
  });
  cleanUps.push(async () => {
    if (await dispatch.stop()) await setTimeout(STOP_GRACE_MS);
    socketAuth.cutAll();
    // A client that never finishes its TLS handshake would hold the server open.
    await Promise.race([app.close(), setTimeout(STOP_GRACE_MS, undefined, { ref: false })]);
  });

  let unwritable: string | undefined;
  const trouble = (): string | undefined => unwritable ?? dispatch.trouble();
  const runUpkeep = async (): Promise<void> => {
    await dispatch.dispatcher?.list.save();
    let fault = dispatch.dispatcher?.list.fault;
    try {
      await readMembers();
      if (writeFailed) await tryWriting(database);
      writeFailed = false;
    } catch (error) {
      fault = error;
    }
    if (fault !== undefined && unwritable === undefined)
      logger.error({ fault: locateError(explainFault(fault)).message }, "the records cannot be kept");
    unwritable = fault === undefined ? undefined : "the coordinator cannot write its records";
  };
  const [openapi, { jobs }] = [describeApi(config.url), dispatch];
  addConsole(app, appOptions, {
    url: config.url,
    logins,
    jobs,
    members: () => [...members.keys()],
    online: () => dispatch.online(),
  });
  serve({
    health: () => {
      if (trouble() === undefined) return { status: "ok" };
      throw new FedprepError(unwritable ? "cannot-write" : "connection-lost", trouble()!, {
        hint: "Its log has the cause.",
      });
    },
    openapi: () => openapi,
    ...memberRoutes(database, logins, () => readMembers().then(() => dispatch.membersChanged()), logger),
    ...jobs,
  });

  await runUpkeep();
  await orStop(
    app.listen(config.listen).catch((error: unknown) => {
      throw listenError(error, config.listen, `Change listen in ${home.config.path}.`);
    }),
  );
  let upkeepRun: Promise<void> | undefined;
  const upkeep = setInterval(
    () => void (upkeepRun ??= runUpkeep().finally(() => (upkeepRun = undefined))),
    UPKEEP_MS,
  );
  cleanUps.push(() => clearInterval(upkeep));
  logger.info({ url: config.url, ...config.listen, tls: tls !== undefined }, "listening");
  return { url: config.url, trouble, readings: readings(dispatch, socketAuth, ended), stop };
}
