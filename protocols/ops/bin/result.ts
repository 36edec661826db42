export interface BinVariable {
  name: string;
  split_points: number[];
  total_counts: number[];
  else_counts: number;
  /** With `special`, in its order. */
  special_counts?: number[];
}

export interface BinResult {
  variables: BinVariable[];
}
