/** The socket.io events between a party and the coordinator. docs/wire-protocol.md describes them. */
import { HELPER, LIMITS, failureSchema, plainName, userName } from "@fedprep/core";
import { z } from "zod";
import { bytes } from "./codec.ts";
import { MAX_FRAME_BYTES } from "./frames.ts";
import { KEY_BYTES, SIGNATURE_BYTES, type Statement } from "./identity.ts";

/**
 * Both ends send `beat` this often. Each measures silence in its own beats, so that a stall in its own
 * process is not mistaken for a dead peer.
 */
export const BEAT_MS = 1_000;
/** After this many beats of silence, the other end is treated as dead and its running jobs fail. */
export const SILENT_BEATS_FATAL = 20;
export const MOST_SLOTS = 64;

/** A run's id. Only lower case is allowed, so that a person can always refer to the run by typing its id. */
const runId = z.uuid().lowercase();
const peer = z.union([plainName, z.literal(HELPER)]);
const parcel = { runId, seq: z.int().min(0), ack: z.int().min(0), frame: bytes(1, MAX_FRAME_BYTES) };
const ending = z.object({ runId, failure: failureSchema.nullable() });

export const TO_COORDINATOR = {
  login: z.object({
    version: z.int(),
    party: plainName,
    publicKey: bytes(KEY_BYTES),
    signature: bytes(SIGNATURE_BYTES),
    /** How many jobs the party can run at once. */
    slots: z.int().min(1).max(MOST_SLOTS),
    /** The jobs that the party believes are still open. */
    runs: z.array(runId).max(LIMITS.openJobs + MOST_SLOTS),
  }),
  beat: z.object({}),
  answer: z.object({ runId, approved: z.boolean() }),
  frame: z.object({ ...parcel, to: peer }),
  progress: z.object({ runId, step: plainName }),
  end: ending,
};

export const TO_PARTY = {
  challenge: z.object({ nonce: bytes(KEY_BYTES) }),
  welcome: z.object({}),
  refused: z.object({ reason: z.enum(["not-a-member", "version", "replaced"]) }),
  beat: z.object({}),
  offer: z.object({ runId, job: z.string().max(LIMITS.jobBytes), submitter: userName }),
  /** `helper` is the fingerprint of the key that the coordinator uses as this job's helper. */
  start: z.object({
    runId,
    helper: z
      .string()
      .length(2 * KEY_BYTES)
      .optional(),
  }),
  frame: z.object({ ...parcel, from: peer }),
  /** `party` has reconnected, so frames to and from it may have been lost. */
  resume: z.object({ runId, party: plainName }),
  over: ending,
};

export type Login = z.output<typeof TO_COORDINATOR.login>;
export type Offer = z.output<typeof TO_PARTY.offer>;
export type Refusal = z.output<typeof TO_PARTY.refused>["reason"];

type Schemas = Record<string, z.ZodType>;

interface Socket {
  emit(event: string, payload: unknown): unknown;
  onAny(listener: (event: unknown, payload: unknown) => void): unknown;
}

export type Emit<Events extends Schemas> = <Name extends keyof Events & string>(
  event: Name,
  payload: z.output<Events[Name]>,
) => void;

export function emitter<Events extends Schemas>(socket: Socket): Emit<Events> {
  return (event, payload) => void socket.emit(event, payload);
}

export type Handlers<Events extends Schemas> = {
  [Name in keyof Events]: (payload: z.output<Events[Name]>) => void;
};

/** Passes each event that fits its schema to its handler. Any other event calls `onViolation`. */
export function listen<Events extends Schemas>(
  socket: Socket,
  events: Events,
  handlers: Handlers<Events>,
  onViolation: () => void,
): void {
  socket.onAny((event, payload) => {
    if (typeof event !== "string" || !Object.hasOwn(events, event)) return onViolation();
    const parsed = events[event].safeParse(payload);
    if (parsed.success) handlers[event](parsed.data as z.output<Events[string]>);
    else onViolation();
  });
}

export function loginStatement(party: string, nonce: Uint8Array): Statement {
  return ["fedprep/login", party, nonce];
}
