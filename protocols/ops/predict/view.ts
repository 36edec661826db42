import { counted } from "@fedprep/core";
import type { View } from "../../engine/view.ts";
import { paragraph } from "../../primitives/views/blocks.ts";
import type { PredictResult } from "./result.ts";

export function present({ rows, file }: PredictResult): View {
  const title = "Scores";
  if (!file) return { title, blocks: [] };
  return {
    title,
    headline: `${counted(rows, "row")} scored in ${file}`,
    blocks: [paragraph([{ code: file }, ` has the scores of ${counted(rows, "row")}.`])],
  };
}
