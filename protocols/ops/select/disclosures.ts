import { type Disclosure, type Job, partyNames } from "@fedprep/core";
import type { StepInfo } from "../../engine/step-plan.ts";
import { categoryDisclosure } from "../../primitives/binning/binning.ts";
import { pooledRankDisclosures } from "../../primitives/correlation/across-parties.ts";
import { covarianceDisclosure } from "../../primitives/correlation/matrix.ts";
import { classSizeDisclosure } from "../../primitives/label-counts/label-counts.ts";
import { eliminationDisclosures, toJudge } from "../../primitives/selection/elimination.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { type SelectOptions, measuresIn, usesPearson } from "./options.ts";
import { screeningDisclosures } from "./screening.ts";

export function disclosures(job: Job, chosen: SelectOptions, step: StepInfo): Disclosure[] {
  const measures = measuresIn(chosen, step);
  const [r, kruskal] = [measures.includes("r"), measures.includes("kruskal")];
  const [pearson, spearman, crossing] = [
    usesPearson(chosen),
    chosen.max_spearman !== undefined,
    chosen.max_association !== undefined,
  ];
  const everyone = partyNames(job);
  const cases: [boolean, ...Disclosure[]][] =
    job.partition === "horizontal"
      ? [
          [r || kruskal, classSizeDisclosure(job)],
          [spearman || kruskal, ...pooledRankDisclosures(job)],
          [
            pearson || spearman || r || kruskal,
            covarianceDisclosure(
              job,
              `columns${spearman || kruskal ? " or their ranks" : ""}${r || kruskal ? " and the label" : ""}`,
            ),
          ],
          [
            crossing,
            categoryDisclosure(job),
            pooledDisclosure(
              job,
              "cross-counts",
              "the rows that every two categories or bins share, however few",
            ),
          ],
        ]
      : [
          [
            pearson || spearman || crossing,
            {
              id: "widths",
              from: everyone,
              to: everyone,
              what: `which of its columns that are left are numeric${crossing ? ", and how many categories or bins each has" : ""}`,
            },
          ],
          [
            r || kruskal,
            toJudge(
              job,
              "label-correlations",
              "the correlation of each of those, or of its ranks, with the label",
            ),
          ],
          [
            pearson || spearman,
            toJudge(
              job,
              "correlations",
              "the correlation of each column that is left, or of its ranks, with every other; each is one linear equation in its values",
            ),
          ],
          [
            crossing,
            toJudge(
              job,
              "cross-counts",
              "the rows that every two categories or bins share, without their names; a rare one of the learner's shows where its rows lie",
            ),
          ],
        ];
  return [
    ...screeningDisclosures(job, chosen),
    ...eliminationDisclosures(job),
    ...cases.flatMap(([applies, ...declared]) => (applies ? declared : [])),
  ];
}
