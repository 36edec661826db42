/**
 * Keeps track of the candidate columns of all parties while tests eliminate some of them.
 *
 * In a vertical job one party, called the judge, decides: the label holder, or else the first party. Only the judge
 * sees the names and figures of all columns. It tells every other party which of that party's own columns are dropped.
 * In a horizontal job every party is a judge, and all reach the same verdicts from the same sums.
 */
import { badMessage, message } from "@fedprep/channel";
import { type Feature, LIMITS, columnName } from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { chargeKnownRows } from "../leakage/label-figures.ts";
import { judgeOf } from "./judge.ts";

const reason = z.enum([
  "missing",
  "mode",
  "outliers",
  "psi",
  "iv",
  "chi2",
  "cramers_v",
  "tschuprows_t",
  "kruskal",
  "r",
  "cluster",
  "correlation",
  "spearman",
  "association",
  "vif",
  "best",
  "no-gain",
]);
export type Reason = z.output<typeof reason>;

const NAMES = message("contest/names", z.array(columnName).max(LIMITS.columns));
const VERDICTS = message(
  "contest/verdicts",
  z.object({
    counts: z.array(z.int().min(0).max(LIMITS.columns)),
    drops: z.array(z.object({ reason, rival: columnName.nullable() }).nullable()).max(LIMITS.columns),
  }),
);

export interface Named {
  /** The column's owner. It is set only in a vertical job. */
  party?: string;
  name: string;
}

export interface Drop {
  reason: Reason;
  /** The better column that the dropped one is too similar to. If another party owns it, only the judge is told. */
  rival?: Named;
}

export type Verdict = Named & { kept: boolean } & Partial<Drop>;

/** For each remaining column, why it is dropped, or `undefined` if it is kept. */
type Drops = (Drop | undefined)[];

export class Elimination {
  /** This party's columns that have not been dropped. */
  own: Feature[];
  /** The number of remaining columns at each party, in job order. It has one entry unless `spansParties`. */
  counts: number[] = [];
  /** A verdict for every candidate column. A judge has all parties' columns, and any other party only its own. */
  readonly verdicts: Verdict[] = [];
  /** Whether several parties hold different columns. */
  readonly spansParties: boolean;
  readonly isJudge: boolean;
  readonly #context: Context;

  private constructor(context: Context, own: Feature[]) {
    const { job, parties } = context;
    this.#context = context;
    this.own = own;
    this.spansParties = job.partition === "vertical" && parties.peers.length > 0;
    this.isJudge = !this.spansParties || parties.me === judgeOf(job);
  }

  /** Tells the judge the names of this party's candidate columns. Every party then learns how many each has. */
  static async open(context: Context, own: Feature[]): Promise<Elimination> {
    const { job, parties, channel } = context;
    const elimination = new Elimination(context, own);
    const names = own.map(({ name }) => name);
    if (!elimination.isJudge) await channel.reveal("candidates", judgeOf(job), NAMES, names);
    for (const party of elimination.spansParties && elimination.isJudge ? parties.all : [parties.me])
      for (const name of party === parties.me ? names : await channel.receive(party, NAMES))
        elimination.verdicts.push({ ...(job.partition === "vertical" && { party }), name, kept: true });
    await elimination.drop(() => []);
    return elimination;
  }

  /** The verdicts of the columns that have not been dropped. */
  get remaining(): Verdict[] {
    return this.verdicts.filter(({ kept }) => kept);
  }

  /** The verdicts of this party's columns, without the field `party`. */
  get ownVerdicts(): Verdict[] {
    const { me } = this.#context.parties;
    return this.verdicts.flatMap(({ party = me, ...verdict }) => (party === me ? verdict : []));
  }

  /** Runs one test. Every party calls this, but only a judge runs `decide`. */
  async drop(decide: (remaining: Verdict[]) => Drops | Promise<Drops>): Promise<void> {
    const tested = this.remaining;
    if (!this.isJudge) return this.#record(tested, await this.#receiveDrops(tested.length));
    this.#record(tested, await decide(tested));
    if (this.spansParties) await this.#sendDrops(tested);
    else this.counts = [this.remaining.length];
  }

  /**
   * Counts the verdicts against the judge's limit on figures about its labels. Call it if the labels decide the
   * verdicts: the other parties are told theirs, and later steps show the judge's own.
   */
  chargeVerdicts(context = this.#context): void {
    if (!this.spansParties || !this.isJudge) return;
    chargeKnownRows(context, this.remaining.length);
    for (const peer of context.parties.peers)
      context.channel.countLabelFigures(peer, this.counts[context.parties.all.indexOf(peer)]);
  }

  #record(tested: Verdict[], drops: Drops): void {
    for (const [at, drop] of drops.entries()) {
      if (drop === undefined) continue;
      const { party, name } = drop.rival ?? {};
      Object.assign(
        tested[at],
        { kept: false, reason: drop.reason },
        name !== undefined && { rival: { ...(party && { party }), name } },
      );
    }
    const kept = new Set(this.ownVerdicts.flatMap(({ name, kept }) => (kept ? name : [])));
    this.own = this.own.filter(({ name }) => kept.has(name));
  }

  async #sendDrops(tested: Verdict[]): Promise<void> {
    const { parties, channel } = this.#context;
    const { remaining } = this;
    this.counts = parties.all.map((owner) => remaining.filter(({ party }) => party === owner).length);
    for (const peer of parties.peers) {
      const drops = tested
        .filter(({ party }) => party === peer)
        .map(({ reason, rival }) =>
          reason ? { reason, rival: rival?.party === peer ? rival.name : null } : null,
        );
      await channel.reveal("verdicts", peer, VERDICTS, { counts: this.counts, drops });
    }
  }

  async #receiveDrops(testedCount: number): Promise<Drops> {
    const { job, parties, channel } = this.#context;
    const { counts, drops } = await channel.receive(judgeOf(job), VERDICTS);
    if (
      drops.length !== testedCount ||
      counts.length !== parties.all.length ||
      counts[parties.all.indexOf(parties.me)] !== drops.filter((drop) => !drop).length
    )
      throw badMessage(judgeOf(job), "verdicts that do not fit the columns");
    this.counts = counts;
    return drops.map((drop) =>
      drop
        ? {
            reason: drop.reason,
            rival: drop.rival === null ? undefined : { party: parties.me, name: drop.rival },
          }
        : undefined,
    );
  }
}
