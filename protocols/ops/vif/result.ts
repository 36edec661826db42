/** With `lower_bound`, the true VIF may be larger. */
export type Inflation = { vif: number; lower_bound?: true } | { vif: null; reason: "constant" | "collinear" };

export interface VifResult {
  variables: ({ name: string } & Inflation)[];
}
