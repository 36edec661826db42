import { partyNames } from "@fedprep/core";
import { type SimulateOptions, type Simulation, simulatePlan } from "../simulate/simulate.ts";
import { loadPlan } from "../user-files.ts";
import { ProgressPrinter } from "./progress.ts";
import { summarise } from "./summary.ts";

/** `simulate`, with progress on stderr and the summary on stdout. */
export async function runJobFile(
  path: string,
  options: Omit<SimulateOptions, "onEvent">,
): Promise<Simulation> {
  const plan = await loadPlan(path);
  const progress = new ProgressPrinter(partyNames(plan.job).length, plan.steps.length);
  const simulation = await simulatePlan(plan, {
    ...options,
    onEvent: (event) => progress.show(event),
  }).finally(() => progress.clear());
  console.log(summarise(simulation));
  return simulation;
}
