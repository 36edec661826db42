/**
 * What the coordinator's and the party's consoles share: the login, the page layout, and the security checks.
 *
 * There are three defences against cross-site requests. The cookie is SameSite=Strict, a form's Origin must
 * be the console's own, and a form must carry a token that only pages sent to that session hold.
 */
import { createHash, timingSafeEqual } from "node:crypto";
import { FedprepError, LIMITS } from "@fedprep/core";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { type Content, type Html, html } from "./html.ts";
import { RateLimit, TooSoon } from "./rate-limit.ts";
import { SCRIPT } from "./script.ts";
import { STATUS } from "./status.ts";
import { STYLE } from "./style.ts";

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
const SMALL_BODY_BYTES = 16 << 10;
/** URL encoding turns one byte of a form into as many as three. */
const LARGE_BODY_BYTES = SMALL_BODY_BYTES + 3 * LIMITS.jobBytes;

export interface Visitor {
  user: string;
}

export interface Visit<Who> {
  who: Who;
  /** The path's parameters, and the query or the form. */
  fields: Partial<Record<string, string>>;
  reply: FastifyReply;
  /** A form that posts to one of the console's actions. */
  form: (path: string, content: Content) => Html;
}

export interface Page {
  title: string;
  body: Content;
}

export interface ConsoleOptions<Who extends Visitor> {
  name: string;
  /** The prefix of the console's paths, such as `/console`. It may be empty. */
  base: string;
  /** Whether an origin is the console's own. */
  isOwn: (origin: URL) => boolean;
  /** Whether browsers reach the console over TLS. */
  secure: boolean;
  /** Cookies are shared between ports, so each console on a host needs a name of its own. */
  cookie: string;
  loginHelp: Content;
  links: (who: Who) => [path: string, title: string][];
  addressOf: (request: FastifyRequest) => string;
  /** Checks the password, and returns the new session's secret. */
  login: (user: string, password: string, address: string) => Promise<string>;
  identify: (session: string) => Promise<Who | undefined>;
  logout: (who: Who, session: string) => Promise<void> | void;
  /** Turns anything thrown into an error that is safe to show. */
  explain: (thrown: unknown) => FedprepError;
  /** The GET handlers, by path. A handler that returns nothing has sent its own response through `reply`. */
  pages: Record<string, (visit: Visit<Who>) => Page | undefined | Promise<Page | undefined>>;
  /** The POST handlers, by path. Each returns a path to redirect to, or a page to show. */
  actions: Record<string, (visit: Visit<Who>) => string | Page | Promise<string | Page>>;
}

interface Session<Who> {
  who: Who;
  secret: string;
}

const hashOf = (text: string): Buffer => createHash("sha256").update(text).digest();
const tokenFor = (secret: string): string => hashOf(`fedprep/form ${secret}`).toString("base64url");

export const errorNotice = ({
  message,
  hint,
  code,
}: Pick<FedprepError, "message" | "code"> & { hint?: string }): Html =>
  html`<div class="notice bad" role="alert"><p><strong>${message[0].toUpperCase()}${message.slice(1)}</strong> <code>[${code}]</code></p>${hint && html`<p>${hint}</p>`}</div>`;

function loginPage({ base, loginHelp }: { base: string; loginHelp: Content }, fault?: FedprepError): Page {
  const body = html`${fault && errorNotice(fault)}
    <form method="post" action="${base}/login">
      <label for="user">Name</label><input id="user" name="user" autocomplete="username" required autofocus />
      <label for="password">Password</label><input id="password" name="password" type="password" autocomplete="current-password" required />
      <div class="actions"><button>Log in</button></div>
    </form>
    <p class="faint">${loginHelp}</p>`;
  return { title: "Log in", body };
}

export function serveConsole<Who extends Visitor>(
  server: FastifyInstance,
  options: ConsoleOptions<Who>,
): void {
  const { name, base, secure } = options;
  const cookie = secure ? `__Host-${options.cookie}` : options.cookie;
  const sessions = new WeakMap<FastifyRequest, Session<Who>>();
  const requests = new RateLimit(600, 10, "requests");

  const formFor =
    ({ secret }: Session<Who>): Visit<Who>["form"] =>
    (path, content) =>
      html`<form method="post" action="${base}${path}"><input type="hidden" name="token" value="${tokenFor(secret)}" />${content}</form>`;

  const send = (request: FastifyRequest, reply: FastifyReply, { title, body }: Page): FastifyReply => {
    const session = sessions.get(request);
    const link = ([path, text]: [string, string]): Html =>
      request.routeOptions.url === base + path
        ? html`<a href="${base}${path}" aria-current="page">${text}</a>`
        : html`<a href="${base}${path}">${text}</a>`;
    const page = html`<!doctype html>
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>${title} · ${name}</title>
          <link rel="icon" href="data:," />
          <link rel="stylesheet" href="${base}/style.css" />
          <script type="module" src="${base}/live.js"></script>
        </head>
        <body>
          <a class="skip" href="#main">Skip to the content</a>
          <header><div>
            <strong>${name}</strong>
            ${session && [html`<nav>${options.links(session.who).map(link)}</nav>`, formFor(session)("/logout", html`${session.who.user} <button class="quiet">Log out</button>`)]}
          </div></header>
          <main id="main">
            <div id="stale" class="notice doubt" role="status" hidden>The server does not answer, so this page may be out of date.</div>
            <h1>${title}</h1>
            ${body}
          </main>
        </body>
      </html>`;
    return reply.type("text/html; charset=utf-8").send(page.text);
  };
  const setCookie = (reply: FastifyReply, value: string): FastifyReply =>
    reply.header(
      "set-cookie",
      `${cookie}=${value}; Path=/; HttpOnly; SameSite=Strict${secure ? "; Secure" : ""}${value ? "" : "; Max-Age=0"}`,
    );
  const fieldsOf = ({ query, body, params }: FastifyRequest): Visit<Who>["fields"] =>
    Object.fromEntries(
      Object.entries({ ...((body ?? query) as object), ...(params as object) }).map(([key, value]) => [
        key,
        String(value),
      ]),
    );
  const crossSiteError = (): FedprepError =>
    new FedprepError("denied", "the request did not come from this console's own page", {
      hint: "Open the page again, and repeat it there.",
    });

  void server.register((app, _, done) => {
    app.removeAllContentTypeParsers();
    app.addContentTypeParser<string>(
      "application/x-www-form-urlencoded",
      { parseAs: "string" },
      (_, body, parsed) => parsed(null, Object.fromEntries(new URLSearchParams(body))),
    );
    // These checks run before the body is read.
    app.addHook("onRequest", async (request, reply) => {
      reply.headers({
        "content-security-policy": POLICY,
        "cache-control": "no-store",
        "x-content-type-options": "nosniff",
        "referrer-policy": "same-origin",
        "cross-origin-opener-policy": "same-origin",
        "cross-origin-resource-policy": "same-origin",
      });
      const secret = new RegExp(`(?:^|; *)${cookie}=([\\w.-]{1,2000})(?:;|$)`).exec(
        request.headers.cookie ?? "",
      )?.[1];
      const who = secret && (await options.identify(secret));
      await requests.count(who ? `user ${who.user}` : options.addressOf(request));
      if (who) sessions.set(request, { who, secret });
      const origin = URL.parse(request.headers.origin ?? "");
      const isSameOrigin =
        origin !== null &&
        options.isOwn(origin) &&
        (request.headers["sec-fetch-site"] ?? "same-origin") === "same-origin";
      if (request.method === "POST" && !isSameOrigin) throw crossSiteError();
    });
    app.setErrorHandler((thrown, request, reply) => {
      const error = options.explain(thrown);
      if (thrown instanceof TooSoon) reply.header("retry-after", thrown.seconds);
      reply.status(STATUS[error.code] ?? (error.refused ? 400 : 500));
      const page = {
        title: "That did not work",
        body: [errorNotice(error), html`<p><a href="${base}/">Back to the start</a></p>`],
      };
      return send(
        request,
        reply,
        request.routeOptions.url === `${base}/login` ? loginPage(options, error) : page,
      );
    });

    app.get(`${base}/style.css`, (_, reply) => reply.type("text/css").send(STYLE));
    app.get(`${base}/live.js`, (_, reply) => reply.type("text/javascript").send(SCRIPT));
    app.get(`${base}/login`, (request, reply) =>
      sessions.has(request) ? reply.redirect(`${base}/`, 303) : send(request, reply, loginPage(options)),
    );
    app.post(`${base}/login`, { bodyLimit: SMALL_BODY_BYTES }, async (request, reply) => {
      const { user = "", password = "" } = fieldsOf(request);
      const secret = await options.login(user.trim().slice(0, 200), password, options.addressOf(request));
      return setCookie(reply, secret).redirect(`${base}/`, 303);
    });

    const onRequest = async (
      request: FastifyRequest,
      reply: FastifyReply,
    ): Promise<FastifyReply | undefined> =>
      sessions.has(request) ? undefined : await reply.redirect(`${base}/login`, 303);
    const visitOf = (request: FastifyRequest, reply: FastifyReply): Visit<Who> => {
      const session = sessions.get(request)!;
      const fields = fieldsOf(request);
      if (
        request.method === "POST" &&
        !timingSafeEqual(hashOf(fields.token ?? ""), hashOf(tokenFor(session.secret)))
      )
        throw crossSiteError();
      return { who: session.who, fields, reply, form: formFor(session) };
    };
    for (const [path, show] of Object.entries(options.pages))
      app.get(base + path, { onRequest }, async (request, reply) => {
        const page = await show(visitOf(request, reply));
        return page ? send(request, reply, page) : reply;
      });
    for (const [path, act] of Object.entries(options.actions))
      app.post(base + path, { onRequest, bodyLimit: LARGE_BODY_BYTES }, async (request, reply) => {
        const next = await act(visitOf(request, reply));
        return typeof next === "string" ? reply.redirect(base + next, 303) : send(request, reply, next);
      });
    app.post(`${base}/logout`, { onRequest, bodyLimit: SMALL_BODY_BYTES }, async (request, reply) => {
      await options.logout(visitOf(request, reply).who, sessions.get(request)!.secret);
      return setCookie(reply, "").redirect(`${base}/login`, 303);
    });
    done();
  });
}
