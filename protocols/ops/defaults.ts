/**
 * What a job's `version` means: the default of each option listed here. No protocol or check looks at the
 * version itself. Once a version is released its values never change, so a better default goes into the next one.
 */
import type { VersionedDefault } from "../engine/catalogue.ts";

export const VERSIONED_DEFAULTS: readonly VersionedDefault[] = [
  {
    op: "regress",
    option: "protocol",
    appliesTo: (job) => job.partition === "vertical",
    values: { 1: () => "he", 2: () => "he" },
  },
];
