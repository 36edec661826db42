/** Creates and rotates a party's key, and registers it with a coordinator. */
import { existsSync, renameSync } from "node:fs";
import { userInfo } from "node:os";
import {
  type KeyProof,
  call,
  joinStatement,
  parseInvitation,
  rotationStatement,
  showDigest,
} from "@fedprep/api";
import type { Identity, Statement } from "@fedprep/channel";
import { FedprepError, plainName, validate } from "@fedprep/core";
import { runAlone } from "@fedprep/host";
import { firstConfig } from "./config.ts";
import { type PartyHome, generateIdentity, readIdentity } from "./home.ts";
import { Records } from "./records.ts";

/** Who runs this command, for the audit log. */
export function account(): string {
  let own: string;
  try {
    own = userInfo().username;
  } catch {
    own = `uid ${process.getuid?.()}`;
  }
  return process.env.SUDO_USER ? `${process.env.SUDO_USER} as ${own}` : own;
}

function prove(identity: Identity, statement: Statement): KeyProof {
  const [public_key, signature] = [identity.publicKey, identity.sign(statement)].map((bytes) =>
    Buffer.from(bytes).toString("base64url"),
  );
  return { public_key, signature };
}

/**
 * Creates a party and returns its fingerprint. An existing key and records are kept, so an interrupted init
 * can be rerun.
 */
export function initParty(home: PartyHome, name: string): string {
  validate(plainName, name, "bad-call", "the party's name");
  if (home.config.exists)
    throw new FedprepError("bad-call", `${home.config.path} exists`, {
      hint: "Edit it, or choose another --home.",
    });
  if (!existsSync(home.keyPath)) generateIdentity(home.keyPath);
  const { fingerprint } = readIdentity(home.keyPath);
  new Records(home.recordsPath, { create: true }).log("created", { name, fingerprint, by: account() });
  home.config.create(firstConfig(name));
  return fingerprint;
}

/** Joins the coordinator that issued an invitation, and returns the coordinator's URL. */
export async function joinCoordinator(home: PartyHome, text: string, signal: AbortSignal): Promise<string> {
  const { name, url, pin, secret } = parseInvitation(text, "party");
  const me = home.config.read().name;
  if (name !== me) {
    throw new FedprepError("bad-invitation", `the invitation is for ${name}, and this party is ${me}`, {
      hint: "Ask for one in the right name, or change name in party.yaml.",
    });
  }
  const key = prove(readIdentity(home.keyPath), joinStatement(secret));
  await call({ url, pin }, "joinParty", { secret, key }, { signal });
  await home.config.edit((document) =>
    document.set("coordinator", document.createNode({ url, pin: pin && showDigest(pin) })),
  );
  home.records.log("joined", { url, pin, by: account() });
  return url;
}

/**
 * Replaces the party's key. `registered` is false if no coordinator accepted the old key's signature on the
 * change; the party then needs a new invitation.
 */
export async function rotateKey(
  home: PartyHome,
  signal: AbortSignal,
): Promise<{ fingerprint: string; registered: boolean }> {
  const { name: party, coordinator } = home.config.read();
  const release = runAlone(home.lockPath, "a node");
  try {
    // The new key is saved before the coordinator is told of it, and a second attempt reuses it.
    const nextPath = `${home.keyPath}.next`;
    if (!existsSync(nextPath)) generateIdentity(nextPath);
    const next = readIdentity(nextPath);
    let registered = false;
    if (coordinator && existsSync(home.keyPath)) {
      const old = readIdentity(home.keyPath);
      const statement = rotationStatement(party, old.fingerprint, next.fingerprint);
      const keys = { old_key: prove(old, statement), new_key: prove(next, statement) };
      registered = await call(coordinator, "rotateParty", { party, ...keys }, { signal }).then(
        () => true,
        (error: FedprepError) => (error.code === "revoked" ? false : Promise.reject(error)),
      );
    }
    home.records.log("key-rotated", { fingerprint: next.fingerprint, by: account() });
    renameSync(nextPath, home.keyPath);
    return { fingerprint: next.fingerprint, registered };
  } finally {
    release();
  }
}
