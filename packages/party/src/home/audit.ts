/**
 * The audit log is lines of JSON, each holding the SHA-256 of the line before. An edit breaks the chain
 * unless every later line is rewritten too, which is detected by comparing with a head hash kept elsewhere.
 */
import { createHash } from "node:crypto";
import { FedprepError } from "@fedprep/core";

export type AuditEvent =
  | "created"
  | "joined"
  | "key-rotated"
  | "peer-trusted"
  | "peer-distrusted"
  | "dataset-added"
  | "dataset-removed"
  | "user-added"
  | "user-removed"
  | "logged-in"
  | "node-started"
  | "configured"
  | "offered"
  | "approved"
  | "rejected"
  | "refused"
  | "started"
  | "revealing"
  | "aggregating"
  | "labels-charged"
  | "privacy-charged"
  | "finished"
  | "failed";

export const FIRST_PREVIOUS = "0".repeat(64);

export const lineHash = (line: string): string => createHash("sha256").update(line).digest("hex");

function linkOf(line: string): { seq?: unknown; previous?: unknown } {
  try {
    return Object(JSON.parse(line)) as object;
  } catch {
    return {};
  }
}

/**
 * What a log is verified against: its minimum number of entries, and hashes of entries that it must contain.
 */
export interface Anchors {
  entries?: number;
  heads: string[];
}

export async function verifyChain(
  lines: Iterable<string> | AsyncIterable<string>,
  anchors: Anchors,
): Promise<{ entries: number; head: string }> {
  const broken = (fault: string): FedprepError =>
    new FedprepError("audit-broken", `the audit log ${fault}`, {
      hint: "Compare it with a backup or an earlier export.",
    });
  const unseen = new Set(anchors.heads);
  let [entries, head] = [0, FIRST_PREVIOUS];
  for await (const line of lines) {
    const { seq, previous } = linkOf(line);
    if (seq !== entries + 1) throw broken(`has lost or mangled entry ${entries + 1}`);
    if (previous !== head) throw broken(`was altered at entry ${Math.max(entries, 1)} or the next`);
    [entries, head] = [entries + 1, lineHash(line)];
    unseen.delete(head);
  }
  if (entries < (anchors.entries ?? 1)) throw broken(`is cut short after entry ${entries}`);
  if (unseen.size > 0)
    throw broken(`has no entry with the hash ${[...unseen][0]}, so it was altered or cut short`);
  return { entries, head };
}
