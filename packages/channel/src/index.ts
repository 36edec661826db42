export { type Message, badMessage, bytes, message } from "./codec.ts";
export { Allowance } from "./allowance.ts";
export { FRAMES_IN_FLIGHT, type Parcel, ReliableDelivery } from "./reliable-delivery.ts";
export { PROTOCOL_VERSION, deriveKey } from "./handshake.ts";
export { CHUNK_BYTES as MAX_PAYLOAD_BYTES, MAX_FRAME_BYTES } from "./frames.ts";
export {
  Identity,
  KEY_BYTES,
  SIGNATURE_BYTES,
  type Statement,
  digest,
  fingerprint,
  verifySignature,
} from "./identity.ts";
export * from "./relay.ts";
export { Session, type SessionOptions } from "./session.ts";
