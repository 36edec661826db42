/** Deals with blank and repeated ids before the parties compare theirs. */
import { FedprepError, counted, listed, quoted } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { firstRows } from "./first-rows.ts";
import { describeIgnored } from "./id-spelling.ts";
import type { AlignOptions } from "./options.ts";

/** Gives each id that is not blank once, with its first row. `ids` are the table's ids, in the form in which they are compared. */
export async function distinctIds(
  context: Context,
  ids: readonly string[],
  { duplicates, ignore = [] }: AlignOptions,
): ReturnType<typeof firstRows> {
  const { ids: written, sourceRows } = context.data.table;
  const ignoring = `ignoring ${describeIgnored(ignore)}`;
  let repeated = 0;
  let writtenDifferently = 0;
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
