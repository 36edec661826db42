import { FedprepError, type ReadOptions, quoted, readOptionsSchema, validate } from "@fedprep/core";

export const LIMIT_FLAG = [
  "--memory-limit <size>",
  "such as 2GB; what does not fit goes to a private folder beside the output",
] as const;

export const READ_HELP = `sets how a file is read, and may be repeated: ${Object.keys(readOptionsSchema.shape).join(", ")}`;

function split(argument: string, form: RegExp, example: string): string[] {
  const parts = form.exec(argument);
  if (parts) return parts.slice(1);
  throw new FedprepError("bad-call", `--read ${quoted(argument)} is not complete`, {
    hint: `For example: --read ${example}`,
  });
}

function valueOf(key: string, text: string, options: ReadOptions): unknown {
  if (key === "missing" || key === "not_missing") return [...(options[key] ?? []), text];
  if (key === "names") return [...(options.names ?? []), ...text.split(",")];
  return key === "header_line" && /^\d+$/.test(text) ? Number(text) : text;
}

/** Adds OPTION=VALUE to the options so far. An option that is a list grows each time it is given. */
export function addOption(argument: string, options: ReadOptions = {}): ReadOptions {
  const [key, text] = split(argument, /^([^=]+)=(.*)$/s, "decimal=comma");
  const value = valueOf(key, text, options);
  return validate(readOptionsSchema, { ...options, [key]: value }, "bad-call", "--read");
}

export function addPartyOption(
  argument: string,
  byParty: Record<string, ReadOptions> = {},
): Record<string, ReadOptions> {
  const [key, option] = split(argument, /^([^.=]+)\.([^=]+=.*)$/s, "bank.decimal=comma");
  return { ...byParty, [key]: addOption(option, Object.hasOwn(byParty, key) ? byParty[key] : {}) };
}
