/**
 * Columns of all parties, of which some are to be dropped.
 *
 * In a vertical job one party judges: the label holder, or else the first. It alone sees the names and the
 * figures, and tells each owner only what becomes of its own columns. In a horizontal job every party judges alike.
 */
import { badMessage, message } from "@fedprep/channel";
import {
  type Disclosure,
  type Feature,
  type Job,
  LIMITS,
  columnName,
  labelHolders,
  partyNames,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { chargeKnownRows } from "../leakage/label-figures.ts";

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
  /** Its owner, in a vertical job. */
  party?: string;
  name: string;
}

export interface Drop {
  reason: Reason;
  /** The better column that it is too like. Another party's is named only to the judge. */
  rival?: Named;
}

export type Verdict = Named & { kept: boolean } & Partial<Drop>;

export const judgeOf = (job: Job): string => labelHolders(job)[0] ?? partyNames(job)[0];

/** Vertical: what the owners tell the judge. */
export const toJudge = (job: Job, id: string, what: string): Disclosure => ({
  id,
  from: partyNames(job).filter((party) => party !== judgeOf(job)),
  to: [judgeOf(job)],
  what,
});

export const eliminationDisclosures = (job: Job): Disclosure[] =>
  job.partition === "vertical"
    ? [
        toJudge(
          job,
          "candidates",
          "the names of its columns that are in the running, now and when they were binned",
        ),
        {
          id: "verdicts",
          from: partyNames(job),
          to: partyNames(job).filter((party) => party !== judgeOf(job)),
          what: "which of the learner's own columns are dropped, by which test, and for which other column of its own; and how many columns each party has left before each test; the verdict on a column that singles out a few rows can show their labels",
        },
      ]
    : [];

export class Elimination {
  /** This party's columns that are still in. */
  own: Feature[];
  /** Each party's number of those, if other parties have some too. */
  counts: number[] = [];
  /** At a judge: all that entered, by party. Elsewhere, this party's. */
  readonly entries: Verdict[] = [];
  readonly #context: Context;

  private constructor(context: Context, own: Feature[]) {
    this.#context = context;
    this.own = own;
  }

  static async open(context: Context, own: Feature[]): Promise<Elimination> {
    const elimination = new Elimination(context, own);
    const [
      {
        job,
        parties: { me, all: parties },
      },
      names,
    ] = [context, own.map(({ name }) => name)];
    if (!elimination.judges) await context.channel.reveal("candidates", judgeOf(job), NAMES, names);
    for (const party of elimination.across && elimination.judges ? parties : [me])
      for (const name of party === me ? names : await context.channel.receive(party, NAMES))
        elimination.entries.push({ ...(job.partition === "vertical" && { party }), name, kept: true });
    await elimination.drop(() => []);
    return elimination;
  }

  get across(): boolean {
    return this.#context.job.partition === "vertical" && this.#context.parties.peers.length > 0;
  }

  get judges(): boolean {
    return !this.across || this.#context.parties.me === judgeOf(this.#context.job);
  }

  get running(): Verdict[] {
    return this.entries.filter(({ kept }) => kept);
  }

  /** Those of this party's columns, without the party. */
  get ownVerdicts(): Verdict[] {
    return this.entries.flatMap(({ party = this.#context.parties.me, ...verdict }) =>
      party === this.#context.parties.me ? verdict : [],
    );
  }

  /** Only a judge calls `decide`, which gives a drop, or none, for each of `running`. */
  async drop(
    decide: (running: Verdict[]) => (Drop | undefined)[] | Promise<(Drop | undefined)[]>,
  ): Promise<void> {
    const [context, before] = [this.#context, this.running];
    const drops = this.judges ? await decide(before) : await this.#hear(before.length);
    for (const [at, drop] of drops.entries()) {
      if (drop === undefined) continue;
      const { party, name } = drop.rival ?? {};
      Object.assign(
        before[at],
        { kept: false, reason: drop.reason },
        name !== undefined && { rival: { ...(party && { party }), name } },
      );
    }
    const left = new Set(this.ownVerdicts.flatMap(({ name, kept }) => (kept ? name : [])));
    this.own = this.own.filter(({ name }) => left.has(name));
    if (!this.judges) return;
    const running = this.running;
    this.counts = this.across
      ? context.parties.all.map((owner) => running.filter(({ party }) => party === owner).length)
      : [running.length];
    for (const peer of this.across ? context.parties.peers : []) {
      const theirs = before
        .filter(({ party }) => party === peer)
        .map(({ reason, rival }) =>
          reason ? { reason, rival: rival?.party === peer ? rival.name : null } : null,
        );
      await context.channel.reveal("verdicts", peer, VERDICTS, { counts: this.counts, drops: theirs });
    }
  }

  async #hear(running: number): Promise<(Drop | undefined)[]> {
    const [
      {
        job,
        parties: { me, all: parties },
      },
      context,
    ] = [this.#context, this.#context];
    const { counts, drops } = await context.channel.receive(judgeOf(job), VERDICTS);
    if (
      drops.length !== running ||
      counts.length !== parties.length ||
      counts[parties.indexOf(me)] !== drops.filter((drop) => !drop).length
    )
      throw badMessage(judgeOf(job), "verdicts that do not fit the columns");
    this.counts = counts;
    return drops.map((drop) =>
      drop
        ? { reason: drop.reason, rival: drop.rival === null ? undefined : { party: me, name: drop.rival } }
        : undefined,
    );
  }

  /** At a label holder that judges: each verdict that its labels decide is a figure about them, since owners hear them and later steps show its own. */
  chargeVerdicts(context = this.#context): void {
    if (!this.across || !this.judges) return;
    chargeKnownRows(context, this.running.length);
    for (const peer of context.parties.peers)
      context.channel.countLabelFigures(peer, this.counts[context.parties.all.indexOf(peer)]);
  }
}
