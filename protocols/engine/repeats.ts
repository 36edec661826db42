/** Plans a step that runs earlier ones again with other options, so that all it can disclose is known beforehand. */
import { type Disclosure, FedprepError, type Job, quoted, suggest } from "@fedprep/core";
import { type Repetition, type Step, columnTypesOf } from "./planned-step.ts";
import { type Repeats, labelsInTable, refuseStep, reshapesTable } from "./step-plan.ts";

/** The parts of a step's plan that later steps were planned from. No variant may change them. */
const outline = (step: Step): string =>
  JSON.stringify([
    reshapesTable(step),
    labelsInTable(step),
    columnTypesOf(step),
    step.columns,
    step.named,
    step.reads.alignedRows ?? false,
    step.reads.samples ?? [],
    step.reads.label,
    step.privacy.makesText ?? false,
  ]);

function variantOf(step: Step, setting: object): Step {
  let variant: Step;
  try {
    variant = step.vary(setting);
  } catch (error) {
    if (!(error instanceof FedprepError)) throw error;
    refuseStep(`would try ${JSON.stringify(setting)}, and then ${error.message}`, error.hint);
  }
  if (outline(variant) !== outline(step))
    refuseStep(
      `would try ${JSON.stringify(setting)}, which makes step ${step.name} read or give other things`,
      "Run a job for each.",
    );
  return variant;
}

export function planRepetition(
  repeats: Repeats,
  earlier: readonly Step[],
  planJudge: (written: Job["steps"][number]) => Step,
): Repetition {
  const { settings, judge, times } = repeats;
  const names = earlier.map(({ name }) => name);
  const unknown = [...settings.keys()].find((name) => !names.includes(name));
  if (unknown !== undefined)
    refuseStep(`varies ${quoted(unknown)}, which is no earlier step`, suggest(unknown, names));
  const steps = earlier.slice(names.findIndex((name) => settings.has(name)));
  const once = steps.find(({ writes, repetition }) => writes.rows ?? repetition);
  if (once) refuseStep(`would repeat ${once.name}, which runs only once`, "Vary only the steps after it.");

  const judging = planJudge(judge);
  const variants = steps.flatMap(
    (step) =>
      settings.get(step.name)?.map((setting) => {
        repeats.checkSetting(step, setting);
        return variantOf(step, setting);
      }) ?? step,
  );
  return { steps: [...steps, judging], variants: [...variants, judging], times };
}

const NUMBER = /(\d+(?:\.\d+)?(?:e-?\d+)?)/;

/** Merges texts that differ only in their numbers into one text, which gives each number's range. */
function summarised(texts: readonly string[]): string {
  const alike = new Map<string, string[][]>();
  for (const parts of [...new Set(texts)].map((text) => text.split(NUMBER))) {
    const wording = parts.filter((_, at) => at % 2 === 0).join();
    alike.set(wording, [...(alike.get(wording) ?? []), parts]);
  }
  const ranged = (all: string[][]): string[] =>
    all[0].map((part, at) => {
      const numbers = all.map((parts) => Number(parts[at]));
      return all.every((parts) => parts[at] === part)
        ? part
        : `${Math.min(...numbers)} to ${Math.max(...numbers)}`;
    });
  return [...alike.values()].map((all) => ranged(all).join("")).join(". Or, with other settings: ");
}

export const repeatedId = (step: string, id: string): string => `${step}.${id}`;

export function repeatedDisclosures({ variants, times }: Repetition): Disclosure[] {
  const found = new Map<string, Disclosure[]>();
  for (const { name, disclosures } of variants) {
    for (const disclosure of disclosures) {
      const key = JSON.stringify([name, disclosure.id, disclosure.from, disclosure.to]);
      if (!found.has(key)) found.set(key, []);
      found.get(key)!.push({ ...disclosure, id: repeatedId(name, disclosure.id) });
    }
  }
  return [...found.values()].map((all) => ({
    ...all[0],
    what: `up to ${times} times: ${summarised(all.map(({ what }) => what))}`,
  }));
}

/** A key for the table that these steps leave, which is the same at every party. Steps that add noise have none. */
export const lineageOf = (earlier: readonly Step[]): string | undefined =>
  earlier.some(({ privacy }) => privacy.dp)
    ? undefined
    : JSON.stringify(earlier.map(({ name, options }) => [name, options]));
