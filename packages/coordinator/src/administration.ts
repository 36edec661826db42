/**
 * The operator's commands on the coordinator's machine. A running coordinator sees changes within a second.
 */
import { resolve } from "node:path";
import { type Address, type Grant, coordinatorUrl, formatInvitation } from "@fedprep/api";
import { FedprepError, validate } from "@fedprep/core";
import { isLoopback, storageError } from "@fedprep/host";
import { CoordinatorHome, configSchema } from "./home.ts";
import { type Database, openDatabase } from "./records/database.ts";
import { type Kind, invite, listUsers, partyKeys, revoke, setGrant } from "./records/members.ts";
import { openRecords } from "./records/open.ts";

const BEHIND_PROXY_AT = "127.0.0.1:8080";

export interface InitOptions {
  url: string;
  listen?: string;
  certificate?: { cert: string; key: string };
  behindProxy?: boolean;
}

export async function initCoordinator(
  folder: string,
  options: InitOptions,
): Promise<{ configPath: string; address: Address }> {
  const home = new CoordinatorHome(folder);
  if (home.config.exists)
    throw new FedprepError("bad-call", `${home.config.path} exists`, {
      hint: "Edit it, or choose another --home.",
    });
  const url = validate(coordinatorUrl, options.url, "bad-call", "--url");
  const { hostname, port, protocol } = new URL(url);
  const { certificate, behindProxy } = options;
  const direct = `${isLoopback(hostname) ? hostname : "0.0.0.0"}:${port || (protocol === "https:" ? 443 : 80)}`;
  const own = protocol === "https:" ? "generated" : "none";
  const written = {
    version: 1,
    url,
    listen: options.listen ?? (behindProxy ? BEHIND_PROXY_AT : direct),
    tls: certificate
      ? { cert: resolve(certificate.cert), key: resolve(certificate.key) }
      : behindProxy
        ? "proxy"
        : own,
  };
  const config = validate(configSchema, written, "bad-call", "the options do not fit");
  if (config.tls === "generated") await home.generateCertificate(url);
  home.certificate(config);
  home.generateTokenKey();
  await (await openDatabase(home.databasePath, { create: true })).destroy();
  // The configuration is written last, so that an interrupted init can be run again.
  home.config.create(`# A change here takes effect at the next start.
version: 1
url: ${JSON.stringify(url)} # as parties and users reach it
listen: ${JSON.stringify(written.listen)}
tls: ${JSON.stringify(written.tls)} # generated, {cert, key}, proxy, or none (on loopback)
access_token_seconds: ${config.access_token_seconds}
`);
  return { configPath: home.config.path, address: home.address() };
}

export class Administration {
  readonly #home: CoordinatorHome;

  constructor(folder: string) {
    this.#home = new CoordinatorHome(folder);
  }

  async invite(kind: Kind, name: string, expiresAt: number, grant?: Grant): Promise<string> {
    const address = this.#home.address();
    const secret = await this.#with((database) => invite(database, kind, name, expiresAt, grant));
    return formatInvitation({ kind, name, ...address, secret });
  }

  members(): Promise<{ parties: Map<string, string>; users: Map<string, Grant> }> {
    return this.#with(async (database) => ({
      parties: await partyKeys(database),
      users: await listUsers(database),
    }));
  }

  grant(user: string, grant: Grant): Promise<void> {
    return this.#with((database) => setGrant(database, user, grant));
  }

  revoke(kind: Kind, name: string): Promise<void> {
    return this.#with((database) => revoke(database, kind, name));
  }

  /** Replaces the token key and ends every login at once. The new key is used from the next start. */
  rotateTokenKey(): Promise<void> {
    return this.#with(async (database) => {
      this.#home.generateTokenKey();
      await database.deleteFrom("logins").execute();
    });
  }

  async rotateCertificate(): Promise<Address> {
    const { url, tls } = this.#home.config.read();
    if (tls !== "generated") {
      throw new FedprepError("bad-call", "this coordinator does not use a generated certificate", {
        hint: "Replace your own certificate's files, then start it again.",
      });
    }
    await this.#home.generateCertificate(url);
    return this.#home.address();
  }

  async #with<Result>(work: (database: Database) => Promise<Result>): Promise<Result> {
    const { databasePath } = this.#home;
    const database = await openRecords(this.#home);
    try {
      return await work(database);
    } catch (error) {
      throw storageError(error, databasePath);
    } finally {
      await database.destroy();
    }
  }
}
