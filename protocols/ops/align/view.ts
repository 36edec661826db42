import { counted } from "@fedprep/core";
import type { View } from "../../engine/view.ts";
import { paragraph } from "../../primitives/views/blocks.ts";
import type { AlignResult } from "./result.ts";

export function present({ rows }: AlignResult): View {
  return {
    title: "Common rows",
    headline: `${counted(rows, "row")} in common`,
    blocks: [paragraph(`All parties have ${counted(rows, "row")} in common.`)],
  };
}
