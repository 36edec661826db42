import { counted } from "@fedprep/core";
import type { View } from "../../engine/view.ts";
import { paragraph } from "../../primitives/views/blocks.ts";
import type { SplitResult } from "./result.ts";

export function present({ rows, sample, sample_rows }: SplitResult): View {
  const [kept, heldOut] = [counted(rows, "row"), counted(sample_rows, "row")];
  return {
    title: "Held-out rows",
    headline: `${kept} kept, and ${heldOut} held out as ${sample}`,
    blocks: [paragraph(`The table keeps ${kept}, and sample ${sample} has ${heldOut}.`)],
  };
}
