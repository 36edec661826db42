/** All that a party can ask of the helper. An order holds names and sizes, never a value. */
import { KEY_BYTES, bytes, deriveKey, message } from "@fedprep/channel";
import { LIMITS, plainName } from "@fedprep/core";
import { z } from "zod";
import { PRODUCT_PRIMES } from "../he/product-parameters.ts";
import { MOST_ELEMENTS, MOST_OPERAND, MOST_WORK, type Shape, sizesOf } from "../shares/shape.ts";

const [MOST_WORDS, MOST_WORD_WORK] = [1 << 20, 1 << 30];

const size = z.int().min(1);
const matrix = z.object({ left: size, right: size, inner: size });
const members = z.array(plainName).min(2).max(LIMITS.parties);

const within =
  (mostValues: number, mostWork: number) =>
  (shape: Shape): boolean => {
    const { left, right, result, work } = sizesOf(shape);
    return Math.max(left, right, result) <= mostValues && work <= mostWork;
  };

const deal = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("triple"),
    members,
    primes: size.max(PRODUCT_PRIMES.length),
    shape: z
      .union([matrix, z.object({ count: size.max(MOST_ELEMENTS) })])
      .refine(within(MOST_OPERAND, MOST_WORK)),
  }),
  z.object({
    kind: z.literal("cross"),
    members: members.length(2),
    shape: matrix.refine(within(MOST_WORDS, MOST_WORD_WORK)),
  }),
]);

export type Deal = z.output<typeof deal>;

export const ORDER = message(
  "helper/order",
  z.discriminatedUnion("type", [
    z.object({ type: z.literal("deal"), serial: z.int().min(0), deal }),
    z.object({ type: z.literal("match"), tags: z.int().min(0).max(LIMITS.rows) }),
    z.object({ type: z.literal("done") }),
  ]),
);

const greeting = z.object({
  secret: bytes(KEY_BYTES),
  commitments: z.array(z.tuple([plainName, bytes(KEY_BYTES)])).max(LIMITS.parties),
});

/** A party's first message: the secret behind its masks, and each party's commitment to its own. */
export const GREETING = message("helper/greeting", greeting);
export type Greeting = z.output<typeof greeting>;

export const commitmentTo = (secret: Uint8Array): Uint8Array => deriveKey(secret, ["fedprep/commitment"]);

export const DEALT = "helper/dealt";

/**
 * Derives a deal's key from the whole order, so a party that orders anything different gets unrelated masks.
 */
export function dealKey(secret: Uint8Array, serial: number, order: Deal): Uint8Array {
  const { left, right, work } = sizesOf(order.shape);
  const terms = [
    serial,
    order.kind,
    "primes" in order && order.primes,
    "count" in order.shape,
    left,
    right,
    work,
  ];
  return deriveKey(secret, ["fedprep/deal", terms.join(), ...order.members]);
}
