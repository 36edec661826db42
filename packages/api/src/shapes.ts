/** The bodies of the HTTP API. */
import type { Statement } from "@fedprep/channel";
import { errorCode, failureSchema, plainName, userName } from "@fedprep/core";
import { z } from "zod";

const base64url = (bytes: number): z.ZodString =>
  z
    .string()
    .regex(
      new RegExp(`^[A-Za-z0-9_-]{${Math.ceil((bytes * 4) / 3)}}$`),
      `expected ${bytes} bytes in base64url`,
    );

export const invitationSecret = base64url(32);

/** A signature that proves that the caller holds an Ed25519 key. */
export const keyProof = z.strictObject({ public_key: base64url(32), signature: base64url(64) });
export type KeyProof = z.output<typeof keyProof>;

export const joinStatement = (secret: string): Statement => ["fedprep/join", secret];
export const rotationStatement = (party: string, from: string, to: string): Statement => [
  "fedprep/rotate",
  party,
  from,
  to,
];

const LEAST_PASSWORD_LENGTH = 12;
export const password = z.string().max(1_000);
export const newPassword = password.min(
  LEAST_PASSWORD_LENGTH,
  `a password needs at least ${LEAST_PASSWORD_LENGTH} characters`,
);

export const token = z.string().regex(/^[\w.-]{1,2000}$/, "expected a token");
export const tokens = z.object({
  user: userName,
  access_token: token,
  expires_in: z.int().describe("Seconds for which the access token is valid."),
  refresh_token: token.describe("It can be used once. A second use ends the login."),
});
export type Tokens = z.output<typeof tokens>;

export const JOB_STATES = ["waiting", "running", "done", "failed", "cancelled"] as const;

export const seat = z.object({
  name: plainName,
  state: z
    .enum(["offered", "pending", "ready", "running", "done"])
    .describe(
      "The party's progress. `offered`: it has not answered. `pending`: a person there must approve.",
    ),
  step: plainName.nullable(),
});
export type Seat = z.output<typeof seat>;

const time = z.iso.datetime();

export const jobStatus = z.object({
  id: z.uuid(),
  name: z.string(),
  submitter: userName,
  state: z.enum(JOB_STATES),
  submitted_at: time,
  started_at: time.nullable(),
  ended_at: time.nullable(),
  parties: z.array(seat.extend({ online: z.boolean() })),
  failure: failureSchema.extend({ message: z.string() }).nullable(),
});
export type JobStatus = z.output<typeof jobStatus>;

export const errorBody = z.object({
  error: z.object({ code: errorCode, message: z.string(), hint: z.string().optional() }),
});
