/** A user's login, kept in HOME/login.json. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import {
  type Address,
  type RouteInput,
  type RouteName,
  type RouteOutput,
  type Tokens,
  call,
  coordinatorUrl,
  hexDigest,
  newPassword,
  parseInvitation,
  token,
} from "@fedprep/api";
import { FedprepError, userName, validate } from "@fedprep/core";
import { readSecret, withLock, writePrivate } from "@fedprep/host";
import { z } from "zod";
import { ask } from "../terminal/prompt.ts";
import type { Invocation } from "./invocation.ts";
import { printResult } from "../terminal/output.ts";

const MOST_PASSWORD_BYTES = 8 << 10;

const loginFile = z.object({
  version: z.literal(1),
  url: coordinatorUrl,
  pin: hexDigest.optional(),
  user: userName,
  access_token: token.optional(),
  refresh_token: token.optional(),
});
type Saved = z.output<typeof loginFile>;

export interface LoginFlags {
  user?: string;
  pin?: string;
  passwordStdin?: boolean;
}

const pathIn = (home: string): string => resolve(home, "login.json");

function notLoggedIn({ command }: Invocation, ...words: string[]): FedprepError {
  return new FedprepError("not-logged-in", "you are not logged in", {
    hint: `Run: ${command("login", ...words)}`,
  });
}

export function savedLogin(here: Invocation): Saved {
  if (!existsSync(pathIn(here.home))) throw notLoggedIn(here, "INVITATION");
  return readSecret(pathIn(here.home), loginFile, "Remove it, and log in again.");
}

function save(
  home: string,
  { url, pin }: Address,
  { user, access_token, refresh_token }: Partial<Tokens>,
): void {
  writePrivate(pathIn(home), { version: 1, url, pin, user, access_token, refresh_token });
}

/** Calls the API as the user, and renews an access token that has run out. */
export async function callAs<Name extends RouteName>(
  here: Invocation,
  name: Name,
  input: RouteInput<Name>,
  timeoutMs?: number,
): Promise<RouteOutput<Name>> {
  const attempt = ({ access_token, ...address }: Saved): Promise<RouteOutput<Name>> =>
    access_token
      ? call(address, name, input, { token: access_token, signal: here.signal, timeoutMs })
      : Promise.reject(notLoggedIn(here));
  const saved = savedLogin(here);
  try {
    return await attempt(saved);
  } catch (error) {
    if (!(error instanceof FedprepError && error.code === "not-logged-in" && saved.refresh_token))
      throw error;
  }
  // Using a refresh token twice ends the login, so the refresh holds a lock and ignores Ctrl-C.
  await withLock(pathIn(here.home), async () => {
    const { refresh_token } = savedLogin(here);
    if (refresh_token !== undefined && refresh_token === saved.refresh_token)
      save(here.home, saved, await call(saved, "refresh", { refresh_token }));
  });
  return attempt(savedLogin(here));
}

export async function readPassword(
  { signal }: Invocation,
  fromStdin: boolean | undefined,
  isNew: boolean,
): Promise<string> {
  const checked = (password: string): string =>
    isNew ? validate(newPassword, password, "bad-call", "the new password") : password;
  if (fromStdin) {
    let text = "";
    const stop = (): void => void process.stdin.destroy(signal.reason as Error);
    signal.addEventListener("abort", stop);
    for await (const chunk of process.stdin.setEncoding("utf8") as AsyncIterable<string>)
      if ((text += chunk).includes("\n") || text.length > MOST_PASSWORD_BYTES) break;
    return checked(text.replace(/^\ufeff|\r?\n.*/gs, ""));
  }
  if (!process.stdin.isTTY)
    throw new FedprepError("bad-call", "there is no terminal at which to ask for the password", {
      hint: "Pipe it in, with --password-stdin.",
    });
  const password = checked(await ask(isNew ? "Choose a password: " : "Password: ", signal, { hidden: true }));
  if (isNew && password !== (await ask("And again: ", signal, { hidden: true })))
    throw new FedprepError("bad-call", "the passwords differ", {
      hint: "Nothing has changed. Try again.",
    });
  return password;
}

function findAccount(
  here: Invocation,
  url: string | undefined,
  flags: LoginFlags,
): Address & { user: string } {
  const saved = url === undefined || existsSync(pathIn(here.home)) ? savedLogin(here) : undefined;
  const target = validate(coordinatorUrl, url ?? saved?.url, "bad-call", "the coordinator's URL");
  const known = saved?.url === target ? saved : undefined;
  return {
    url: target,
    pin: validate(hexDigest.optional(), flags.pin, "bad-call", "--pin") ?? known?.pin,
    user: validate(userName, flags.user ?? known?.user, "bad-call", "--user"),
  };
}

export async function login(here: Invocation, target: string | undefined, flags: LoginFlags): Promise<void> {
  const { home, signal, command } = here;
  const invitation =
    target === undefined || target.includes(":") ? undefined : parseInvitation(target, "user");
  if (invitation && (flags.user ?? flags.pin) !== undefined)
    throw new FedprepError("bad-call", "an invitation has its own user and pin", {
      hint: "Leave out --user and --pin.",
    });
  const account = invitation ? { ...invitation, user: invitation.name } : findAccount(here, target, flags);
  const password = await readPassword(here, flags.passwordStdin, invitation !== undefined);
  // Write the file before using the invitation, so that an unwritable folder does not waste it.
  if (!existsSync(pathIn(home))) save(home, account, { user: account.user });
  const tokens = await (invitation
    ? call(account, "joinUser", { secret: invitation.secret, password }, { signal })
    : call(account, "login", { user: account.user, password }, { signal }));
  await withLock(pathIn(home), () => save(home, account, tokens));
  printResult({ url: account.url, user: tokens.user });
  console.error(`Logged in to ${account.url} as ${tokens.user}.`);
  console.error(`Next: ${command("submit", "JOB.yaml", "--wait")}, or ${command("jobs", "list")}`);
}

export async function logout(here: Invocation): Promise<void> {
  const saved = savedLogin(here);
  await callAs(here, "logout", {}).catch((error: FedprepError) => {
    if (error.code === "not-logged-in") return;
    const hint = `You are still logged in. Try again, or remove ${pathIn(here.home)}.`;
    throw new FedprepError(error.code, error.message, { hint });
  });
  await withLock(pathIn(here.home), () => save(here.home, saved, { user: saved.user }));
  console.error("Logged out.");
}
