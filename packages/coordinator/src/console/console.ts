/** The coordinator's console. It calls the API's handlers, so the same roles and permissions apply. */
import { type Grant, ROUTES, type RouteInput, type RouteName, maySubmit } from "@fedprep/api";
import { FedprepError, parseJob, validate } from "@fedprep/core";
import { type Page, type Visit, errorNotice, html, serveConsole } from "@fedprep/web";
import type { FastifyInstance } from "fastify";
import type { Caller, Logins } from "../access/logins.ts";
import { type AppOptions, refusalFor, requireRole } from "../http/app.ts";
import type { jobRoutes } from "../http/job-routes.ts";
import { BASE, jobPage, overviewPage } from "./pages.ts";
import { PastedJobs } from "./pasted-jobs.ts";

export interface ConsoleParts {
  url: string;
  logins: Logins;
  jobs: ReturnType<typeof jobRoutes>;
  members: () => string[];
  online: () => Promise<string[]>;
}

function input<Name extends RouteName>(name: Name, who: Caller, given: object): RouteInput<Name> {
  requireRole(who, ROUTES[name]);
  return validate(ROUTES[name].input as never, given, "bad-call", "the request is not valid");
}

const mayKnowOf = ({ role, permissions }: Grant, party: string): boolean =>
  role === "admin" || permissions.some((permission) => ["*", party].includes(permission.split(":")[1]));

function submitPage({ form, fields }: Visit<Caller>, fault?: FedprepError): Page {
  const controls = html`<label for="file">A job file</label><input id="file" type="file" accept=".yaml,.yml,.json" />
    <label for="text">Or its text, as YAML or JSON</label>
    <textarea id="text" name="text" rows="20" spellcheck="false" required>${fault && fields.text}</textarea>
    <div class="actions"><button>Submit the job</button></div>`;
  return {
    title: "Submit a job",
    body: [
      fault && errorNotice(fault),
      html`<p class="faint">Each party needs a <code>dataset</code>, and checks the steps itself. <code>fedprep explain</code> checks them beforehand.</p>`,
      form("/submit", controls),
    ],
  };
}

export function addConsole(
  app: FastifyInstance,
  options: AppOptions,
  { url, logins, jobs, members, online }: ConsoleParts,
): void {
  const { origin, port, protocol } = new URL(url);
  app.get("/", (_, reply) => reply.redirect(`${BASE}/`, 303));
  app.get(BASE, (_, reply) => reply.redirect(`${BASE}/`, 303));
  const pasted = new PastedJobs();
  serveConsole<Caller>(app, {
    name: "fedprep coordinator",
    base: BASE,
    isOwn: (other) => other.origin === origin,
    secure: protocol === "https:",
    cookie: `fedprep-coordinator${port}`,
    loginHelp: html`An invitation from the coordinator's operator sets a password: <code>fedprep login INVITATION</code>`,
    links: (who) => [["/", "Jobs"], ...(maySubmit(who) ? [["/submit", "Submit"] as [string, string]] : [])],
    addressOf: ({ raw }) => options.addressOf(raw),
    login: (user, password, address) => logins.openSession(user, password, address),
    identify: (session) => logins.identifySession(session),
    logout: ({ login }) => logins.end(login),
    explain: (thrown) => refusalFor(thrown, options),
    pages: {
      "/": async ({ who, fields: { before } }) => {
        const parties = members().filter((party) => mayKnowOf(who, party));
        return overviewPage(
          await jobs.listJobs(input("listJobs", who, { before }), who),
          parties,
          await online(),
        );
      },
      "/submit": (visit) => {
        requireRole(visit.who, ROUTES.submit);
        return submitPage(visit);
      },
      "/jobs/:id": async ({ who, fields: { id }, form }) => {
        const [status, file] = [
          await jobs.showJob(input("showJob", who, { id }), who),
          await jobs.jobFile(input("jobFile", who, { id }), who),
        ];
        const mayCancel = who.role === "admin" || (maySubmit(who) && status.submitter === who.user);
        return jobPage(
          status,
          parseJob(file),
          file,
          mayCancel &&
            form(
              `/jobs/${status.id}/cancel`,
              html`<div class="actions"><button id="cancel" class="danger">Cancel the job</button></div>`,
            ),
        );
      },
    },
    actions: {
      "/submit": async (visit) => {
        const {
          who,
          fields: { text = "" },
        } = visit;
        requireRole(who, ROUTES.submit);
        try {
          const job = await pasted.read(who.user, text);
          return `/jobs/${(await jobs.submit(input("submit", who, { job }), who)).id}`;
        } catch (error) {
          if (!(error instanceof FedprepError && error.refused)) throw error;
          visit.reply.status(400);
          return submitPage(visit, error);
        }
      },
      "/jobs/:id/cancel": async ({ who, fields: { id } }) =>
        `/jobs/${(await jobs.cancelJob(input("cancelJob", who, { id }), who)).id}`,
    },
  });
}
