import type { Example } from "../../engine/op.ts";
import type { options } from "./options.ts";

export const examples: Example<typeof options>[] = [
  { method: "quantile", bins: 4, columns: ["amount", "change", "visits", "steady"] },
  { method: "uniform", bins: 4, columns: ["amount", "change", "visits", "steady"] },
  { method: "geometric", bins: 4, columns: ["amount", "change", "visits", "steady"] },
  { method: "kmeans", bins: 4, columns: ["amount", "change", "visits", "steady"] },
  { method: "custom", split_points: { amount: [10, 100] } },
  { quantiles: [0.29, 0.9], special: [9999, 0], labels: "interval", columns: ["visits", "change"] },
  { method: "tree", bins: 4, init_bins: 20, columns: ["amount", "visits"] },
];
