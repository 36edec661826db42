/** `fedprep/apply`, which needs no native code and no Node API. It is kept working in every later release. */
export { type AppliedRecord, FedprepError, compile } from "@fedprep/core";
