/** Scores the working table with the model of an earlier job. README.md has who learns what. */
import { message } from "@fedprep/channel";
import {
  type Disclosure,
  FedprepError,
  type Job,
  type NumericColumn,
  STEP_KEYS,
  Transform,
  findName,
  listed,
  partyNames,
  plainName,
  quoted,
  readFeatures,
  sigmoid,
  storedModel,
  strayWarning,
  strictObject,
} from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Op } from "../../engine/op.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { scoreRows, scoresDisclosure } from "../../primitives/models/model.ts";
import type { PredictResult } from "./result.ts";
import { present } from "./view.ts";

const MODEL = message("predict/model", z.object({ id: z.string().max(100), step: z.string().max(100) }));

const options = strictObject(
  {
    model: z
      .uuid("expected the id of a finished job")
      .toLowerCase()
      .optional()
      .describe(
        "In a deployment, the id of the finished job. Each party reads `pipeline.json` from its own results of it. `simulate` takes `--pipeline PARTY=FILE` instead.",
      ),
    to: plainName
      .optional()
      .describe(
        "Vertical: the one party that gets the scores. In a horizontal job each party scores its own rows.",
      ),
  },
  STEP_KEYS,
);

type PredictOptions = z.output<typeof options>;

function disclosures(job: Job, { to }: PredictOptions): Disclosure[] {
  if (job.partition === "horizontal") return [];
  const [everyone, scores] = [partyNames(job), scoresDisclosure(job, to!)];
  return [
    { id: "model-id", from: everyone, to: everyone, what: "which job and step fitted its model" },
    {
      ...scores,
      what: `${scores.what}; the part of the party that had the label is made of its weights and WOEs, which tell of that label`,
    },
  ];
}

export const predict: Op<typeof options, PredictResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples: [{ vertical: { to: "bank" } }],

  plan(job, chosen, { earlier }) {
    const clash = earlier.find(({ writes }) => writes.rows === undefined);
    if (clash)
      refuseStep(
        `comes after ${clash.name}`,
        "It applies the stored rules itself, so only steps that choose rows, such as align or split, may come first.",
      );
    const parties = partyNames(job);
    if (job.partition === "horizontal" && chosen.to !== undefined)
      refuseStep(
        "has the option to, which applies only to vertical jobs",
        "Remove it. Each party scores its own rows.",
      );
    if (job.partition === "vertical" && !parties.includes(chosen.to ?? ""))
      refuseStep("needs to say who gets the scores", `Set to: ${parties.join(" or ")}.`);
    return {
      reads: { storedModel: { job: chosen.model }, alignedRows: true },
      writes: {},
      privacy: { disclosures: disclosures(job, chosen) },
    };
  },

  async run(context, { to }) {
    const { job } = context;
    const { all: parties } = context.parties;
    const { table } = context.data;
    const { step, model, flow, scorecard } = storedModel(context.history.stored!);
    const refuse = (fault: string): never => {
      throw new FedprepError("bad-pipeline", fault, {
        hint: "Give every party of the model its own pipeline from the one job.",
      });
    };
    const vertical = job.partition === "vertical";
    if (vertical ? model.parties.toSorted().join() !== parties.toSorted().join() : model.parties.length > 1)
      refuse(`the model takes a vertical job of ${listed(model.parties)}`);
    if (vertical && context.history.stored!.party !== context.parties.me)
      refuse(`the pipeline is that of ${quoted(context.history.stored!.party)}`);
    const theirs = vertical ? await announce(context, "model-id", MODEL, { id: model.id, step }) : [];
    if (theirs.some((other) => other.id !== model.id || other.step !== step))
      refuse("the parties' models are not from one fit");

    if (model.exposure && to !== context.parties.me) {
      context.safeguards?.checkClassRows(model.exposure.least_class_rows);
      context.safeguards?.chargeLabels(model.exposure);
      context.channel.countLabelFigures(to!, model.exposure.figures);
    }

    const names = table.columns.map(({ name }) => name);
    const inputs = await readFeatures(
      flow.inputs.map(({ column }) => table.columns[names.indexOf(findName(column, names)!)]),
    );
    const transform = new Transform(flow);
    const made = await transform.runPausing(inputs, () => context.node.pause());
    for (const each of transform.strays)
      context.node.warn(strayWarning({ ...each, first: table.sourceRows[each.first] }));
    const madeNames = made.map(({ name }) => name);
    const columns = [...made, ...table.columns.filter(({ name }) => findName(name, madeNames) === undefined)];
    const scores = await scoreRows(context, model, columns, to ?? context.parties.me);
    const rows = table.sourceRows.length;
    if (scores === undefined) return { result: { rows, file: null } };

    const output = (name: string, values: Float64Array): NumericColumn => ({ type: "numeric", name, values });
    const written = [output("prediction", model.family === "logistic" ? scores.map(sigmoid) : scores)];
    if (scorecard) {
      const { factor, offset, min_score, max_score, positive_is } = scorecard;
      const slope = positive_is === "bad" ? -factor : factor;
      written.push(
        output(
          "score",
          scores.map((score) => Math.min(max_score, Math.max(min_score, offset + slope * score))),
        ),
      );
    }
    return { result: { rows, file: "scores.csv" }, scores: written };
  },
};
