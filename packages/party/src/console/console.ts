/** A party's own console. It shows results from this machine's disk, so none passes through the coordinator. */
import { createReadStream } from "node:fs";
import { join } from "node:path";
import { FedprepError, locateError, quoted } from "@fedprep/core";
import { type Endpoint, isLoopback, listenError } from "@fedprep/host";
import { type Visit, html, serveConsole } from "@fedprep/web";
import { type FastifyError, fastify } from "fastify";
import type { Logger } from "pino";
import { lineHash } from "../home/audit.ts";
import type { PartyHome } from "../home/home.ts";
import { REPORT } from "../node/job-run.ts";
import { approveJob, findJob, rejectJob } from "../policy/decisions.ts";
import { hashOfTerms, readyToApprove } from "../policy/terms.ts";
import { jobPage, resultFiles } from "./job-page.ts";
import { auditPage, budgetsPage, jobsPage } from "./pages.ts";
import { Sessions } from "./users.ts";

/** The report contains no script, but is still sandboxed into its own origin. */
const REPORT_POLICY =
  "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";

export interface ConsolePlace {
  listen: Endpoint;
  /** The console's public URL, if it is behind a proxy that terminates TLS. */
  url?: string;
}

const countIn = (field: string | undefined): number => (/^\d{1,15}$/.test(field ?? "") ? Number(field) : 0);

async function sendResult(
  home: PartyHome,
  { fields, reply }: Visit<unknown>,
  name: string,
  headers: Record<string, string>,
): Promise<undefined> {
  const job = findJob(home, fields.id!, "done");
  if (!(await resultFiles(job)).some((file) => file.name === name))
    throw new FedprepError("not-found", `the job has no result ${quoted(name)}`);
  return void reply.headers(headers).send(createReadStream(join(job.folder!, name)));
}

/** Starts the console, and returns a function that stops it. */
export async function startConsole(
  home: PartyHome,
  { listen, url }: ConsolePlace,
  trouble: () => string | undefined,
  logger: Logger,
): Promise<() => Promise<void>> {
  const proxied = url === undefined ? undefined : new URL(url);
  const { name, coordinator } = home.config.read();
  if (proxied && coordinator && proxied.hostname === new URL(coordinator.url).hostname)
    throw new FedprepError(
      "bad-call",
      "the console has the coordinator's host name, so browsers would send its sessions there",
      {
        hint: "Give --console-url a host name of its own. Another port is not enough.",
      },
    );
  const app = fastify({
    requestTimeout: 20_000,
    forceCloseConnections: true,
    exposeHeadRoutes: false,
    routerOptions: { maxParamLength: 1_000 },
  });
  app.server.maxConnections = 64;
  // Prevents DNS rebinding: another site could point its host name at this address and count as same-origin.
  app.addHook("onRequest", async ({ headers: { host = "", origin } }, reply) => {
    const named = URL.parse(`http://${host}`);
    const isKnown = named !== null && (isLoopback(named.hostname) || named.hostname === proxied?.hostname);
    const isOtherPort = !proxied && origin !== undefined && origin !== "null" && origin !== `http://${host}`;
    if (!isKnown || isOtherPort)
      await reply
        .status(403)
        .type("text/plain")
        .send("This console answers only to its own pages, under its own name.\n");
  });
  const sessions = new Sessions(home);
  const byName = (user: string): string => `${user} (console)`;
  serveConsole<{ user: string }>(app, {
    name: `fedprep party ${name}`,
    base: "",
    isOwn: ({ origin, hostname }) => (proxied ? origin === proxied.origin : isLoopback(hostname)),
    secure: proxied !== undefined,
    // The cookie's name depends on the party, since tunnels can put several consoles with the same port on
    // one host.
    cookie: `fedprep-party${listen.port}-${lineHash(name).slice(0, 8)}`,
    loginHelp: html`Whoever runs this node adds a user with <code>fedprep party user add NAME</code>`,
    links: () => [
      ["/", "Jobs"],
      ["/budgets", "Budgets"],
      ["/audit", "Audit log"],
    ],
    addressOf: ({ ip }) => ip,
    login: (user, password, address) => sessions.open(user, password, address),
    identify: (secret) => {
      const user = sessions.userOf(secret);
      return Promise.resolve(user === undefined ? undefined : { user });
    },
    logout: (_, secret) => sessions.end(secret),
    explain: (thrown) => {
      if (((thrown as FastifyError).statusCode ?? 500) < 500)
        return new FedprepError("bad-call", "the request is malformed, or too large");
      const error = locateError(thrown);
      if (!error.refused) logger.error({ code: error.code }, "a console request failed");
      return error;
    },
    pages: {
      "/": ({ fields }) => jobsPage(home, trouble(), countIn(fields.skip)),
      "/budgets": () => budgetsPage(home),
      "/audit": ({ fields }) => auditPage(home, countIn(fields.before), "verify" in fields),
      "/jobs/:id": (visit) => jobPage(home, visit),
      "/jobs/:id/report": (visit) =>
        sendResult(home, visit, REPORT, {
          "content-type": "text/html; charset=utf-8",
          "content-security-policy": REPORT_POLICY,
          "cross-origin-opener-policy": "unsafe-none",
        }),
      "/jobs/:id/files/:name": (visit) =>
        sendResult(home, visit, visit.fields.name!, {
          "content-type": "application/octet-stream",
          "content-disposition": `attachment; filename*=UTF-8''${encodeURIComponent(visit.fields.name!).replace(/['()*]/g, "_")}`,
        }),
    },
    actions: {
      "/jobs/:id/approve": async ({ who, fields }) => {
        const job = await readyToApprove(home, fields.id!);
        if (fields.terms !== hashOfTerms(job))
          throw new FedprepError("bad-call", "the job's features have changed since the page was shown", {
            hint: "It still waits. Open it again, and decide on what it uses now.",
          });
        approveJob(home, job, byName(who.user));
        return `/jobs/${job.id}`;
      },
      "/jobs/:id/reject": ({ who, fields }) => {
        const { id } = findJob(home, fields.id!);
        rejectJob(home, id, byName(who.user));
        return `/jobs/${id}`;
      },
    },
  });
  await app.listen(listen).catch((error: unknown) => {
    throw listenError(error, listen, "Choose another with --console.");
  });
  return () => app.close();
}
