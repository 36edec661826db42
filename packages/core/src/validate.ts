import { z } from "zod";
import { type ErrorCode, FedprepError } from "./errors.ts";
import { printable, quoted, shortened, suggest } from "./text.ts";

/** An object that refuses unknown keys, and suggests the key that was probably meant. */
export function strictObject<Shape extends z.ZodRawShape>(
  shape: Shape,
  alsoKnown: readonly string[] = [],
): z.ZodObject<Shape, z.core.$strict> {
  const known = [...Object.keys(shape), ...alsoKnown];
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `unknown option ${quoted(issue.keys[0])}. ${suggest(issue.keys[0], known)}`
        : undefined,
  });
}

function describeIssue(issue: z.core.$ZodIssue): string {
  const path = issue.path
    .map((key) => (typeof key === "number" ? `[${key}]` : `.${shortened(String(key))}`))
    .join("");
  const message = issue.code === "invalid_key" ? issue.issues[0].message : issue.message;
  const reason = message.replace(/^(Invalid (input|option)|Too (small|big)): /, "");
  return printable(path === "" ? reason : `${path.replace(/^\./, "")}: ${reason}`);
}

const faultPaths = new WeakMap<FedprepError, readonly PropertyKey[]>();

/** The path of keys to the value that an error refused, as far as it is known. */
export const faultPath = (error: FedprepError): readonly PropertyKey[] => faultPaths.get(error) ?? [];

/** Runs a check on the part of a document at `path`, and prefixes `path` to the `faultPath` of any error. */
export function within<Result>(path: readonly PropertyKey[], check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (error instanceof FedprepError) faultPaths.set(error, [...path, ...faultPath(error)]);
    throw error;
  }
}

/** Parses what a user wrote, or refuses it, naming `subject` and the first few faults. */
export function validate<Output>(
  schema: z.ZodType<Output>,
  input: unknown,
  code: ErrorCode,
  subject: string | ((firstFault: readonly PropertyKey[]) => string),
): Output {
  const parsed = schema.safeParse(input, {
    error: (issue) => (issue.input === undefined ? "this is required" : undefined),
  });
  if (parsed.success) return parsed.data;
  const { issues } = parsed.error;
  const [first] = issues;
  const path = first.code === "unrecognized_keys" ? [...first.path, first.keys[0]] : first.path;
  const where = typeof subject === "string" ? subject : subject(path);
  const error = new FedprepError(code, `${where}: ${issues.slice(0, 5).map(describeIssue).join("; ")}`);
  faultPaths.set(error, path);
  throw error;
}
