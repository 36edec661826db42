import { homedir } from "node:os";
import { join } from "node:path";
import { FedprepError } from "@fedprep/core";
import { Command, Option } from "commander";
import manifest from "../../../../package.json" with { type: "json" };
import type { Invocation } from "../deploy/invocation.ts";
import { command } from "../terminal/layout.ts";
import { addCoordinatorCommands } from "./coordinator.ts";
import { addDpCommands } from "./dp.ts";
import { addJobCommands } from "./jobs.ts";
import { addLocalCommands } from "./local.ts";
import { addPartyCommands } from "./party.ts";
import { addRuleCommands } from "./rules.ts";
import { addTableCommands } from "./tables.ts";
import { addJsonFlags } from "../terminal/output.ts";

/** Formats a command to suggest, adding `--home` if this run was given it. */
export function sameHome(program: Command, ...words: string[]): string {
  const given = program.getOptionValueSource("home") === "cli";
  return command(...words, ...(given ? ["--home", program.opts<{ home: string }>().home] : []));
}

/** Each command loads only the code that it needs. */
export function createProgram(signal: AbortSignal): Command {
  const program = new Command("fedprep")
    .description(
      "Bins, WOE values, statistics and scorecards over several organisations' tables, without pooling them.",
    )
    .version(manifest.version)
    .addOption(
      new Option("--home <dir>", "where a deployment keeps its keys, configuration and records")
        .env("FEDPREP_HOME")
        .default(join(homedir(), ".fedprep"), "~/.fedprep"),
    )
    .configureHelp({ showGlobalOptions: true })
    .exitOverride()
    .showHelpAfterError("Add --help to see how it is used.")
    .addHelpText(
      "after",
      "\nStart with: fedprep demo\nExit status: 0 done, 2 refused (the message says why), 1 anything else.",
    );

  const invocation = (): Invocation => {
    const { home } = program.opts<{ home: string }>();
    if (home === "")
      throw new FedprepError("bad-call", "the home folder is blank", {
        hint: "Check --home and FEDPREP_HOME.",
      });
    return { home, signal, command: (...words) => sameHome(program, ...words) };
  };
  addLocalCommands(program, signal);
  addTableCommands(program, signal, invocation);
  addRuleCommands(program);
  addDpCommands(program);
  addCoordinatorCommands(program, invocation);
  addPartyCommands(program, invocation);
  addJobCommands(program, invocation);
  program
    .command("doctor")
    .description("check a deployment's configuration, keys, reachability, certificate and clock")
    .action(async () => (await import("../deploy/doctor.ts")).doctor(invocation()));
  addJsonFlags(program);
  return program;
}
