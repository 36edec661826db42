import { randomUUID } from "node:crypto";
import type { Grant, Tokens } from "@fedprep/api";
import { FedprepError, printable } from "@fedprep/core";
import { LoginLimits, checkPassword, hashPassword } from "@fedprep/web";
import type { Logger } from "pino";
import type { Database } from "../records/database.ts";
import { findInvitation, joinUser } from "../records/members.ts";

import { type Claims, type TokenSigner, type Use, notLoggedIn } from "./tokens.ts";

const [HOUR_SECONDS, DAY_SECONDS] = [3_600, 86_400];
/** A login ends after `REFRESH_SECONDS` without a refresh, and after `LOGIN_SECONDS` at the latest. */
const [REFRESH_SECONDS, LOGIN_SECONDS] = [DAY_SECONDS, 30 * DAY_SECONDS];

const SESSION_SECONDS = 8 * HOUR_SECONDS;

export interface Caller extends Grant {
  user: string;
  login: string;
}

/**
 * Exchanges passwords for tokens. Every token is checked against the database, so revocation is immediate.
 */
export class Logins {
  readonly #database: Database;
  readonly #signer: TokenSigner;
  readonly #accessSeconds: number;
  readonly #logger: Logger;
  readonly #limits = new LoginLimits();

  constructor(database: Database, signer: TokenSigner, accessSeconds: number, logger: Logger) {
    this.#database = database;
    this.#signer = signer;
    this.#accessSeconds = accessSeconds;
    this.#logger = logger;
  }

  async join(secret: string, password: string): Promise<Tokens> {
    // Password hashing is slow, so the invitation is checked first.
    await findInvitation(this.#database, "user", secret);
    const passwordHash = await hashPassword(password);
    const user = await joinUser(this.#database, secret, passwordHash);
    return this.#issue(await this.#open(user, passwordHash, LOGIN_SECONDS));
  }

  async login(user: string, password: string, address: string): Promise<Tokens> {
    return this.#issue(await this.#check(user, password, address, LOGIN_SECONDS));
  }

  /** Logs a browser in. Returns one session token, which the API's routes do not accept. */
  async openSession(user: string, password: string, address: string): Promise<string> {
    return this.#signer.sign(
      "console",
      await this.#check(user, password, address, SESSION_SECONDS),
      SESSION_SECONDS,
    );
  }

  identifySession(token: string): Promise<Caller | undefined> {
    return this.#callerOf("console", token).catch((error: unknown) => {
      if (error instanceof FedprepError && error.code === "not-logged-in") return undefined;
      throw error;
    });
  }

  /**
   * Exchanges a refresh token for new tokens. A token used twice must have been copied, so that ends the
   * login.
   */
  async refresh(token: string): Promise<Tokens> {
    const { user, login, id } = await this.#signer.verify("refresh", token);
    const refreshId = randomUUID();
    const { numUpdatedRows } = await this.#database
      .updateTable("logins")
      .set({ refresh_id: refreshId })
      .where("id", "=", login)
      .where("refresh_id", "=", id)
      .where("expires_at", ">", Date.now())
      .executeTakeFirstOrThrow();
    if (numUpdatedRows === 1n) return this.#issue({ user, login, id: refreshId });
    await this.end(login);
    this.#logger.warn({ user }, "a spent refresh token was used");
    throw notLoggedIn("the login has ended, or its refresh token was used twice");
  }

  async end(login: string): Promise<void> {
    await this.#database.deleteFrom("logins").where("id", "=", login).execute();
  }

  async identify(authorization: string | undefined): Promise<Caller> {
    const token = /^Bearer (\S+)$/i.exec(authorization ?? "")?.[1];
    if (token === undefined) throw notLoggedIn("this needs an access token");
    return this.#callerOf("access", token);
  }

  async #check(user: string, password: string, address: string, seconds: number): Promise<Claims> {
    const claims = await this.#limits.attempt(user, address, async () => {
      const account = await this.#database
        .selectFrom("users")
        .selectAll()
        .where("name", "=", printable(user))
        .executeTakeFirst();
      if (await checkPassword(password, account?.password_hash))
        return this.#open(user, account!.password_hash, seconds);
      // The name is logged only if that user exists, because people type passwords into the wrong field.
      return void this.#logger.warn({ user: account?.name, address }, "login failed");
    });
    if (claims) return claims;
    throw new FedprepError("not-logged-in", "the name or the password is wrong", {
      hint: "A new invitation from the coordinator's operator resets a password.",
    });
  }

  async #callerOf(use: Use, token: string): Promise<Caller> {
    const { user, login } = await this.#signer.verify(use, token);
    const found = await this.#database
      .selectFrom("logins")
      .innerJoin("users", "users.name", "logins.user")
      .select("grant")
      .where("id", "=", login)
      .where("user", "=", user)
      .where("expires_at", ">", Date.now())
      .executeTakeFirst();
    if (found === undefined) throw notLoggedIn("the login has ended");
    return { ...(JSON.parse(found.grant) as Grant), user, login };
  }

  async #open(user: string, passwordHash: string, seconds: number): Promise<Claims> {
    const [id, refreshId, now] = [randomUUID(), randomUUID(), Date.now()];
    await this.#database.transaction().execute(async (within) => {
      const account = await within
        .selectFrom("users")
        .select("password_hash")
        .where("name", "=", user)
        .executeTakeFirst();
      if (account?.password_hash !== passwordHash)
        throw notLoggedIn("the account has just been reset or revoked");
      await within.deleteFrom("logins").where("expires_at", "<=", now).execute();
      await within
        .insertInto("logins")
        .values({ id, user, refresh_id: refreshId, expires_at: now + 1000 * seconds })
        .execute();
    });
    this.#logger.info({ user }, "logged in");
    return { user, login: id, id: refreshId };
  }

  async #issue({ user, login, id: refreshId }: Claims): Promise<Tokens> {
    return {
      user,
      access_token: await this.#signer.sign("access", { user, login, id: randomUUID() }, this.#accessSeconds),
      expires_in: this.#accessSeconds,
      refresh_token: await this.#signer.sign("refresh", { user, login, id: refreshId }, REFRESH_SECONDS),
    };
  }
}
