import { z } from "zod";
import type { MissingOptions } from "./cells.ts";
import { LIMITS } from "../limits.ts";
import { strictObject } from "../validate.ts";

const asText = z.union([z.string().max(200), z.number().transform(String)], "expected text");
const textList = (most: number): z.ZodType<string[], string | number | (string | number)[]> =>
  z.union([asText.transform((text) => [text]), z.array(asText).max(most)], "expected text, or a list of it");

/**
 * The options for a file that could be read in more than one way. A party sets these itself; a job cannot.
 */
export const readOptionsSchema = strictObject({
  encoding: z.string().max(40).optional(),
  delimiter: z
    .string()
    .transform((text) => (text === "tab" || text === "\\t" ? "\t" : text === "space" ? " " : text))
    .pipe(z.string().regex(/^[\t !#-~]$/, "expected tab, space, or one character such as ; or |"))
    .optional(),
  header_line: z.int().min(1).max(1_000).optional(),
  names: textList(LIMITS.columns).optional(),
  sheet: asText.optional(),
  decimal: z.enum(["point", "comma"]).optional(),
  dates: z.enum(["dmy", "mdy", "ymd"]).optional(),
  missing: textList(100).optional(),
  not_missing: textList(100).optional(),
});

export type ReadOptions = z.output<typeof readOptionsSchema>;
export type ReadOptionsInput = z.input<typeof readOptionsSchema>;

export const postgresSchema = strictObject({
  url: z.string().regex(/^postgres(ql)?:\/\//, "expected postgres://USER@HOST/DATABASE"),
  password_env: z.string().min(1).max(200).optional(),
  table: z.string().min(1).max(200).optional(),
  query: z.string().min(1).max(100_000).optional(),
})
  .refine(
    ({ table, query }) => (table === undefined) !== (query === undefined),
    "expected a table or a query",
  )
  .refine(
    ({ url }) => !/^[^/]*\/\/[^/@]*:[^/]*@|[?&]password=/.test(url),
    "the url is logged, so name a variable that holds the password in password_env",
  );

export type Postgres = z.output<typeof postgresSchema>;

/** Where a table is, and how to read it. */
export interface Origin {
  /** A file's path or, with `postgres`, what messages call the table. */
  name: string;
  postgres?: Postgres;
  read?: ReadOptions;
}

/**
 * Adds the fit's `missing` and `not_missing` to the read options, so that rules see missing values as the fit
 * did.
 */
export function alsoMissing(origin: Origin, fitted: MissingOptions = {}): Origin {
  const read = { ...origin.read };
  for (const option of ["missing", "not_missing"] as const)
    if (fitted[option]) read[option] = [...new Set([...fitted[option], ...(read[option] ?? [])])];
  return { ...origin, read };
}
