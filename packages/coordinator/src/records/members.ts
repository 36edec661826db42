/** The membership records: invitations, the parties' keys, and users. */
import { createHash, randomBytes } from "node:crypto";
import type { Grant } from "@fedprep/api";
import { FedprepError, quoted, suggest } from "@fedprep/core";
import type { Database, Tables } from "./database.ts";

export type Kind = Tables["invitations"]["kind"];

const hashOf = (secret: string): string => createHash("sha256").update(secret).digest("hex");

/**
 * Creates an invitation, replacing any earlier one for that name. Returns its secret, which is stored only as
 * a hash.
 */
export async function invite(
  database: Database,
  kind: Kind,
  name: string,
  expiresAt: number,
  grant?: Grant,
): Promise<string> {
  const secret = randomBytes(32).toString("base64url");
  await database.transaction().execute(async (within) => {
    await within.deleteFrom("invitations").where("kind", "=", kind).where("name", "=", name).execute();
    await within
      .insertInto("invitations")
      .values({
        secret_hash: hashOf(secret),
        kind,
        name,
        grant: grant ? JSON.stringify(grant) : null,
        expires_at: expiresAt,
      })
      .execute();
  });
  return secret;
}

export async function findInvitation(
  database: Database,
  kind: Kind,
  secret: string,
): Promise<Tables["invitations"]> {
  const invitation = await database
    .selectFrom("invitations")
    .selectAll()
    .where("secret_hash", "=", hashOf(secret))
    .where("kind", "=", kind)
    .executeTakeFirst();
  if (invitation !== undefined && invitation.expires_at > Date.now()) return invitation;
  throw new FedprepError(
    "bad-invitation",
    `the invitation has ${invitation ? "expired" : "been used, replaced or revoked"}`,
    {
      hint: "Ask the coordinator's operator for a new one. If someone else has used yours, say so at once.",
    },
  );
}

/** The invitation is used up only if `admit` succeeds. */
function redeem(
  database: Database,
  kind: Kind,
  secret: string,
  admit: (within: Database, invitation: Tables["invitations"]) => Promise<void>,
): Promise<string> {
  return database.transaction().execute(async (within) => {
    const invitation = await findInvitation(within, kind, secret);
    await within.deleteFrom("invitations").where("secret_hash", "=", invitation.secret_hash).execute();
    await admit(within, invitation);
    return invitation.name;
  });
}

async function retireKey(database: Database, party: string): Promise<bigint> {
  const { numUpdatedRows } = await database
    .updateTable("party_keys")
    .set({ retired_at: Date.now() })
    .where("party", "=", party)
    .where("retired_at", "is", null)
    .executeTakeFirstOrThrow();
  return numUpdatedRows;
}

async function registerKey(database: Database, party: string, fingerprint: string): Promise<void> {
  const known = await database
    .selectFrom("party_keys")
    .selectAll()
    .where("fingerprint", "=", fingerprint)
    .executeTakeFirst();
  if (known?.party === party && known.retired_at === null) return;
  if (known) {
    throw new FedprepError("denied", "this key has been revoked or replaced, or is another party's", {
      hint: "Make a new one with: fedprep party rotate",
    });
  }
  await retireKey(database, party);
  await database
    .insertInto("party_keys")
    .values({ fingerprint, party, added_at: Date.now(), retired_at: null })
    .execute();
}

/** Returns each member party's current fingerprint. */
export async function partyKeys(database: Database): Promise<Map<string, string>> {
  const keys = await database
    .selectFrom("party_keys")
    .selectAll()
    .where("retired_at", "is", null)
    .orderBy("party")
    .execute();
  return new Map(keys.map(({ party, fingerprint }) => [party, fingerprint]));
}

export function joinParty(database: Database, secret: string, fingerprint: string): Promise<string> {
  return redeem(database, "party", secret, (within, { name }) => registerKey(within, name, fingerprint));
}

/**
 * Replaces a party's key. It is idempotent, so a party that missed the reply can retry. `authorise` throws to
 * refuse.
 */
export function rotateKey(
  database: Database,
  party: string,
  from: string,
  to: string,
  authorise: () => void,
): Promise<void> {
  return database.transaction().execute(async (within) => {
    if (![from, to].includes((await partyKeys(within)).get(party) ?? ""))
      throw new FedprepError("revoked", `the coordinator does not know ${party} by this key`);
    authorise();
    await registerKey(within, party, to);
  });
}

/** Redeems a user's invitation. If the user exists, this resets the password and ends every login. */
export function joinUser(database: Database, secret: string, passwordHash: string): Promise<string> {
  return redeem(database, "user", secret, async (within, { name, grant }) => {
    await within.deleteFrom("users").where("name", "=", name).execute();
    await within.insertInto("users").values({ name, password_hash: passwordHash, grant: grant! }).execute();
  });
}

export async function listUsers(database: Database): Promise<Map<string, Grant>> {
  const users = await database.selectFrom("users").select(["name", "grant"]).orderBy("name").execute();
  return new Map(users.map(({ name, grant }) => [name, JSON.parse(grant) as Grant]));
}

async function noSuch(database: Database, kind: Kind, name: string): Promise<never> {
  const names = [...(kind === "party" ? await partyKeys(database) : await listUsers(database)).keys()];
  throw new FedprepError("not-found", `there is no ${kind} ${quoted(name)}`, {
    hint: names.length === 0 ? "None has joined yet." : suggest(name, names),
  });
}

/** Changes a user's grant, and that of any unused invitation, which would otherwise restore the old grant. */
export function setGrant(database: Database, name: string, grant: Grant): Promise<void> {
  const change = { grant: JSON.stringify(grant) };
  return database.transaction().execute(async (within) => {
    const changed = [
      await within.updateTable("users").set(change).where("name", "=", name).executeTakeFirstOrThrow(),
      await within
        .updateTable("invitations")
        .set(change)
        .where("kind", "=", "user")
        .where("name", "=", name)
        .executeTakeFirstOrThrow(),
    ];
    if (changed.every(({ numUpdatedRows }) => numUpdatedRows === 0n)) await noSuch(within, "user", name);
  });
}

export function revoke(database: Database, kind: Kind, name: string): Promise<void> {
  return database.transaction().execute(async (within) => {
    const invitations = await within
      .deleteFrom("invitations")
      .where("kind", "=", kind)
      .where("name", "=", name)
      .executeTakeFirstOrThrow();
    const members =
      kind === "party"
        ? await retireKey(within, name)
        : (await within.deleteFrom("users").where("name", "=", name).executeTakeFirstOrThrow())
            .numDeletedRows;
    if (invitations.numDeletedRows + members === 0n) await noSuch(within, kind, name);
  });
}
