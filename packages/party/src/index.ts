import type * as worker from "./cluster/worker.ts";

export { type Aggregate, type AggregateOptions, aggregate } from "./aggregation/aggregate.ts";
export type { ConsolePlace } from "./console/console.ts";
export { consoleUsers, setConsoleUser } from "./console/users.ts";
export { verifyChain } from "./home/audit.ts";
export type { Dataset, PartyConfig } from "./home/config.ts";
export { initParty, joinCoordinator, rotateKey } from "./home/enrolment.ts";
export { PartyHome, readIdentity } from "./home/home.ts";
export type { JobState, StoredJob } from "./home/records.ts";
export { type NewDataset, addDataset, distrustPeer, removeDataset, trustPeer } from "./home/settings.ts";
export { type Ending, OpenGate } from "./node/gate.ts";
export type { Binding } from "./node/job-run.ts";
export { PartyNode } from "./node/party-node.ts";
export { ResultFolder } from "./node/result-folder.ts";
export { approveJob, findJob, rejectJob } from "./policy/decisions.ts";
export { findConfigProblems, readFeatures } from "./policy/inspection.ts";
export { offeredFeatures } from "./policy/limits.ts";
export { describeSpending, planOf, readyToApprove, termsOf } from "./policy/terms.ts";
export { startParty } from "./service.ts";

/** Loads the cluster worker's module on demand, since few parties have a cluster. */
export const loadWorker = (): Promise<typeof worker> => import("./cluster/worker.ts");
