import { type KeyProof, joinStatement, rotationStatement } from "@fedprep/api";
import { type Statement, fingerprint, verifySignature } from "@fedprep/channel";
import { FedprepError } from "@fedprep/core";
import type { Logger } from "pino";
import type { Logins } from "../access/logins.ts";
import type { Database } from "../records/database.ts";
import { findInvitation, joinParty, rotateKey } from "../records/members.ts";
import type { RouteHandlers } from "./app.ts";

const fingerprintIn = ({ public_key }: KeyProof): string => fingerprint(Buffer.from(public_key, "base64url"));

function requireSignature({ public_key, signature }: KeyProof, statement: Statement): void {
  if (!verifySignature(Buffer.from(public_key, "base64url"), statement, Buffer.from(signature, "base64url")))
    throw new FedprepError("denied", "the signature does not match the key");
}

/**
 * The routes for joining, logging in and changing keys. `onMembersChanged` resolves once the relay knows a
 * new key.
 */
export function memberRoutes(
  database: Database,
  logins: Logins,
  onMembersChanged: () => Promise<void>,
  logger: Logger,
): Pick<RouteHandlers, "joinParty" | "rotateParty" | "joinUser" | "login" | "refresh" | "logout" | "me"> {
  return {
    async joinParty({ secret, key }) {
      await findInvitation(database, "party", secret);
      requireSignature(key, joinStatement(secret));
      const party = await joinParty(database, secret, fingerprintIn(key));
      logger.info({ party, fingerprint: fingerprintIn(key) }, "party joined");
      await onMembersChanged();
      return {};
    },
    async rotateParty({ party, old_key, new_key }) {
      const [from, to] = [fingerprintIn(old_key), fingerprintIn(new_key)];
      await rotateKey(database, party, from, to, () => {
        for (const key of [old_key, new_key]) requireSignature(key, rotationStatement(party, from, to));
      });
      logger.info({ party, fingerprint: to }, "party changed its key");
      await onMembersChanged();
      return {};
    },
    joinUser: ({ secret, password }) => logins.join(secret, password),
    login: ({ user, password }, address) => logins.login(user, password, address),
    refresh: ({ refresh_token }) => logins.refresh(refresh_token),
    logout: (_, { login }) => logins.end(login).then(() => ({})),
    me: (_, { user, role, permissions }) => ({ user, role, permissions }),
  };
}
