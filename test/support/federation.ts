import { cellAt, idKey, rowRange, textColumn, usesHelper } from "@fedprep/core";
import { planJob, runSteps } from "@fedprep/protocols";
import { atEveryParty, createMesh, inlineWorkers } from "./mesh.ts";

function tableOf(columns, { id, label }) {
  const rows = Object.values(columns)[0].length;
  const text = (name) =>
    textColumn(
      name,
      columns[name].map((cell) => (cell === null ? null : String(cell))),
    );
  const column = (name) =>
    columns[name].some((cell) => typeof cell === "string")
      ? text(name)
      : { type: "numeric", name, values: Float64Array.from(columns[name], (cell) => cell ?? NaN) };
  return {
    sourceRows: rowRange(rows),
    ids: id && Array.from({ length: rows }, (_, row) => idKey(id.map((name) => columns[name][row]))),
    label: label && text(label),
    columns: Object.keys(columns)
      .filter((name) => name !== label && !id?.includes(name))
      .map(column),
  };
}

/**
 * Runs steps in this process with the real cryptography. `data` is each party's columns, with null
 * for missing. Columns called `id` and `y` are its id and label. `samples` are by party, then by name.
 */
export async function federate(
  partition,
  data,
  steps,
  {
    version = 1,
    specs = {},
    samples = {},
    stored = {},
    groups,
    bounds,
    coordinator = "untrusted",
    safeguards,
    alter = (plan) => plan,
  } = {},
) {
  const parties = Object.fromEntries(
    Object.entries(data).map(([party, columns]) => [
      party,
      { id: columns.id && "id", label: columns.y && "y", ...specs[party] },
    ]),
  );
  const plan = alter(planJob({ version, partition, coordinator, parties, groups, bounds, steps }));
  const mesh = createMesh(Object.keys(data), { helper: usesHelper(plan.job) });
  const warnings = [];
  const onEvent = (event) => event.type === "warning" && warnings.push(event.message);
  const outcomes = await atEveryParty(mesh, (session, helper) => {
    const table = tableOf(data[session.me], plan.job.parties[session.me]);
    return runSteps(
      plan,
      { runId: "run", session, helper, safeguards, workers: inlineWorkers(), onEvent },
      {
        table,
        stored: stored[session.me],
        featureNames: table.columns.map(({ name }) => name),
        sampleReaders: new Map(
          Object.entries(samples[session.me] ?? {}).map(([name, columns]) => [
            name,
            async (_, keyed) => tableOf(columns, keyed ? plan.job.parties[session.me] : {}),
          ]),
        ),
      },
    );
  });
  const resultOf = (party, step) =>
    outcomes[party].results.findLast(({ name }) => name === (step ?? name)).result;
  return { plan, outcomes, resultOf, received: mesh.received, warnings };
}

/** Deals rows out to parties: row i goes to `names[ownerOf(i)]`. */
export function splitRows(columns, names, ownerOf) {
  const share = (owner) =>
    Object.entries(columns).map(([name, cells]) => [name, cells.filter((_, row) => ownerOf(row) === owner)]);
  return Object.fromEntries(names.map((name, owner) => [name, Object.fromEntries(share(owner))]));
}

/** The working table after the steps at one party, with null for missing, and the last step's result. */
export async function reshaped(columns, ...steps) {
  const { outcomes, resultOf, warnings } = await federate("horizontal", { only: columns }, steps);
  return { table: cellsIn(outcomes.only.table), result: resultOf("only"), warnings };
}

export const cellsIn = ({ columns, sourceRows }) =>
  Object.fromEntries(
    columns.map((column) => [column.name, Array.from(sourceRows, (_, row) => cellAt(column, row))]),
  );

/** Everything that a party received, as text, with bytes read as UTF-8. */
export const transcript = (messages) =>
  JSON.stringify(messages, (_, value) =>
    value instanceof Uint8Array
      ? Buffer.from(value).toString()
      : value?.type === "Buffer"
        ? Buffer.from(value.data).toString()
        : value,
  );

/** Runs a horizontal job, and gives every secure sum's totals: all that its parties learn. Pass `sums` to keep those of a job that fails. */
export async function sumsOpened(data, steps, sums = []) {
  const spying = (step) => ({
    ...step,
    op: {
      ...step.op,
      run(context, options) {
        const spy = (name) => async (disclosure, values) => {
          const totals = await context.devices[name](disclosure, values);
          if (context.parties.me === context.parties.all[0]) sums.push({ disclosure, totals });
          return totals;
        };
        return step.op.run(
          {
            ...context,
            devices: { ...context.devices, sumCounts: spy("sumCounts"), sumReals: spy("sumReals") },
          },
          options,
        );
      },
    },
  });
  return {
    ...(await federate("horizontal", data, steps, {
      alter: (plan) => ({ ...plan, steps: plan.steps.map(spying) }),
    })),
    sums,
  };
}
