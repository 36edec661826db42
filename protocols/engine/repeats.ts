/** Plans a step that runs earlier ones again with other options, so that all it can disclose is known beforehand. */
import { type Disclosure, FedprepError, type Job, STEP_KEYS, quoted, suggest } from "@fedprep/core";
import { dpOf } from "../primitives/dp/option.ts";
import type { Repeats } from "./op.ts";
import type { Repetition, Step } from "./planned-step.ts";

/** Options that later steps, or a party's datasets, rely on. */
const FIXED = [...STEP_KEYS, "dp", "family", "protocol", "sample"];

/** What the steps after it were planned by. */
const outline = ({ op, options, reshapes, usesLabel, columnTypes, columns, named, rowOrder }: Step): string =>
  JSON.stringify([
    reshapes,
    usesLabel,
    columnTypes,
    columns,
    named,
    rowOrder,
    op.makesText?.(options),
    op.samples?.(options),
    op.binaryLabel?.(options),
  ]);

export function planRepetition(
  where: string,
  { settings, judge, times }: Repeats,
  earlier: readonly Step[],
  planJudge: (written: Job["steps"][number]) => Step,
): Repetition {
  const refuse = (fault: string, hint?: string): never => {
    throw new FedprepError("bad-job", `${where} ${fault}`, { hint });
  };
  const names = earlier.map(({ name }) => name);
  const unknown = [...settings.keys()].find((name) => !names.includes(name));
  if (unknown !== undefined)
    refuse(`varies ${quoted(unknown)}, which is no earlier step`, suggest(unknown, names));
  const steps = earlier.slice(names.findIndex((name) => settings.has(name)));
  const once = steps.find(
    ({ rowOrder, makesSample, repetition }) =>
      rowOrder === "makes" || makesSample !== undefined || repetition,
  );
  if (once) refuse(`would repeat ${once.name}, which runs only once`, "Vary only the steps after it.");

  const variantOf = (step: Step, setting: object): Step => {
    const fixed = Object.keys(setting).find((option) => FIXED.includes(option));
    if (fixed !== undefined || !(step.op.fitsRules || step.opName === "regress"))
      refuse(`cannot vary ${fixed ?? "the options"} of step ${step.name}`, "Run a job for each.");
    let variant: Step;
    try {
      variant = step.vary(setting);
    } catch (error) {
      if (!(error instanceof FedprepError)) throw error;
      return refuse(`would try ${JSON.stringify(setting)}, and then ${error.message}`, error.hint);
    }
    if (outline(variant) !== outline(step))
      refuse(
        `would try ${JSON.stringify(setting)}, which makes step ${step.name} read or give other things`,
        "Run a job for each.",
      );
    return variant;
  };
  const judging = planJudge(judge);
  const variants = steps.flatMap(
    (step) => settings.get(step.name)?.map((setting) => variantOf(step, setting)) ?? step,
  );
  return { steps: [...steps, judging], variants: [...variants, judging], times };
}

const NUMBER = /(\d+(?:\.\d+)?(?:e-?\d+)?)/;

/** Texts that differ only in their numbers become one, with ranges. */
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

/** What the earlier steps' options settle, if no noise has a part in it. All parties find the same. */
export const lineageOf = (earlier: readonly { name: string; options: unknown }[]): string | undefined =>
  earlier.some(({ options }) => dpOf(options))
    ? undefined
    : JSON.stringify(earlier.map(({ name, options }) => [name, options]));
