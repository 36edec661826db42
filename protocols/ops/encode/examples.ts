import type { Example } from "../../engine/op.ts";
import type { options } from "./options.ts";

export const examples: Example<typeof options>[] = [
  { method: "onehot", columns: ["home", "flag"] },
  { method: "ordinal", columns: ["home", "flag"] },
  { method: "binary", columns: ["home", "flag"] },
  { method: "count", columns: ["home", "flag"] },
  { method: "rare", columns: ["home", "flag"] },
  { method: "target", columns: ["home", "flag"] },
  { method: "leave-one-out", columns: ["home", "flag"] },
  { method: "catboost", columns: ["home", "flag"] },
  { method: "ordinal", categories: { home: ["rent", "own"] } },
];
