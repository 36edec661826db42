/**
 * The search. The first party with a label leads it, so that all parties try the same settings even if their
 * scores differ by rounding.
 *
 * Who learns what: all parties learn which settings are tried, which trials are stopped early, and which trials
 * beat all earlier ones. Each run also discloses what the repeated steps and `evaluate` do.
 *
 * Weaknesses: the leader's choices depend on its labels. Trials' bins differ in few rows, so their WOEs together
 * say much about those rows' labels.
 *
 * Flow:
 * 1. The leader sends the others an order with the next settings, and all run the steps with those.
 * 2. Each order also says whether the previous run is the best so far. The last order has no settings.
 * 3. Every party keeps the results of the best run.
 */
import { badMessage, message } from "@fedprep/channel";
import { type Disclosure, type Job, labelHolders, partyNames, runSchedule } from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { type Options, rungsOf } from "./options.ts";
import { METRICS, type TuneResult } from "./result.ts";
import { type Judged, type Run, Trials } from "./trials.ts";

/** `leads` says whether the previous run is the best so far. */
const orderSchema = z
  .object({ choice: z.array(z.int().min(0)), epochs: z.int().nullable(), leads: z.boolean() })
  .or(z.object({ choice: z.null(), leads: z.boolean() }));
const ORDER = message("tune/order", orderSchema);

export function trialsDisclosure(job: Job): Disclosure {
  return {
    id: "trials",
    from: labelHolders(job).slice(0, 1),
    to: partyNames(job),
    what: "which settings are tried, which trials are stopped early, and which beat all before them",
  };
}

export async function search(context: Context, chosen: Options): Promise<TuneResult> {
  const [leader] = labelHolders(context.job);
  const trials = new Trials(context, chosen);
  const best = await (context.parties.me === leader
    ? atLeader(context, chosen, trials)
    : atFollower(context, chosen, trials, leader));
  if (best === undefined) throw badMessage(leader, "no best trial");
  best.trial.adopt();
  return { metric: trials.metric, best: best.entry, history: trials.history };
}

/** Chooses the trials, and gives the best run. */
async function atLeader(context: Context, chosen: Options, trials: Trials): Promise<Run | undefined> {
  const { job, step, parties, channel, safeguards } = context;
  const [, direction] = METRICS[trials.metric];
  let best: { run: Run; merit: number } | undefined;
  let leads = false;

  const send = async (order: z.output<typeof orderSchema>): Promise<void> => {
    // In a vertical job only the leader knows the last run's score, so the order is a new figure about its labels.
    if (job.partition === "vertical" && trials.last) {
      const { rows = 0, positives = rows, negatives = rows } = trials.last.trial.judged as Judged;
      safeguards
        ?.ofSample(chosen.sample)
        .chargeLabels({ figures: 1, rows, rareRows: Math.min(positives, negatives) });
    }
    for (const peer of parties.peers) await channel.reveal("trials", peer, ORDER, order);
  };

  await runSchedule(
    trials.dimensions,
    { ...chosen, rungs: rungsOf(chosen, step) },
    async (choice, epochs) => {
      await send({ choice, epochs: epochs ?? null, leads });
      const run = await trials.run(choice, epochs);
      const merit = run.entry.score === undefined ? -Infinity : direction * run.entry.score;
      leads = epochs === undefined && (best === undefined || merit > best.merit);
      if (leads) best = { run, merit };
      return merit;
    },
  );
  await send({ choice: null, leads });
  return best?.run;
}

/** Runs the trials that the leader orders, if the job allows them. It gives the run that the leader found best. */
async function atFollower(
  context: Context,
  chosen: Options,
  trials: Trials,
  leader: string,
): Promise<Run | undefined> {
  const { dimensions } = trials;
  const rungs = rungsOf(chosen, context.step);
  let best: Run | undefined;
  for (;;) {
    const order = await context.channel.receive(leader, ORDER);
    if (order.leads && trials.last?.entry.epochs === undefined) best = trials.last;
    if (order.choice === null) return best;

    const { choice, epochs } = order;
    const isAllowed =
      choice.length === dimensions.length &&
      choice.every((at, axis) => at < dimensions[axis].size) &&
      (epochs === null || rungs.includes(epochs)) &&
      trials.history.length < chosen.trials * (rungs.length + 1);
    if (!isAllowed) throw badMessage(leader, "a trial that the job does not have");
    await trials.run(choice, epochs ?? undefined);
  }
}
