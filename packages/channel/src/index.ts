export { type Message, badMessage, bytes, message } from "./codec.ts";
export { MAX_FRAME_BYTES } from "./frames.ts";
export { Identity, KEY_BYTES, digest, fingerprint, verifySignature } from "./identity.ts";
export * from "./relay.ts";
export { Session, type SessionOptions } from "./session.ts";
