import { createHash, randomBytes } from "node:crypto";
import { ed25519 } from "@noble/curves/ed25519.js";

// A process signs only a few times, so the default table would cost more to build than it saves.
ed25519.Point.BASE.precompute(3);

export const KEY_BYTES = 32;
export const SIGNATURE_BYTES = 64;

/** The fields to sign. The first names the purpose, so that a signature cannot be reused for another. */
export type Statement = readonly [purpose: string, ...fields: (string | Uint8Array)[]];

/** Hashes a statement. Each field is hashed separately, so no two statements share an encoding. */
export function digest(statement: Statement): Buffer {
  const hash = createHash("sha256");
  for (const field of statement) hash.update(createHash("sha256").update(field).digest());
  return hash.digest();
}

/** The hash of a public key. Parties pin it, and people compare it out of band. */
export function fingerprint(publicKey: Uint8Array): string {
  return digest(["fedprep/fingerprint", publicKey]).toString("hex");
}

export function verifySignature(publicKey: Uint8Array, statement: Statement, signature: Uint8Array): boolean {
  try {
    return ed25519.verify(signature, digest(statement), publicKey, { zip215: false });
  } catch {
    return false;
  }
}

/** A party's Ed25519 key. The secret half is a private field, out of reach of loggers. */
export class Identity {
  readonly #secretKey: Uint8Array;
  readonly publicKey: Uint8Array;
  readonly fingerprint: string;

  constructor(secretKey: Uint8Array = randomBytes(KEY_BYTES)) {
    this.#secretKey = secretKey;
    this.publicKey = ed25519.getPublicKey(secretKey);
    this.fingerprint = fingerprint(this.publicKey);
  }

  sign(statement: Statement): Uint8Array {
    return ed25519.sign(digest(statement), this.#secretKey);
  }
}
