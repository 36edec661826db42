/** With `--json`, a command prints one JSON value on stdout, whatever happens. */
import type { FedprepError } from "@fedprep/core";
import type { Command } from "commander";

const state = { json: false, printed: false };

export const wantsJson = (): boolean => state.json;

/**
 * Prints JSON, escaping the non-ASCII control characters that JSON.stringify leaves in, since a terminal may
 * act on them.
 */
export function printJson(value: unknown): void {
  const escaped = (control: string): string => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`;
  console.log(JSON.stringify(value, null, 2).replace(/[\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g, escaped));
  state.printed = true;
}

/** Prints `value` as JSON under `--json`, and otherwise prints `text`, if given. */
export function printResult(value: unknown, text?: string): void {
  if (state.json) printJson(value);
  else if (text !== undefined) console.log(text);
}

/** Prints text for a person: on stdout, or on stderr under `--json`. */
export const say = (text: string): void => (state.json ? console.error : console.log)(text);

export function printFailure({ code, message, hint, party, step }: FedprepError): void {
  if (state.json && !state.printed) printJson({ error: { code, message, hint, party, step } });
}

/**
 * Adds `--json` to every command, so call it after all are defined. A command with no result then prints
 * `{}`.
 */
export function addJsonFlags(program: Command): void {
  const add = (command: Command): void => {
    if (command.commands.length > 0) command.commands.forEach(add);
    else command.option("--json", "print the result, or the error, as JSON");
  };
  add(program);
  program.hook(
    "preAction",
    (_, action) => void (state.json = action.opts<{ json?: boolean }>().json === true),
  );
  program.hook("postAction", () => void (state.json && !state.printed && printJson({})));
}
