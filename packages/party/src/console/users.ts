/** The users who may log in to this party's console. The coordinator knows nothing of them. */
import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { FedprepError, quoted, suggest, userName } from "@fedprep/core";
import { readSecret, withLock, writePrivate } from "@fedprep/host";
import { LoginLimits, checkPassword, hashPassword } from "@fedprep/web";
import { z } from "zod";
import { account } from "../home/enrolment.ts";
import type { PartyHome } from "../home/home.ts";

const SESSION_MS = 8 * 3_600_000;
const MOST_SESSIONS = 1_000;

const usersFile = z.object({
  version: z.literal(1),
  users: z.array(z.object({ name: userName, password_hash: z.string() })),
});

const pathIn = (home: PartyHome): string => home.resolve("console-users.key");

/** Reads the password hash of each console user, by user name. */
export function consoleUsers(home: PartyHome): Map<string, string> {
  if (!existsSync(pathIn(home))) return new Map();
  const { users } = readSecret(pathIn(home), usersFile, "Remove it, and add the users again.");
  return new Map(users.map(({ name, password_hash }) => [name, password_hash]));
}

/**
 * Sets a console user's password, or removes the user if it is `undefined`. Either way, the user's sessions
 * end.
 */
export async function setConsoleUser(
  home: PartyHome,
  name: string,
  password: string | undefined,
): Promise<void> {
  const [{ records }, hash] = [home, password === undefined ? undefined : await hashPassword(password)];
  await withLock(pathIn(home), () => {
    const users = consoleUsers(home);
    if (hash !== undefined) users.set(name, hash);
    else if (!users.delete(name))
      throw new FedprepError("not-found", `the console has no user ${quoted(name)}`, {
        hint: suggest(name, [...users.keys()]),
      });
    records.log(hash === undefined ? "user-removed" : "user-added", { name, by: account() });
    writePrivate(pathIn(home), {
      version: 1,
      users: [...users].map(([each, password_hash]) => ({ name: each, password_hash })),
    });
  });
}

/** The console's login sessions. They are kept in memory, so a restart ends them all. */
export class Sessions {
  readonly #home: PartyHome;
  readonly #limits = new LoginLimits();
  readonly #open = new Map<string, { user: string; hash: string; endsAt: number }>();

  constructor(home: PartyHome) {
    this.#home = home;
  }

  async open(user: string, password: string, address: string): Promise<string> {
    const stored = consoleUsers(this.#home).get(user);
    const hash = await this.#limits.attempt(user, address, async () =>
      (await checkPassword(password, stored)) ? stored : undefined,
    );
    if (hash === undefined) throw new FedprepError("not-logged-in", "the name or the password is wrong");
    const secret = randomBytes(32).toString("base64url");
    this.#home.records.log("logged-in", { by: user });
    if (this.#open.set(secret, { user, hash, endsAt: Date.now() + SESSION_MS }).size > MOST_SESSIONS)
      this.#open.delete(this.#open.keys().next().value!);
    return secret;
  }

  userOf(secret: string): string | undefined {
    const session = this.#open.get(secret);
    return session &&
      session.endsAt > Date.now() &&
      consoleUsers(this.#home).get(session.user) === session.hash
      ? session.user
      : undefined;
  }

  end(secret: string): void {
    this.#open.delete(secret);
  }
}
