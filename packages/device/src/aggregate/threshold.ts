/**
 * A secure sum that survives parties dropping out: Bonawitz et al.'s double masking (CCS 2017), with
 * every party in the server's role.
 *
 * Who learns what: the parties that stay learn who was counted, and the sum over just those. The
 * vector of a party that is not counted stays hidden, even if it arrived.
 *
 * Weaknesses: as for any sum. Also, `threshold` parties that collude can read every vector.
 *
 * Flow, with t the threshold, which is over half of the parties:
 * 1. Each masks its vector with a seed of its own and with one per peer. It sends that to all, with
 *    each one's t-of-n Shamir shares of those seeds.
 * 2. Each says whose vectors it has. Those that all have are to be counted.
 * 3. Each says whom it would count, and goes on only if t agree. No other set can then have t.
 * 4. For each counted party they pool their shares of its own seed, and of its seeds with the
 *    parties not counted. The other masks cancel.
 */
import { randomBytes } from "node:crypto";
import { KEY_BYTES, bytes, message } from "@fedprep/channel";
import { FedprepError, listed, locateError } from "@fedprep/core";
import { combine, split } from "shamir-secret-sharing";
import { z } from "zod";
import { type Channel, swap, swapBytes } from "../transfer.ts";
import { unmaskingFault } from "./sums.ts";
import { REALS, WideVector, checkReals } from "./wide-vector.ts";

export interface Quorum {
  me: string;
  parties: readonly string[];
  threshold: number;
  /** Opens a separate channel to one peer, so that losing that peer does not affect the others. */
  connect(peer: string): Promise<Channel>;
}

export interface QuorumSum {
  totals: number[];
  counted: string[];
}

/** The peers that have answered every round so far. */
class Survivors {
  readonly #quorum: Quorum;
  readonly #lost = new Map<string, FedprepError>();

  constructor(quorum: Quorum) {
    this.#quorum = quorum;
  }

  drop(peer: string, reason: unknown): void {
    this.#lost.set(peer, locateError(reason));
  }

  async round<Answer>(ask: (peer: string) => Promise<Answer>): Promise<Map<string, Answer>> {
    const { me, parties } = this.#quorum;
    const answers = new Map<string, Answer>();
    const asking = parties.filter((party) => party !== me && !this.#lost.has(party));
    await Promise.all(
      asking.map((peer) =>
        ask(peer).then(
          (answer) => answers.set(peer, answer),
          (error) => this.drop(peer, error),
        ),
      ),
    );
    this.require([me, ...answers.keys()]);
    return answers;
  }

  require(present: readonly string[]): void {
    const { parties, threshold } = this.#quorum;
    if (present.length >= threshold) return;
    const absent = parties.filter((party) => !present.includes(party));
    const cause = this.#lost.get(absent[0]);
    const fault = `${listed(absent)} dropped out, and the sum needs ${threshold} of its ${parties.length} parties`;
    throw new FedprepError(cause?.code ?? "connection-lost", cause ? `${fault}: ${cause.message}` : fault, {
      // Blame the party that dropped out first, not one that left because of it.
      party: cause?.party !== undefined && absent.includes(cause.party) ? cause.party : absent[0],
      hint: cause?.hint ?? "Run it again, or set a lower threshold.",
    });
  }
}

export async function sumWithQuorum(quorum: Quorum, values: ArrayLike<number>): Promise<QuorumSum> {
  checkReals(values);
  const { me, parties, threshold } = quorum;
  const seat = (party: string): number => parties.indexOf(party);
  const [names, share] = [z.array(z.enum(parties)).min(threshold).max(parties.length), bytes(KEY_BYTES + 1)];
  const SHARES = message(
    "quorum/shares",
    z.object({ linked: names, shares: z.array(share).length(parties.length) }),
  );
  const survivors = new Survivors(quorum);
  const pairSeeds = new Map<string, Uint8Array>();
  const channels = await survivors.round(async (peer) => {
    const channel = await quorum.connect(peer);
    pairSeeds.set(peer, channel.nextPairSecret(peer));
    return channel;
  });
  const linked = parties.filter((party) => party === me || channels.has(party));

  // The seed at this party's own index is its self-mask, which no peer knows.
  const seeds = parties.map((party) => pairSeeds.get(party) ?? new Uint8Array(randomBytes(KEY_BYTES)));
  const dealt = await Promise.all(seeds.map((seed) => split(seed, parties.length, threshold)));
  const sharesFor = (party: string): Uint8Array[] => dealt.map((shares) => shares[seat(party)]);
  const signOf = (owner: string, other: string): 1 | -1 => (owner <= other ? 1 : -1);
  const vector = new WideVector(REALS, values);
  for (const party of linked) vector.addMask(seeds[seat(party)], signOf(me, party));
  const offers = await survivors.round(async (peer) => ({
    ...(await swap(channels.get(peer)!, peer, SHARES, { linked, shares: sharesFor(peer) })),
    masked: await swapBytes(channels.get(peer)!, peer, "quorum/masked", vector.bytes),
  }));
  offers.set(me, { linked, shares: sharesFor(me), masked: vector.bytes });

  const tell = (tag: string, mine: string[]): Promise<Map<string, string[]>> =>
    survivors.round((peer) => swap(channels.get(peer)!, peer, message(tag, names), mine));
  const heard = [...(await tell("quorum/heard", [...offers.keys()])).values()];
  const heardByAll = parties.filter(
    (party) => offers.has(party) && heard.every((list) => list.includes(party)),
  );
  // Every two counted parties must have masked with each other.
  const counted = heardByAll.filter((party) =>
    heardByAll.every((other) => offers.get(party)!.linked.includes(other)),
  );
  survivors.require(counted);
  const votes = await tell("quorum/counted", counted);
  const agreeing = [...votes.keys()].filter((peer) => votes.get(peer)!.join() === counted.join());
  for (const peer of votes.keys())
    if (!agreeing.includes(peer))
      survivors.drop(peer, new FedprepError("connection-lost", "it would count other parties"));
  survivors.require([me, ...agreeing]);

  const masks = counted.flatMap((owner) =>
    offers
      .get(owner)!
      .linked.flatMap((other) => (other === owner || !counted.includes(other) ? { owner, other } : [])),
  );
  const mine = masks.map(({ owner, other }) => offers.get(owner)!.shares[seat(other)]);
  const UNMASK = message("quorum/unmask", z.array(share).length(masks.length));
  const pooled = [
    mine,
    ...(await survivors.round((peer) => swap(channels.get(peer)!, peer, UNMASK, mine))).values(),
  ];

  const total = new WideVector(REALS, new Float64Array(values.length));
  for (const party of counted) total.add(offers.get(party)!.masked.buffer);
  const refuse = (): never => {
    throw unmaskingFault([...channels.keys()]);
  };
  for (const [index, { owner, other }] of masks.entries()) {
    const seed = await combine(pooled.map((shares) => Uint8Array.from(shares[index]))).catch(refuse);
    total.addMask(seed, signOf(owner, other) === 1 ? -1 : 1);
  }
  return { totals: total.decode() ?? refuse(), counted };
}
