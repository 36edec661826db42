import { partyNames } from "@fedprep/core";
import { type SimulateOptions, type Simulation, simulatePlan } from "../simulate/simulate.ts";
import { loadPlan } from "../user-files.ts";
import { ProgressPrinter } from "./progress.ts";
import { summarise } from "./summary.ts";
import { wantsJson } from "./output.ts";

/** `simulate`, with progress on stderr and the summary on stdout. */
export async function runJobFile(
  path: string,
  {
    progress: wanted = process.stderr.isTTY,
    ...options
  }: Omit<SimulateOptions, "onEvent"> & { progress?: boolean },
): Promise<Simulation & { fitsRules: boolean }> {
  const plan = await loadPlan(path);
  const progress = new ProgressPrinter(partyNames(plan.job).length, plan.steps.length, wanted);
  const simulation = await simulatePlan(plan, {
    ...options,
    onEvent: (event) => progress.show(event),
  }).finally(() => progress.clear());
  if (!wantsJson()) console.log(summarise(simulation));
  return { ...simulation, fitsRules: plan.steps.some(({ writes }) => writes.columns) };
}
