import type { HelperLine } from "./helper/line.ts";
import type { Channel } from "./transfer.ts";
import type { Workers } from "./workers.ts";

/** All that a device knows of the job around it. */
export interface Runtime extends Channel {
  me: string;
  /** All the job's parties, including this one, in the job's order. */
  parties: readonly string[];
  /** Throws unless the step declared this disclosure to these parties. Call it before sending. */
  open(disclosure: string, learners: readonly string[]): void;
  workers: Workers;
  /** Present if the job accepts the coordinator as its helper. */
  helper?: HelperLine;
}

/** Receives the fraction of a long computation that is done, from 0 to 1. */
export type Progress = (fraction: number) => void;

export const peersOf = ({ me, parties }: Runtime): string[] => parties.filter((party) => party !== me);
