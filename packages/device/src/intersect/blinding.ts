/** Blinds or tags items, so that they can be compared but not read. */
import { FpInvertBatch } from "@noble/curves/abstract/modular.js";
import { ed25519 } from "@noble/curves/ed25519.js";
import type Sodium from "sodium-native";
import type { PackedKeys } from "./order.ts";

export const POINT_BYTES = 32;
export const TAG_BYTES = 16;

const field = ed25519.Point.Fp;

// Loaded on demand, so that only worker threads load the native library.
const loadSodium = async (): Promise<typeof Sodium> => (await import("sodium-native")).default;

/** u = (1 + y) / (1 - y). libsodium's conversion would repeat a costly subgroup check per point. */
function toMontgomery(edwardsPoints: readonly Buffer[]): Buffer[] {
  const ys = edwardsPoints.map((point) =>
    BigInt.asUintN(255, BigInt(`0x${point.reverse().toString("hex")}`)),
  );
  const inverses = FpInvertBatch(
    field,
    ys.map((y) => field.sub(1n, y)),
  );
  return ys.map((y, index) => {
    const u = field.mul(1n + y, inverses[index]!);
    return Buffer.from(u.toString(16).padStart(2 * POINT_BYTES, "0"), "hex").reverse();
  });
}

/** SHA-256, then Elligator 2 with the cofactor cleared: nobody knows a point's discrete logarithm. */
export async function hashToCurve(ids: readonly string[]): Promise<Buffer[]> {
  const sodium = await loadSodium();
  const digest = Buffer.alloc(sodium.crypto_hash_sha256_BYTES);
  return toMontgomery(
    ids.map((id) => {
      const point = Buffer.allocUnsafe(POINT_BYTES);
      sodium.crypto_hash_sha256(digest, Buffer.from(`fedprep/id/${id}`));
      sodium.crypto_core_ed25519_from_uniform(point, digest);
      return point;
    }),
  );
}

/**
 * Multiplies each point by the key with X25519. Returns `null` if one has small order, which no honest party
 * sends.
 */
export async function blindPoints({
  key,
  points,
}: {
  key: Uint8Array;
  points: Uint8Array;
}): Promise<Uint8Array | null> {
  const sodium = await loadSodium();
  const [scalar, input, output] = [Buffer.from(key), Buffer.from(points), Buffer.alloc(points.length)];
  try {
    for (let at = 0; at < input.length; at += POINT_BYTES) {
      sodium.crypto_scalarmult(
        output.subarray(at, at + POINT_BYTES),
        scalar,
        input.subarray(at, at + POINT_BYTES),
      );
    }
  } catch {
    return null;
  }
  return output;
}

export async function blindIds({ key, ids }: { key: Uint8Array; ids: string[] }): Promise<Uint8Array | null> {
  return blindPoints({ key, points: Buffer.concat(await hashToCurve(ids)) });
}

/** Computes the keyed tags of the items at these positions. Distinct items have distinct packed bytes. */
export async function tagItems({
  key,
  items: { bytes, offsets },
  positions,
}: {
  key: Uint8Array;
  items: PackedKeys;
  positions: Uint32Array;
}): Promise<Uint8Array> {
  const sodium = await loadSodium();
  const [secret, tag, tags] = [
    Buffer.from(key),
    Buffer.alloc(TAG_BYTES),
    new Uint8Array(positions.length * TAG_BYTES),
  ];
  // One buffer for each length, since a new one per item would cost half as much as its tag.
  const buffers: (Buffer | undefined)[] = [];
  for (let index = 0; index < positions.length; index++) {
    const start = offsets[positions[index]];
    const length = offsets[positions[index] + 1] - start;
    const item = (buffers[length] ??= Buffer.alloc(length));
    for (let at = 0; at < length; at++) item[at] = bytes[start + at];
    sodium.crypto_generichash(tag, item, secret);
    tags.set(tag, index * TAG_BYTES);
  }
  return tags;
}
