export type { Binding } from "./job-run.ts";
export { type PartyEvent, PartyNode } from "./party-node.ts";
export { ResultFolder } from "./result-folder.ts";
