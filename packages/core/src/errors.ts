/**
 * Every error code. Other parties and the coordinator are told only the `summary`, so it must hold nothing
 * about anyone's data. A `refused` error is the fault of the call, the job, the data or a policy.
 */
export const ERROR_CODES = {
  "bad-call": { refused: true, summary: "the call is wrong" },
  "bad-job": { refused: true, summary: "the job is not valid" },
  "bad-pipeline": { refused: true, summary: "the pipeline is not valid" },
  "bad-file": { refused: true, summary: "a data file cannot be read" },
  "bad-column": { refused: true, summary: "a column is missing or cannot be used" },
  "bad-label": { refused: true, summary: "the label cannot be used" },
  "duplicate-id": { refused: true, summary: "there are duplicate ids" },
  "rows-differ": { refused: true, summary: "the parties' rows are not in one order" },
  "no-rows": { refused: true, summary: "there are no rows to work on" },
  collinear: { refused: true, summary: "the model's columns are collinear" },
  diverged: { refused: true, summary: "the fit diverged" },
  "small-batch": { refused: true, summary: "a gradient would be over too few rows" },
  "over-limit": { refused: true, summary: "the data is past a size limit" },
  "cannot-write": { refused: true, summary: "the results cannot be written" },
  "untrusted-peer": { refused: true, summary: "a peer's key is not pinned there, or has changed" },
  "job-mismatch": { refused: true, summary: "the parties disagree on the job or protocol version" },
  "bad-config": { refused: true, summary: "a configuration, key or database file cannot be used" },
  "bad-invitation": { refused: true, summary: "the invitation is damaged, used or expired" },
  "untrusted-coordinator": { refused: true, summary: "the coordinator's certificate cannot be trusted" },
  "not-logged-in": { refused: true, summary: "the credentials are missing, wrong or expired" },
  denied: { refused: true, summary: "the role or permissions do not allow it" },
  "not-found": { refused: true, summary: "there is no such thing" },
  "too-many": { refused: true, summary: "there are too many requests or open jobs" },
  revoked: { refused: true, summary: "its membership was revoked" },
  "no-dataset": { refused: true, summary: "it has no dataset of the name that the job gives" },
  "policy-peer": { refused: true, summary: "its policy does not allow one of the other parties" },
  "policy-op": { refused: true, summary: "its policy does not allow one of the ops" },
  "policy-column": {
    refused: true,
    summary: "the job uses a column in a way that its policy does not allow",
  },
  "policy-trust": { refused: true, summary: "its policy does not allow this trust in the coordinator" },
  "policy-sums": { refused: true, summary: "its policy does not allow sums over only two parties" },
  "policy-guard": {
    refused: true,
    summary: "its policy needs a higher min_class_rows, or larger starting bins",
  },
  "policy-rows": { refused: true, summary: "its policy needs more rows" },
  "policy-labels": { refused: true, summary: "the job would pass its cap on label figures" },
  "policy-dp": { refused: true, summary: "its policy requires differential privacy" },
  "policy-budget": { refused: true, summary: "the job would pass its privacy budget" },
  rejected: { refused: true, summary: "it rejected the job" },
  "not-approved": { refused: true, summary: "the job was not approved in this form, or has already run" },
  expired: { refused: true, summary: "the job waited too long for approval" },
  "audit-broken": { refused: false, summary: "the audit log has been altered" },
  stopped: { refused: false, summary: "it was stopped while the job ran" },
  tampered: { refused: false, summary: "a frame was altered, replayed or reordered" },
  "bad-message": { refused: false, summary: "a message broke the protocol" },
  "connection-lost": { refused: false, summary: "a connection was lost" },
  undeclared: { refused: false, summary: "a step tried to open a value it had not declared" },
  cancelled: { refused: false, summary: "the job was cancelled" },
  internal: { refused: false, summary: "an internal error occurred" },
} as const;

export type ErrorCode = keyof typeof ERROR_CODES;

/** The coordinator's name when it acts as a job's helper. It contains a space, so no party can have it. */
export const HELPER = "the coordinator";

export interface ErrorDetails {
  /** What the user can do to fix the error. */
  hint?: string;
  /** The party at which the error arose. */
  party?: string;
  step?: string;
  /** True when the error arose at another party, and is only being reported here. */
  relayed?: boolean;
  cause?: unknown;
}

/** Messages name files, columns and row numbers, never a cell's value or an id. */
export class FedprepError extends Error {
  override readonly name = "FedprepError";
  readonly code: ErrorCode;
  readonly hint: string | undefined;
  readonly party: string | undefined;
  readonly step: string | undefined;
  readonly relayed: boolean;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.hint = details.hint;
    this.party = details.party === HELPER ? undefined : details.party;
    this.step = details.step;
    this.relayed = details.relayed ?? false;
  }

  /** The call, the job, the data or a policy is at fault, and trying again unchanged will not help. */
  get refused(): boolean {
    return ERROR_CODES[this.code].refused;
  }
}

/**
 * Converts anything thrown to a `FedprepError`, and records its party and step unless it already has them.
 */
export function locateError(error: unknown, party?: string, step?: string): FedprepError {
  if (!(error instanceof FedprepError)) {
    const message = error instanceof Error ? error.message : String(error);
    return new FedprepError("internal", `internal error: ${message}`, { party, step, cause: error });
  }
  if (error.party !== undefined || error.relayed) return error;
  const { hint, cause } = error;
  return new FedprepError(error.code, error.message, {
    hint,
    cause,
    party,
    step: error.step ?? step,
  });
}

const SYSTEM_REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EEXIST: "a file is in the way",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is past the system's size limit",
  EROFS: "the file system is read-only",
};

/** Why a file operation failed, in words. */
export function systemReason(error: unknown): string {
  const code = error instanceof Error && "code" in error ? String(error.code) : "unknown error";
  return SYSTEM_REASONS[code] ?? code;
}
