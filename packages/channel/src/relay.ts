/** The socket.io events between a party and the coordinator. docs/wire-protocol.md describes them. */
import { LIMITS, plainName } from "@fedprep/core";
import { z } from "zod";
import { bytes } from "./codec.ts";
import { MAX_FRAME_BYTES } from "./frames.ts";
import { KEY_BYTES, SIGNATURE_BYTES, type Statement } from "./identity.ts";

const runId = z.uuid();
const frame = bytes(1, MAX_FRAME_BYTES);

export const TO_COORDINATOR = {
  login: z.object({ party: plainName, publicKey: bytes(KEY_BYTES), signature: bytes(SIGNATURE_BYTES) }),
  frame: z.object({ runId, to: plainName, frame }),
  // No reason is given: why a job failed is for the parties alone.
  end: z.object({ runId, failedAt: plainName.nullable() }),
};

export const TO_PARTY = {
  challenge: z.object({ nonce: bytes(KEY_BYTES) }),
  welcome: z.object({}),
  start: z.object({ runId, job: z.string().max(LIMITS.jobBytes) }),
  frame: z.object({ runId, from: plainName, frame }),
  failed: z.object({ runId, party: plainName, cause: z.enum(["error", "disconnected"]) }),
};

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

/** Handlers see only events that fit their schema. Anything else goes to `onViolation`. */
export function listen<Events extends Schemas>(
  socket: Socket,
  events: Events,
  handlers: { [Name in keyof Events]: (payload: z.output<Events[Name]>) => void },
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
