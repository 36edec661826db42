/** Secure sums over all parties, and how a step declares them. */
import { type Disclosure, type Job, partyNames, unflatten } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";

/** Declares something that comes out of a secure sum over all parties. */
export function pooledDisclosure(job: Job, id: string, what: string): Disclosure {
  const everyone = partyNames(job);
  const caveat =
    everyone.length === 2
      ? "with only two parties, the sum gives each the other's own figures"
      : "where only one other party has values in a column, these are its own figures";
  return {
    id,
    from: everyone,
    to: everyone,
    what: `from sums over all parties, ${what}; ${caveat}`,
    ...(everyone.length === 2 && { two_party_sum: true }),
  };
}

/** Sums several lists of counts over all parties in one round. */
export async function sumLists(
  context: Context,
  disclosure: string,
  lists: readonly (readonly number[])[],
): Promise<number[][]> {
  const sums = await context.devices.sumCounts(disclosure, lists.flat());
  return unflatten(
    sums,
    lists.map(({ length }) => length),
  );
}

/** Sums several lists of real numbers over all parties in one secure sum. */
export async function sumRealLists(
  context: Context,
  disclosure: string,
  lists: readonly (readonly number[])[],
): Promise<number[][]> {
  const sums = await context.devices.sumReals(disclosure, lists.flat());
  return unflatten(
    sums,
    lists.map(({ length }) => length),
  );
}

/** Sums a symmetric matrix over all parties, in place. Only the upper triangle is sent. */
export async function sumSymmetric(
  { devices }: Context,
  disclosure: string,
  own: Float64Array,
): Promise<Float64Array> {
  const size = Math.sqrt(own.length);
  const upper = [...own.keys()].filter((cell) => Math.floor(cell / size) <= cell % size);
  const sums = await devices.sumReals(
    disclosure,
    upper.map((cell) => own[cell]),
  );
  for (const [index, cell] of upper.entries())
    own[cell] = own[(cell % size) * size + Math.floor(cell / size)] = sums[index];
  return own;
}
