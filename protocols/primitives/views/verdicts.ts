/** Says which columns a selection kept, and why it dropped the others. */
import { counted, listed } from "@fedprep/core";
import type { Text } from "../../engine/view.ts";
import type { Verdict } from "../selection/elimination.ts";
import { badge, owned } from "./blocks.ts";

export function verdictText({ kept, reason, rival }: Verdict): Text {
  if (kept) return badge("kept", "good");
  return [badge("dropped", "plain"), ` by the test ${reason}`, rival ? `, against ${owned(rival)}` : ""];
}

export function verdictsHeadline(verdicts: readonly Verdict[]): string {
  const dropped = verdicts.flatMap(({ name, kept, reason }) => (kept ? [] : `${name} (${reason})`));
  const kept = `kept ${verdicts.length - dropped.length} of ${counted(verdicts.length, "column")}`;
  return dropped.length > 0 ? `${kept}, without ${listed(dropped, 5)}` : kept;
}
