/** Secure aggregation for a program's own vectors. docs/library.md describes it. */
import { Duplex } from "node:stream";
import type { Session } from "@fedprep/channel";
import {
  FedprepError,
  LIMITS,
  listed,
  locateError,
  mapOf,
  plainName,
  strictObject,
  validate,
} from "@fedprep/core";
import { checkReals, sumWithQuorum } from "@fedprep/device";
import { z } from "zod";
import { PartyHome, readIdentity } from "../home/home.ts";
import { raise } from "../policy/limits.ts";
import { StreamLink, endStream } from "./stream-link.ts";

const MOST_VALUES = 1_000_000;

export interface AggregateOptions {
  /** The folder of `fedprep party init`, which has this party's name, key, pins and limits. */
  home: string;
  /** A byte stream to each other party, such as a socket. Each is ended afterwards. */
  links: Record<string, Duplex | Promise<Duplex>>;
  /** This party's vector. It must have the same length at every party. */
  values: ArrayLike<number>;
  /** The weight of this party's values in the sum and the mean. The default is 1. */
  weight?: number;
  /** How many parties must stay to the end: over half. By default, all. */
  threshold?: number;
  signal?: AbortSignal;
}

export interface Aggregate {
  /** The sum of the parties' vectors, each multiplied by its party's weight. */
  sum: number[];
  /** The weighted mean, or `null` if the weights add up to zero. */
  mean: number[] | null;
  weight: number;
  /** The parties whose values are in the sum. */
  counted: string[];
}

const link = z.custom<Duplex | Promise<Duplex>>(
  (given) => given instanceof Duplex || given instanceof Promise,
  "expected a stream",
);
const toArray = (given: unknown): unknown =>
  ArrayBuffer.isView(given) ? Array.from(given as Float64Array) : given;

const optionsSchema = strictObject({
  home: z.string().min(1),
  links: mapOf(plainName, link),
  values: z.preprocess(toArray, z.array(z.number()).max(MOST_VALUES)),
  weight: z.number().min(0).default(1),
  threshold: z.int().optional(),
  signal: z.instanceof(AbortSignal).optional(),
});

function refuse(code: FedprepError["code"], message: string, hint: string): never {
  throw new FedprepError(code, message, { hint });
}

function checkPolicy(home: PartyHome, peers: readonly string[], threshold: number): void {
  const { name, peers: pins, limits } = home.config.read();
  if (peers.includes(name) || peers.length === 0 || peers.length >= LIMITS.parties)
    refuse(
      "bad-call",
      `links must lead to 1 to ${LIMITS.parties - 1} other parties`,
      `Leave out ${name} itself.`,
    );
  const size = peers.length + 1;
  if (threshold > size || 2 * threshold <= size)
    refuse(
      "bad-call",
      `the threshold must be over half of the ${size} parties, and at most all`,
      "Below that, two halves could each get a sum.",
    );
  const unpinned = peers.filter((peer) => !pins.has(peer));
  if (unpinned.length > 0)
    refuse("untrusted-peer", `no key is pinned for ${listed(unpinned)}`, "Run: fedprep party trust");
  const barred = peers.filter((peer) => limits.peers?.includes(peer) === false);
  if (barred.length > 0) refuse("policy-peer", `the policy does not allow ${listed(barred)}`, raise("peers"));
  if (threshold === 2 && !limits.two_party_sums)
    refuse(
      "policy-sums",
      "the sum could be over two parties, which gives the other this party's values",
      raise("two_party_sums"),
    );
}

async function takePart(options: AggregateOptions): Promise<Aggregate> {
  const { links, values, weight, signal, ...given } = validate(
    optionsSchema,
    options,
    "bad-call",
    "aggregate",
  );
  const [home, peers] = [new PartyHome(given.home), Object.keys(links)];
  const { threshold = peers.length + 1 } = given;
  checkPolicy(home, peers, threshold);
  const weighted = [...values.map((value) => value * weight), weight];
  checkReals(weighted);
  const cancelled = new FedprepError("cancelled", "the sum was cancelled");
  if (signal?.aborted) throw cancelled;
  const { name: me, peers: pins } = home.config.read();
  const parties = [me, ...peers].sort();
  const job = JSON.stringify([parties, threshold, values.length]);
  const terms = { me, pins, job, identity: readIdentity(home.keyPath), runId: "aggregate" };
  try {
    home.records.log("aggregating", { peers, threshold, values: values.length });
  } finally {
    home.close();
  }

  const opened = new Map(peers.map((peer) => [peer, new StreamLink(terms, peer, links[peer])]));
  const abort = (reason: unknown): void => opened.forEach(({ session }) => session.abort(reason));
  const cancel = (): void => abort(cancelled);
  signal?.addEventListener("abort", cancel);
  try {
    const connect = async (peer: string): Promise<Session> => {
      const { session } = opened.get(peer)!;
      await session.open();
      return session;
    };

    const { totals: sum, counted } = await sumWithQuorum({ me, parties, threshold, connect }, weighted);
    const allWeight = sum.pop()!;
    for (const { session } of opened.values()) session.close();
    return {
      sum,
      mean: allWeight > 0 ? sum.map((total) => total / allWeight) : null,
      weight: allWeight,
      counted,
    };
  } catch (error) {
    abort(error);
    throw signal?.aborted ? cancelled : locateError(error, me);
  } finally {
    signal?.removeEventListener("abort", cancel);
  }
}

/**
 * Securely sums the parties' vectors. It closes the links even on a refusal, so that no peer is left waiting.
 */
export async function aggregate(options: AggregateOptions): Promise<Aggregate> {
  try {
    return await takePart(options);
  } finally {
    for (const stream of Object.values(options?.links ?? {})) endStream(stream);
  }
}
