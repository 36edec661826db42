/** After a step that makes, drops or retypes columns, the names in a later one can be checked only when it starts. */
import { message } from "@fedprep/channel";
import { FedprepError, findName, quoted, suggest } from "@fedprep/core";
import { z } from "zod";
import { announce } from "../announce.ts";
import type { Context } from "../context.ts";
import { type Step, columnTypesOf } from "../planned-step.ts";
import { refuseType } from "./columns.ts";

export async function checkLateColumns(context: Context, step: Step): Promise<void> {
  const { table, unread } = context.data;
  const names = table.columns.map(({ name }) => name);
  const [all, byName] = [[...names, ...unread], step.writes.drops !== undefined];
  const held = step.named.map((name) => (byName ? findName(name, all) !== undefined : names.includes(name)));
  const answers = await announce(
    context,
    "named-columns",
    message("step/held", z.array(z.boolean()).length(held.length)),
    held,
  );
  const unknown = step.named.find((_, at) => !answers.some((answer) => answer[at]));
  if (unknown !== undefined) {
    // Every party gets this far before any ends the job, so that each can suggest from its own columns.
    await context.channel.barrier("step/unknown-column").catch(() => undefined);
    throw new FedprepError("bad-column", `no party has a feature ${quoted(unknown)} at this step`, {
      hint:
        unknown === context.parties.spec.label || context.parties.spec.id?.includes(unknown)
          ? "An id or a label is not a feature, and always stays."
          : suggest(unknown, all),
    });
  }
  for (const feature of context.data.features)
    if (!columnTypesOf(step).includes(feature.type)) refuseType(step, feature.name, feature.type);
}
