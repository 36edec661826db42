/** One party's results as one page. It is made from those results alone, so it holds nothing that the party may not know. */
import {
  type Job,
  type Revealed,
  coordinatorLearns,
  listed,
  partyNames,
  showGuarantee,
  showOptions,
} from "@fedprep/core";
import { type StepResult, presentStep } from "@fedprep/protocols";
import { type Content, Html, STYLE, badge, html, table, time } from "@fedprep/web";
import { renderBlocks } from "./blocks.ts";

export interface ReportInput {
  job: Job;
  party: string;
  finishedAt: number;
  steps: readonly StepResult[];
  records: readonly { step: string; revealed: Revealed[] }[];
  /** By learner. */
  labelFigures: ReadonlyMap<string, number>;
  warnings: readonly { step: string; message: string }[];
}

const REPORT_STYLE = `
figure { margin: 8px 0; }
figcaption { color: var(--faint); font-size: 13px; font-weight: 600; padding: 5px 0; }
svg { max-width: 100%; height: auto; }
.beside { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 400px), 1fr)); gap: 0 32px; }
.beside > div { min-width: 0; }
.tiles { display: grid; grid-template-columns: repeat(auto-fill, minmax(220px, 1fr)); gap: 0 32px; }
.point { margin-left: 16px; }
div.point { display: list-item; }
.point summary { list-style-position: outside; }
.card { break-inside: avoid; }
.headline { display: flex; flex-wrap: wrap; gap: 8px 36px; margin: 12px 0; color: var(--faint); }
.headline strong { font-size: 24px; color: var(--ink); }
@page { margin: 14mm; }
@media print {
  .beside { grid-template-columns: 1fr 1fr; }
  h2 + p, .headline { break-after: avoid; }
}
`;

/** A declaration's first clause says what is learnt, and the others what may follow from it. */
function learnt({ what, dp }: Revealed): Content {
  const [first, ...rest] = what.split("; ");
  const main = [
    first,
    dp && [" ", badge(showGuarantee(dp), "good")],
    what.includes("with only two parties") && [" ", badge("no third party hides this", "doubt")],
  ];
  return rest.length === 0
    ? html`<div class="point">${main}</div>`
    : html`<details class="point"><summary>${main}</summary><p>${rest.join("; ")}</p></details>`;
}

function revealed({ job, party, records, labelFigures }: ReportInput): Content {
  const rows = records.flatMap(({ step, revealed: all }) =>
    [...new Set(all.map(({ to }) => listed(to)))].map((learners) => [
      step,
      learners,
      all.filter(({ to }) => listed(to) === learners).map(learnt),
    ]),
  );
  const figures = [...labelFigures].flatMap(([learner, count]) =>
    count > 0 ? `${count} to ${learner}` : [],
  );
  return [
    rows.length === 0
      ? html`<p>Nothing went to any other party.</p>`
      : table(["step", "to", `what they learnt of ${party}`], rows),
    figures.length > 0 &&
      html`<p>That includes figures about your labels, such as WOEs: ${listed(figures)}.</p>`,
    html`<p class="faint">The coordinator learnt ${coordinatorLearns(job)}.</p>`,
  ];
}

type Section = [title: string, note: Content, body: Content];

function warningSections({ warnings }: ReportInput): Section[] {
  if (warnings.length === 0) return [];
  const rows = warnings.map(({ step, message }) => [step, message]);
  const body = renderBlocks([{ kind: "table", headings: ["step", "warning"], rows, rowNoun: "warning" }]);
  return [["Warnings", "", body]];
}

/** Steps whose views have the same title are told apart by their names. */
function stepSections({ steps, party }: ReportInput): Section[] {
  const views = steps.map((step) => presentStep(step, party));
  return steps.map(({ name, result: { dp, options = {} } }, at) => {
    const { title = name, blocks } = views[at];
    const isRepeated = views.some((view, other) => other !== at && view.title === title);
    const note = [
      !isRepeated && title !== name && html`<small>step ${name}</small> `,
      dp && badge(`with noise: ${showGuarantee(dp)}`, "busy"),
    ];
    const [body, inForce] = [renderBlocks(blocks), showOptions(options)];
    return [
      isRepeated ? `${title} (${name})` : title,
      note,
      [
        body.text === "" ? html`<p class="faint">This step has nothing to show for ${party}.</p>` : body,
        inForce !== "" && html`<p class="faint">The options in force were <code>${inForce}</code>.</p>`,
      ],
    ];
  });
}

export function renderReport(input: ReportInput): string {
  const { job, party, finishedAt } = input;
  const sections: Section[] = [
    ["What you revealed, and to whom", "", revealed(input)],
    ...warningSections(input),
    ...stepSections(input),
  ];
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="content-security-policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${job.name} · report for ${party}</title>
        <link rel="icon" href="data:," />
        ${new Html(`<style>${STYLE}${REPORT_STYLE}</style>`)}
      </head>
      <body>
        <main>
          <h1>${job.name}</h1>
          <p class="faint">The report for <strong>${party}</strong> of a ${job.partition} job of ${listed(partyNames(job), Infinity)}, finished ${time(finishedAt)}. It holds bins and category names, so guard it as you would the data.</p>
          <nav>${sections.map(([title], at) => html`<a href="#part-${at}">${title}</a>`)}</nav>
          ${sections.map(([title, note, body], at) => html`<section id="part-${at}"><h2>${title} ${note}</h2>${body}</section>`)}
        </main>
      </body>
    </html>`.text;
}
