import type { Example } from "../../engine/op.ts";
import type { options } from "./options.ts";

export const examples: Example<typeof options>[] = [
  { method: "standard", columns: ["change", "visits", "steady"] },
  { method: "minmax", columns: ["change", "visits", "steady"] },
  { method: "robust", columns: ["change", "visits", "steady"] },
  { method: "arcsinh", columns: ["change", "visits", "steady"] },
  { method: "yeo-johnson", columns: ["change", "visits", "steady"] },
  { method: "log", columns: ["amount"] },
  { method: "power", columns: ["amount"] },
  { method: "box-cox", columns: ["amount"] },
  { method: "arcsin-sqrt", columns: ["share"] },
];
