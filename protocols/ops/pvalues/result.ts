export type Test =
  | { std_err: number; statistic: number; p_value: number }
  | { std_err: number | null; statistic: null; p_value: null; reason: "constant" | "singular" | "exact-fit" };

export interface PvaluesResult {
  test: "z" | "t";
  degrees_of_freedom?: number;
  variables: ({ name: string; weight: number } & Test)[];
  /** In a horizontal job. */
  intercept?: { weight: number } & Test;
}
