import { FedprepError } from "@fedprep/core";
import type * as msgpackr from "msgpackr";
// This entry point has no native code, so no native parser sees a peer's bytes. Its types do not resolve.
import { Packr } from "msgpackr/pack";
import { z } from "zod";

/** A message's name on the wire, and what its receiver accepts. */
export interface Message<Value> {
  tag: string;
  schema: z.ZodType<Value>;
  /** Marks a later piece of a long transfer. It expects no reply, so it does not count as a new round. */
  continues?: boolean;
}

export function message<Value>(tag: string, schema: z.ZodType<Value>): Message<Value> {
  return { tag, schema };
}

export function bytes(least: number, most = least): z.ZodType<Uint8Array> {
  return z.custom<Uint8Array>(
    (value) => value instanceof Uint8Array && value.length >= least && value.length <= most,
  );
}

/** The error for a message that has the right shape but invalid contents. */
export function badMessage(peer: string, fault: string): FedprepError {
  return new FedprepError("bad-message", `${peer} sent ${fault}`, {
    hint: "Check that all parties run one unmodified release of fedprep.",
  });
}

const MAX_DEPTH = 16;
const packr = new (Packr as typeof msgpackr.Packr)({
  useRecords: false,
  variableMapSize: true,
  encodeUndefinedAsNil: true,
});

/**
 * For each MessagePack type byte: the size of its length field, and the items per unit of length (0 for
 * bytes).
 */
const SIZED: Record<number, [lengthBytes: number, itemsPerUnit: number] | undefined> = {
  0xc4: [1, 0],
  0xc5: [2, 0],
  0xc6: [4, 0],
  0xd9: [1, 0],
  0xda: [2, 0],
  0xdb: [4, 0],
  0xdc: [2, 1],
  0xdd: [4, 1],
  0xde: [2, 2],
  0xdf: [4, 2],
};
const FIXED_BYTES: Record<number, number | undefined> = {
  0xc0: 0,
  0xc2: 0,
  0xc3: 0,
  0xcb: 8,
  0xcc: 1,
  0xcd: 2,
  0xce: 4,
  0xd0: 1,
  0xd1: 2,
  0xd2: 4,
};

/**
 * Whether the bytes hold one complete, shallow value with no extension type. This is checked before decoding,
 * because msgpackr limits neither depth nor claimed lengths, and always decodes its own extensions.
 */
function isPlain(encoded: Buffer): boolean {
  const itemsLeft = [1];
  let at = 0;
  while (itemsLeft.length > 0) {
    if (itemsLeft[itemsLeft.length - 1]-- === 0) {
      itemsLeft.pop();
      continue;
    }
    if (at >= encoded.length || itemsLeft.length > MAX_DEPTH) return false;
    const type = encoded[at++];
    if (type < 0x80 || type >= 0xe0) continue;
    const [fixed, sized] = [FIXED_BYTES[type], SIZED[type]];
    if (type < 0x90) itemsLeft.push(2 * (type & 0x0f));
    else if (type < 0xa0) itemsLeft.push(type & 0x0f);
    else if (type < 0xc0) at += type & 0x1f;
    else if (fixed !== undefined) at += fixed;
    else if (sized === undefined || at + sized[0] > encoded.length) return false;
    else {
      const length = encoded.readUIntBE(at, sized[0]);
      at += sized[0];
      if (sized[1] === 0) at += length;
      else itemsLeft.push(length * sized[1]);
    }
  }
  return at === encoded.length;
}

export function encode<Value>({ tag }: Message<Value>, value: Value): Buffer {
  return packr.pack([tag, value]);
}

/** Decodes and validates a message. An error never quotes the message, which may hold data. */
export function decode<Value>({ tag, schema }: Message<Value>, encoded: Buffer, peer: string): Value {
  const decoded: unknown = isPlain(encoded) ? packr.unpack(encoded) : undefined;
  if (!Array.isArray(decoded) || decoded.length !== 2)
    throw badMessage(peer, "a message that cannot be decoded");
  if (decoded[0] !== tag) throw badMessage(peer, `another message where "${tag}" was due`);
  const parsed = schema.safeParse(decoded[1]);
  if (!parsed.success) throw badMessage(peer, `a malformed "${tag}" message`);
  return parsed.data;
}
