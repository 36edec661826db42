/** Keeps the rows whose id every party holds, in one order. README.md has who learns what. */
import {
  type Disclosure,
  FedprepError,
  HELPER,
  type Job,
  STEP_KEYS,
  counted,
  listed,
  partyNames,
  quoted,
  strictObject,
  usesHelper,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import type { Op } from "../../engine/op.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { someOf } from "../../primitives/features/new-columns.ts";
import { firstRows } from "./first-rows.ts";
import { comparableIds, describeIgnored, ignorable } from "./id-spelling.ts";
import { lostIdWarnings } from "./lost-ids.ts";
import type { AlignResult } from "./result.ts";
import { present } from "./view.ts";

const options = strictObject(
  {
    duplicates: z
      .enum(["error", "first"])
      .default("error")
      .describe("`error` refuses a repeated id, and `first` keeps its first row."),
    ignore: someOf(ignorable)
      .optional()
      .describe(
        "What does not count when ids are compared: leading `zeros`, letter `case`, or `point-zero`, the .0 in `123.0`.",
      ),
  },
  STEP_KEYS,
);

type AlignOptions = z.output<typeof options>;

/** The ids that can match, each once, and their rows. `ids` are the table's, in the form in which they are compared. */
async function distinctIds(
  context: Context,
  ids: readonly string[],
  { duplicates, ignore = [] }: AlignOptions,
): ReturnType<typeof firstRows> {
  const { ids: written, sourceRows } = context.data.table;
  const ignoring = `ignoring ${describeIgnored(ignore)}`;
  let [repeated, writtenDifferently] = [0, 0];
  const onRepeat = (earlier: number, row: number): void => {
    repeated++;
    const differs = written![earlier] !== written![row];
    if (differs) writtenDifferently++;
    if (duplicates === "first") return;
    const rows = `data rows ${sourceRows[earlier] + 1} and ${sourceRows[row] + 1}`;
    const fault = `${rows} have a duplicate id in ${listed(context.parties.spec.id!.map(quoted))}`;
    const hint = "Remove the repeats, or set duplicates: first on the align step.";
    throw new FedprepError("duplicate-id", differs ? `${fault}, since the step is ${ignoring}` : fault, {
      hint: differs ? `If they are different ids, take that out of ignore. ${hint}` : hint,
    });
  };
  const distinct = await firstRows(ids, onRepeat, () => context.node.pause());
  const blank = ids.length - distinct.ids.length - repeated;
  if (blank > 0) context.node.warn(`left out ${counted(blank, "row")} with a blank id`);
  const why = writtenDifferently > 0 ? `, ${writtenDifferently} of them as a result of ${ignoring}` : "";
  if (repeated > 0) context.node.warn(`left out ${counted(repeated, "row")} with a repeated id${why}`);
  return distinct;
}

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
    const [written, columns] = [context.data.table.ids!, context.parties.spec.id!];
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
    // The order of the ids themselves: all parties know it, and it tells nothing of anyone's file.
    const commonRows = positions.map((position) => rows[position]);
    return {
      result: { rows: positions.length },
      rows: await context.devices.orderOf(all, commonRows),
      ids: all,
    };
  },
};
