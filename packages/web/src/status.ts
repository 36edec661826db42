import type { ErrorCode } from "@fedprep/core";

/** The HTTP status of each error code. A code not listed gets 400 if it is a refusal, and 500 otherwise. */
export const STATUS: Partial<Record<ErrorCode, number>> = {
  "not-logged-in": 401,
  denied: 403,
  revoked: 403,
  "not-found": 404,
  "over-limit": 413,
  "too-many": 429,
  "connection-lost": 503,
  "cannot-write": 507,
  "bad-config": 500,
};
