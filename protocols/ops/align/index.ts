/** Keeps the rows whose id every party holds, in one order. README.md has who learns what. */
import { type Disclosure, HELPER, type Job, listed, partyNames, usesHelper } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { distinctIds } from "./distinct-ids.ts";
import { comparableIds, describeIgnored } from "./id-spelling.ts";
import { lostIdWarnings } from "./lost-ids.ts";
import { type AlignOptions, options } from "./options.ts";
import type { AlignResult } from "./result.ts";
import { present } from "./view.ts";

function disclosures(job: Job, { ignore }: AlignOptions): Disclosure[] {
  const everyone = partyNames(job);
  const helper = usesHelper(job) ? [HELPER] : undefined;
  const ignoring = ignore ? `, ignoring ${describeIgnored(ignore)}` : "";
  return [
    {
      id: "common-ids",
      from: everyone,
      to: everyone,
      what: `which of its ids all parties hold${ignoring}`,
    },
    {
      id: "id-count",
      from: everyone,
      to: helper ?? everyone,
      what: `how many distinct ids it has${ignoring}`,
    },
    {
      id: "overlap-sizes",
      from: everyone,
      to: helper ?? (everyone.length > 2 ? [everyone[0]] : []),
      what: "how many ids it shares with each subset of the parties, but not which",
    },
  ];
}

export const align: Op<typeof options, AlignResult> = {
  partitions: ["vertical", "mixed"],
  mixedAs: "vertical",
  options,
  present,
  examples: [{}],

  plan(job, chosen) {
    const parties = partyNames(job);
    if (parties.length < 2) refuseStep("needs two or more parties", "Add a party, or remove the step.");
    const lacking = parties.filter((party) => job.parties[party].id === undefined);
    if (lacking.length > 0) refuseStep(`needs an id at ${listed(lacking)}`, "Set id: on every party.");
    return { reads: {}, writes: { rows: "aligned" }, privacy: { disclosures: disclosures(job, chosen) } };
  },

  async run(context, chosen) {
    const { ignore } = chosen;
    const written = context.data.table.ids!;
    const columns = context.parties.spec.id!;
    const all = ignore
      ? await comparableIds(written, columns.length, ignore, () => context.node.pause())
      : written;
    const { ids, rows } = await distinctIds(context, all, chosen);
    context.safeguards?.checkRows(ids.length);
    const positions = await context.devices.intersectAll({
      items: ids,
      disclosures: { common: "common-ids", listSize: "id-count", overlapSizes: "overlap-sizes" },
      checkSize: (common) => context.safeguards?.checkRows(common),
      progress: (fraction) => context.node.progress("blinding ids", fraction),
    });
    for (const warning of lostIdWarnings(ids, positions, columns, ignore ?? [])) context.node.warn(warning);
    // The rows are sorted by id. Every party can compute that order, and it says nothing about the order of anyone's file.
    const commonRows = positions.map((position) => rows[position]);
    return {
      result: { rows: positions.length },
      rows: await context.devices.orderOf(all, commonRows),
      ids: all,
    };
  },
};
