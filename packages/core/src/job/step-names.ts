import { FedprepError } from "../errors.ts";
import type { Job } from "./job.ts";
import { listed, quoted } from "../text.ts";
import { within } from "../validate.ts";

/** The name under which the checks before the first step are reported. */
export const SETUP_STEP = "setup";
/** A step's result is written to NAME.json, so a step cannot take these names, which are in use. */
const RESERVED_NAMES = [SETUP_STEP, "pipeline", "disclosures"];

/** Returns each step's unique name. Names are compared ignoring case, as some file systems do. */
export function stepNames({ steps }: Job): string[] {
  const taken = new Set(RESERVED_NAMES);
  for (const [position, { name }] of steps.entries()) {
    if (name === undefined) continue;
    if (taken.has(name.toLowerCase())) {
      within(["steps", position, "name"], () => {
        throw new FedprepError("bad-job", `the step name ${quoted(name)} is taken`, {
          hint: `Each step needs its own, and ${listed(RESERVED_NAMES)} are reserved.`,
        });
      });
    }
    taken.add(name.toLowerCase());
  }
  return steps.map(({ op, name }) => {
    if (name !== undefined) return name;
    let free = op;
    for (let repeat = 2; taken.has(free); repeat++) free = `${op}-${repeat}`;
    taken.add(free);
    return free;
  });
}
