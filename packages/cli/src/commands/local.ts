import { join } from "node:path";
import { FedprepError, type ReadOptions, quoted } from "@fedprep/core";
import type { Command } from "commander";
import type { DraftFlags } from "../draft/draft.ts";
import { command, shortPath } from "../terminal/layout.ts";
import { LIMIT_FLAG, READ_HELP, addPartyOption } from "./read-flag.ts";
import { printResult } from "../terminal/output.ts";

const PROGRESS_FLAG = ["--progress", "show progress even where stderr is no terminal"] as const;

function addBinding(
  flag: string,
  argument: string,
  data: Record<string, string> = {},
): Record<string, string> {
  const [, key, file] = /^([^=]+)=(.+)$/s.exec(argument) ?? [];
  if (key === undefined)
    throw new FedprepError("bad-call", `${flag} ${quoted(argument)} is not PARTY=FILE`, {
      hint: `For example: ${flag} bank=${flag === "--data" ? "loans.csv" : "pipeline.json"}. The job file comes before ${flag}.`,
    });
  if (Object.hasOwn(data, key))
    throw new FedprepError("bad-call", `${flag} names ${quoted(key)} twice`, {
      hint: "Give each party one file.",
    });
  return { ...data, [key]: file };
}

/** The commands that need no deployment. */
export function addLocalCommands(program: Command, signal: AbortSignal): void {
  program
    .command("demo")
    .description("run jobs on synthetic lending data, from bins to a scorecard")
    .option("--out <dir>", "where to put the data, the job files and the results", "fedprep-demo")
    .option(...PROGRESS_FLAG)
    .action(async ({ out, progress }: { out: string; progress?: boolean }) =>
      (await import("../demo/demo.ts")).runDemo(out, { signal, progress }),
    );

  program
    .command("new")
    .description("write a commented job from a sample of each party's table")
    .requiredOption(
      "--data <party=file...>",
      "a party's CSV, xlsx, JSON Lines or Parquet file, or folder of Parquet parts",
      (argument, data: Record<string, string>) => addBinding("--data", argument, data),
    )
    .option("--read <party.option=value>", READ_HELP, addPartyOption)
    .option("--id <column>", "the id, in place of a guess")
    .option("--label <column>", "the label, in place of a guess")
    .option("--out <file>", "a new file for the job; by default it is printed")
    .addHelpText(
      "after",
      "\nExample:\n  fedprep new --data bank=loans.csv --data telco=usage.parquet --out job.yaml",
    )
    .action(async (flags: DraftFlags) => (await import("../draft/draft.ts")).draftJob(flags, signal));

  program
    .command("simulate")
    .description("run a job on this machine, with a coordinator and one process per party")
    .argument("<job>", "a job file, YAML or JSON")
    .requiredOption(
      "--data <party=file...>",
      "a party's CSV, xlsx, JSON Lines or Parquet file, or folder of Parquet parts; PARTY:SAMPLE=FILE adds a named sample",
      (argument, data: Record<string, string>) => addBinding("--data", argument, data),
    )
    .option(
      "--pipeline <party=file...>",
      "for predict: a party's pipeline.json from the job that fitted the model",
      (argument, data: Record<string, string>) => addBinding("--pipeline", argument, data),
    )
    .option("--read <party.option=value>", `${READ_HELP}; PARTY:SAMPLE.OPTION for a sample`, addPartyOption)
    .requiredOption("--out <dir>", "results go to DIR/PARTY/, replacing those of an earlier run")
    .option(...LIMIT_FLAG)
    .option(...PROGRESS_FLAG)
    .addHelpText(
      "after",
      "\nExample:\n  fedprep simulate job.yaml --data bank=loans.csv --data telco=usage.parquet --out results\n\nSet FEDPREP_LOG=info for each node's log on stderr.",
    )
    .action(
      async (
        job: string,
        {
          pipeline,
          ...options
        }: {
          data: Record<string, string>;
          pipeline?: Record<string, string>;
          read?: Record<string, ReadOptions>;
          out: string;
          progress?: boolean;
          memoryLimit?: string;
        },
      ) => {
        const { parties, fitsRules } = await (
          await import("../terminal/run-job.ts")
        ).runJobFile(job, { ...options, pipelines: pipeline, signal });
        printResult({ parties });
        if (!fitsRules) return;
        const [{ folder }] = Object.values(parties);
        console.error(
          `Next: ${command("apply", join(shortPath(folder), "pipeline.json"), "NEW.csv", "--out", "ENCODED.csv")}`,
        );
      },
    );

  program
    .command("explain")
    .description("check a job and print who would learn what, touching no data")
    .argument("<job>", "a job file, YAML or JSON")
    .addHelpText("after", "\nExample:\n  fedprep explain job.yaml")
    .action(async (job: string) => {
      const explanation = await (await import("../index.ts")).explain(job);
      printResult(explanation, (await import("../terminal/explanation.ts")).formatExplanation(explanation));
    });
}
