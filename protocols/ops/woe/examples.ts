import type { Example } from "../../engine/op.ts";
import type { options } from "./options.ts";

export const examples: Example<typeof options>[] = [
  { method: "quantile", bins: 4, columns: ["amount", "home", "flag"] },
  { method: "uniform", bins: 4, columns: ["amount", "home", "flag"] },
  { method: "geometric", bins: 4, columns: ["amount", "home", "flag"] },
  { method: "kmeans", bins: 4, columns: ["amount", "home", "flag"] },
  { method: "custom", split_points: { amount: [10, 100] } },
  { method: "chimerge", init_bins: 8, columns: ["amount", "change"] },
  { method: "monotonic", columns: ["amount", "visits", "home"] },
  { method: "tree", columns: ["amount", "visits", "home"] },
  {
    method: "carve",
    sample: "test",
    missing: "grouped",
    columns: ["amount", "visits", "home", "flag", "change"],
    orders: { home: ["rent", "own", "Own"] },
    split_points: { change: [0] },
    after: [{ op: "split" }],
  },
];
