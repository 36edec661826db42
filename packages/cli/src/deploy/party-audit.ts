import { once } from "node:events";
import { open } from "node:fs/promises";
import { hexDigest } from "@fedprep/api";
import { FedprepError, counted, systemReason, validate } from "@fedprep/core";
import { PartyHome, verifyChain } from "@fedprep/party";
import type { Invocation } from "./invocation.ts";
import { printJson, printResult, wantsJson } from "../terminal/output.ts";

export async function show({ home }: Invocation): Promise<void> {
  if (wantsJson())
    return printJson(
      [...new PartyHome(home).records.auditLines()].map((line) => JSON.parse(line) as unknown),
    );
  const { stdout } = process;
  for (const line of new PartyHome(home).records.auditLines()) {
    try {
      if (!stdout.write(`${line}\n`)) await once(stdout, "drain");
    } catch (error) {
      if (systemReason(error) === "EPIPE") return;
      throw new FedprepError("cannot-write", `cannot write the audit log: ${systemReason(error)}`, {
        hint: "Make room.",
      });
    }
  }
}

/**
 * Reads an exported log's entries, ignoring the line endings, blank lines and byte-order mark that copying
 * may add.
 */
async function* exportedLines(path: string): AsyncGenerator<string> {
  let first = true;
  try {
    for await (const line of (await open(path)).readLines()) {
      if (line.trim() === "") continue;
      if (first && !line.trim().startsWith('{"seq":')) break;
      first = false;
      yield line.trim();
    }
  } catch (error) {
    throw new FedprepError("bad-file", `${path}: ${systemReason(error)}`, { hint: "Check the path." });
  }
  if (first)
    throw new FedprepError("bad-file", `${path} does not start as an audit log does`, {
      hint: "Give it the output of party audit show, as UTF-8.",
    });
}

export async function verify(
  { home }: Invocation,
  file: string | undefined,
  noted: string | undefined,
): Promise<void> {
  const heads = noted === undefined ? [] : [validate(hexDigest, noted, "bad-call", "--head")];
  const ownLog = (): ReturnType<typeof verifyChain> => {
    const { records } = new PartyHome(home);
    return verifyChain(records.auditLines(), {
      entries: records.auditLength(),
      heads: [...heads, records.auditHead()],
    });
  };
  const { entries, head } = await (file === undefined
    ? ownLog()
    : verifyChain(exportedLines(file), { heads }));
  printResult({ entries, head }, head);
  console.error(`The chain of ${counted(entries, "entry", "entries")} is whole, and that is its head.`);
  console.error("Keep the head elsewhere: with --head it shows a log that has been rewritten or cut short.");
}
