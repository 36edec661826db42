import { counted } from "@fedprep/core";
import type { View } from "../../engine/view.ts";
import { badge, beside, longTable, paragraph } from "../../primitives/views/blocks.ts";
import { fitHeadline } from "../../primitives/views/fit.ts";
import { brief, digits } from "../../primitives/views/numbers.ts";
import type { RegressResult } from "./result.ts";

export function present(result: RegressResult): View {
  const { family, protocol, intercept, variables, warning } = result;
  const epochs = counted(result.epochs, "epoch");
  const weights = [
    ...(intercept === undefined ? [] : [["(intercept)", digits(intercept), ""]]),
    ...variables.map(({ name, weight, reason = "" }) => [name, digits(weight), reason]),
  ];
  return {
    title: "Model",
    headline: fitHeadline(result),
    ranking: {
      caption: `after ${epochs}, the largest weights`,
      entries: variables.map(({ name, weight }) => ({
        column: name,
        figure: brief(weight),
        rank: Math.abs(weight),
      })),
    },
    blocks: [
      paragraph([
        `A ${family} model, fitted in ${epochs} by the protocol `,
        { code: protocol },
        ". ",
        warning ? badge(warning, "bad") : "",
      ]),
      beside(longTable(["column", "weight", ""], weights)),
    ],
  };
}
