import { MOMENT_FIELDS, type Moments, LIMITS, total } from "@fedprep/core";

const ORDER_FIELDS = ["min", "q1", "q2", "q3", "max"] as const;
type Figures = Record<(typeof ORDER_FIELDS)[number] | (typeof MOMENT_FIELDS)[number], number | null>;
type Reason = "empty" | "infinite" | "too-few" | "overflow" | "dp";

export type NumericSummary = Figures & { datatype: "numeric"; count: number; reason?: Reason };

export interface TextSummary {
  datatype: "string";
  count: number;
  distinct: number;
  /** This and `total_counts` are `null` if the column has more categories than the limit. */
  categories: string[] | null;
  total_counts: number[] | null;
  reason?: "too-many";
}

export interface Summaries {
  rows: number;
  numbers: NumericSummary[];
  texts: TextSummary[];
}

/** `points` are the minimum, the quartiles and the maximum. `reason` is given only if a figure is undefined. */
export function summariseNumbers(
  count: number,
  points: readonly number[],
  moments: Moments | undefined,
  reason: Reason,
): NumericSummary {
  const entries = [
    ...ORDER_FIELDS.map((field, at) => [field, points[at]] as const),
    ...MOMENT_FIELDS.map(
      (field) => [field, moments?.[field] ?? (count === 0 && field.startsWith("sum") ? 0 : NaN)] as const,
    ),
  ];
  const figures = Object.fromEntries(
    entries.map(([field, value]) => [field, Number.isFinite(value) ? value : null]),
  ) as Figures;
  return { datatype: "numeric", count, ...figures, ...(Object.values(figures).includes(null) && { reason }) };
}

export function summariseText(categories: string[], counts: number[]): TextSummary {
  return {
    datatype: "string",
    count: total(counts),
    distinct: categories.length,
    ...(categories.length > LIMITS.categories
      ? { categories: null, total_counts: null, reason: "too-many" }
      : { categories, total_counts: counts }),
  };
}

export interface DescribeResult {
  variables: ({ name: string; total_count: number; count_na: number } & (NumericSummary | TextSummary))[];
}
