export type Test =
  | { std_err: number; statistic: number; p_value: number }
  | { std_err: number | null; statistic: null; p_value: null; reason: "constant" | "singular" | "exact-fit" };

export interface PvaluesResult {
  test: "z" | "t";
  degrees_of_freedom?: number;
  variables: ({ name: string; weight: number } & Test)[];
  /** The intercept is tested only in a horizontal job, or in a job of one party. */
  intercept?: { weight: number } & Test;
}
