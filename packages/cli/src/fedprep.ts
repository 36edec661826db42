#!/usr/bin/env node
import { FedprepError, locateError, printable } from "@fedprep/core";
import { CommanderError } from "commander";
import { createProgram } from "./commands.ts";

const [FAILED, REFUSED] = [1, 2];

function reportFailure(thrown: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? 0 : REFUSED;
  const { message, hint, party, step, refused, code } = locateError(thrown);
  const place = [party && `party ${party}`, step && `step ${step}`].filter(Boolean).join(", ");
  console.error(`error: ${place && `${place}: `}${printable(message)} [${code}]`);
  for (const line of hint?.split("\n") ?? []) console.error(`  ${printable(line)}`);
  return refused ? REFUSED : FAILED;
}

const interrupt = new AbortController();
for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  // A second signal finds no listener, and ends the process at once.
  process.once(name, () => interrupt.abort(new FedprepError("cancelled", "interrupted")));
}
// A reader that stops early, such as `head`, is no reason to fail.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

process.exitCode = await createProgram(interrupt.signal)
  .parseAsync()
  .then(() => 0, reportFailure);
