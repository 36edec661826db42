/** party.yaml. docs/policy.md describes it. */
import { coordinatorUrl, hexDigest } from "@fedprep/api";
import { MOST_SLOTS } from "@fedprep/channel";
import {
  columnList,
  columnName,
  datasetName,
  idColumns,
  mapOf,
  memoryLimit,
  plainName,
  postgresSchema,
  readOptionsSchema,
  strictObject,
  trustMode,
} from "@fedprep/core";
import { redisServer } from "@fedprep/host";
import { opName } from "@fedprep/protocols";
import { z } from "zod";

const path = z.string().min(1).max(4_096);

const limits = strictObject({
  peers: z.array(plainName).optional(),
  ops: z.array(opName).optional(),
  trust_modes: z.array(trustMode).optional(),
  two_party_sums: z.boolean("expected true or false").optional(),
  min_rows: z.int().min(0).optional(),
  min_class_rows: z.int().min(0).optional(),
  label_figures_per_row: z.number().min(0).optional(),
  label_figures_per_rare_row: z.number().min(0).optional(),
  min_colluding: z.int().min(1).optional(),
  require_dp: z.boolean("expected true or false").optional(),
  privacy_budget: strictObject({ epsilon: z.number().min(0), delta: z.number().min(0).max(1) }).optional(),
});

type WrittenLimits = z.output<typeof limits>;
/**
 * Limits with no default. If unset, any pinned peer and any op may be approved, and noise must withstand
 * collusion by all other parties.
 */
type Unset = "peers" | "ops" | "min_colluding";
export type Limits = Required<Omit<WrittenLimits, Unset>> & Pick<WrittenLimits, Unset>;

const DEFAULT_LIMITS: Limits = {
  trust_modes: ["untrusted"],
  two_party_sums: false,
  min_rows: 100,
  min_class_rows: 3,
  label_figures_per_row: 0.1,
  label_figures_per_rare_row: 1,
  require_dp: false,
  privacy_budget: { epsilon: 1, delta: 1e-5 },
};

export const datasetSchema = strictObject({
  path: path.optional(),
  postgres: postgresSchema.optional(),
  read: readOptionsSchema.optional(),
  id: idColumns.optional(),
  label: columnName.optional(),
  columns: columnList.optional(),
  limits: limits.nullish(),
}).refine(
  (dataset) => (dataset.path === undefined) !== (dataset.postgres === undefined),
  "expected path or postgres, and not both",
);

const ruleSchema = strictObject({
  peers: z.array(plainName),
  datasets: z.array(datasetName),
  ops: z.array(opName),
  columns: columnList.optional(),
  as_text: z.array(columnName).default([]),
  trust_modes: z.array(trustMode).default(["untrusted"]),
});

export type StandingRule = z.output<typeof ruleSchema>;
export type Dataset = Omit<z.output<typeof datasetSchema>, "limits"> & { limits: Limits };

export const configSchema = strictObject({
  version: z.literal(1, "this release reads a configuration that says version: 1"),
  name: plainName,
  coordinator: strictObject({ url: coordinatorUrl, pin: hexDigest.optional() }).nullish(),
  peers: mapOf(plainName, hexDigest).nullish(),
  datasets: mapOf(datasetName, datasetSchema).nullish(),
  results: path.default("results"),
  max_jobs: z.int().min(1).max(MOST_SLOTS).default(4),
  memory_limit: memoryLimit.optional(),
  cluster: strictObject({ redis: redisServer, shards: z.int().min(1).max(256).default(8) }).nullish(),
  limits: limits.nullish(),
  allow: z.array(ruleSchema).nullish(),
}).transform(({ peers, datasets, limits: general, allow, ...rest }) => ({
  ...rest,
  peers: new Map(Object.entries(peers ?? {})),
  datasets: new Map(
    Object.entries(datasets ?? {}).map(([name, dataset]): [string, Dataset] => [
      name,
      { ...dataset, limits: { ...DEFAULT_LIMITS, ...general, ...dataset.limits } },
    ]),
  ),
  limits: { ...DEFAULT_LIMITS, ...general },
  allow: allow ?? [],
}));

export type PartyConfig = z.output<typeof configSchema>;

export function firstConfig(name: string): string {
  return `# A running node follows changes here, except to coordinator, cluster and max_jobs. Check it with: fedprep party show
version: 1
name: ${JSON.stringify(name)}
coordinator: null
peers: {}
datasets: {}
results: results
max_jobs: 4

# A job that breaks a limit is refused, whoever approves it. A dataset may have limits of its own.
limits:
  trust_modes: [${DEFAULT_LIMITS.trust_modes.join()}] # helper trusts the coordinator to collude with no party
  two_party_sums: ${DEFAULT_LIMITS.two_party_sums} # a sum over two parties gives each the other's own figures
  min_rows: ${DEFAULT_LIMITS.min_rows} # after alignment too
  min_class_rows: ${DEFAULT_LIMITS.min_class_rows} # the least that a step may ask for
  label_figures_per_row: ${DEFAULT_LIMITS.label_figures_per_row} # such as WOEs, added up over all jobs on a dataset
  label_figures_per_rare_row: ${DEFAULT_LIMITS.label_figures_per_rare_row} # the same, per row of the rarer class
  require_dp: ${DEFAULT_LIMITS.require_dp} # true refuses every step without differential privacy
  privacy_budget: { epsilon: ${DEFAULT_LIMITS.privacy_budget.epsilon}, delta: ${DEFAULT_LIMITS.privacy_budget.delta} } # for steps with dp, over all jobs on a dataset

# A job within the limits waits for approval, unless one standing rule covers all of it:
# allow:
#   - peers: [telco]
#     datasets: [loans]
#     ops: [align, woe]
`;
}
