/**
 * One hello each way per job and pair: an ephemeral X25519 key, signed by a pinned identity.
 *
 * The signature covers the run, the job and both names, so the coordinator can neither stand in the
 * middle nor pass a hello to another pair. A hello replayed from an earlier run under the same run
 * id gains nothing: its ephemeral secret is gone, and the keys are confirmed before data moves.
 */
import { hkdfSync, randomBytes } from "node:crypto";
import { FedprepError } from "@fedprep/core";
import { x25519 } from "@noble/curves/ed25519.js";
import {
  type Identity,
  KEY_BYTES,
  SIGNATURE_BYTES,
  type Statement,
  digest,
  fingerprint,
  verifySignature,
} from "./identity.ts";

/** Raise this version with any change to a message, whether in the channel, a device or an op. */
export const PROTOCOL_VERSION = 3;

// A hello has a fixed layout, so that nothing is parsed before it is authenticated.
const IDENTITY_AT = 2;
const EPHEMERAL_AT = IDENTITY_AT + KEY_BYTES;
const JOB_HASH_AT = EPHEMERAL_AT + KEY_BYTES;
const SIGNATURE_AT = JOB_HASH_AT + KEY_BYTES;
const HELLO_BYTES = SIGNATURE_AT + SIGNATURE_BYTES;

export interface Terms {
  me: string;
  identity: Identity;
  /** Each peer's fingerprint, from this party's own records and never from the coordinator. */
  pins: ReadonlyMap<string, string>;
  runId: string;
  /** The job, with every default filled in, as text that is the same at all parties. */
  job: string;
}

export interface PairKeys {
  sending: Uint8Array;
  receiving: Uint8Array;
  /** The key from which devices derive secrets that only this pair knows. */
  exporter: Uint8Array;
}

export function deriveKey(secret: Uint8Array, statement: Statement): Uint8Array {
  return new Uint8Array(hkdfSync("sha256", secret, "fedprep", digest(statement), KEY_BYTES));
}

export class Handshake {
  readonly hello: Buffer;
  readonly #terms: Terms;
  readonly #peer: string;
  readonly #ephemeralSecret = randomBytes(KEY_BYTES);

  constructor(terms: Terms, peer: string) {
    this.#terms = terms;
    this.#peer = peer;
    const version = Buffer.alloc(IDENTITY_AT);
    version.writeUInt16BE(PROTOCOL_VERSION);
    const ephemeral = x25519.getPublicKey(this.#ephemeralSecret);
    const body = Buffer.concat([
      version,
      terms.identity.publicKey,
      ephemeral,
      digest(["fedprep/job", terms.job]),
    ]);
    this.hello = Buffer.concat([
      body,
      terms.identity.sign(["fedprep/hello", terms.runId, terms.me, peer, body]),
    ]);
  }

  /** Checks the peer's hello, and gives the keys of this run and pair. */
  accept(theirs: Buffer): PairKeys {
    this.#authenticate(theirs);
    const jobHash = this.hello.subarray(JOB_HASH_AT, SIGNATURE_AT);
    if (!jobHash.equals(theirs.subarray(JOB_HASH_AT, SIGNATURE_AT))) {
      throw new FedprepError("job-mismatch", `${this.#peer} was given a different job`, {
        hint: "Check that all parties run one release of fedprep. If they do, the coordinator altered the job.",
      });
    }
    const { me, runId } = this.#terms;
    const shared = x25519.getSharedSecret(this.#ephemeralSecret, theirs.subarray(EPHEMERAL_AT, JOB_HASH_AT));
    this.#ephemeralSecret.fill(0);
    const hellos = me < this.#peer ? [this.hello, theirs] : [theirs, this.hello];
    const master = deriveKey(shared, ["fedprep/pair", runId, jobHash, ...hellos]);
    return {
      sending: deriveKey(master, ["fedprep/frames", me]),
      receiving: deriveKey(master, ["fedprep/frames", this.#peer]),
      exporter: deriveKey(master, ["fedprep/exporter"]),
    };
  }

  #authenticate(theirs: Buffer): void {
    const peer = this.#peer;
    const { me, pins, runId } = this.#terms;
    if (theirs.length >= IDENTITY_AT && theirs.readUInt16BE() !== PROTOCOL_VERSION) {
      throw new FedprepError(
        "job-mismatch",
        `${peer} speaks protocol version ${theirs.readUInt16BE()}, not ${PROTOCOL_VERSION}`,
        {
          hint: "Run one release of fedprep at all parties.",
        },
      );
    }
    if (theirs.length !== HELLO_BYTES)
      throw new FedprepError("tampered", `the hello from ${peer} is malformed`);
    const publicKey = theirs.subarray(IDENTITY_AT, EPHEMERAL_AT);
    if (fingerprint(publicKey) !== pins.get(peer)) {
      throw new FedprepError("untrusted-peer", `the key offered for ${peer} is not the pinned one`, {
        hint: `Compare fingerprints with ${peer} by a route that avoids the coordinator. If it has a new key, pin that with: party trust --replace.`,
      });
    }
    const statement: Statement = ["fedprep/hello", runId, peer, me, theirs.subarray(0, SIGNATURE_AT)];
    if (!verifySignature(publicKey, statement, theirs.subarray(SIGNATURE_AT))) {
      throw new FedprepError("tampered", `the hello from ${peer} was altered, or belongs to another run`);
    }
  }
}
