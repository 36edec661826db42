/** The public ranges and categories that a job gives for steps with `dp`. */
import { type Bounds, type Job, entryFor } from "@fedprep/core";

export const boundsFor = ({ bounds }: Job, name: string): Bounds | undefined =>
  bounds && entryFor(bounds, name);
