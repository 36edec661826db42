/** The commands that edit party.yaml. */
import { resolve } from "node:path";
import { hexDigest, showDigest } from "@fedprep/api";
import {
  FedprepError,
  type ReadOptions,
  datasetName,
  findName,
  plainName,
  quoted,
  suggest,
  validate,
} from "@fedprep/core";
import { setEntry } from "@fedprep/host";
import { readColumnNames } from "@fedprep/table";
import { datasetSchema } from "./config.ts";
import { account } from "./enrolment.ts";
import { type PartyHome, readIdentity } from "./home.ts";

function refuse(message: string, hint: string): never {
  throw new FedprepError("bad-call", message, { hint });
}

function requireEntry(entries: ReadonlyMap<string, unknown>, kind: string, name: string): void {
  if (entries.has(name)) return;
  throw new FedprepError("not-found", `there is no ${kind} ${quoted(name)}`, {
    hint: entries.size > 0 ? suggest(name, [...entries.keys()]) : undefined,
  });
}

export async function trustPeer(
  home: PartyHome,
  peer: string,
  written: string,
  replace: boolean,
): Promise<void> {
  validate(plainName, peer, "bad-call", "the peer's name");
  const fingerprint = validate(hexDigest, written, "bad-call", "the fingerprint");
  await home.config.edit((document, { name, peers }) => {
    if (peer === name || fingerprint === readIdentity(home.keyPath).fingerprint)
      refuse("that is this party's own name or fingerprint", "Give the other party's.");
    const sameKey = [...peers].find(([other, pinned]) => other !== peer && pinned === fingerprint);
    if (sameKey)
      refuse(
        `that fingerprint is pinned for ${sameKey[0]}`,
        `Each party has its own key. If that name was a mistake, run: fedprep party distrust ${sameKey[0]}`,
      );
    if (!replace && (peers.get(peer) ?? fingerprint) !== fingerprint)
      refuse(
        `another key is pinned for ${peer}`,
        `If ${peer} has told you of the change by a route that avoids the coordinator, add --replace.`,
      );
    setEntry(document, "peers", peer, showDigest(fingerprint));
  });
  home.records.log("peer-trusted", { peer, fingerprint, by: account() });
}

export async function distrustPeer(home: PartyHome, peer: string): Promise<void> {
  await home.config.edit((document, { peers }) => {
    requireEntry(peers, "peer", peer);
    document.deleteIn(["peers", peer]);
  });
  home.records.log("peer-distrusted", { peer, by: account() });
}

export interface NewDataset {
  id?: string[];
  label?: string;
  columns?: string[];
  read?: ReadOptions;
}

export async function addDataset(
  home: PartyHome,
  name: string,
  file: string,
  roles: NewDataset,
): Promise<void> {
  validate(datasetName, name, "bad-call", "the dataset's name");
  home.config.read();
  const { id, label, columns, read } = roles;
  const entry = { path: resolve(file), read, id: id?.length === 1 ? id[0] : id, label, columns };
  validate(datasetSchema, entry, "bad-call", "the dataset");
  const { names } = await readColumnNames({ name: file, read });
  const unknown = [id ?? [], label ?? [], columns ?? []].flat().find((column) => !findName(column, names));
  if (unknown !== undefined)
    throw new FedprepError("bad-column", `${file} has no column ${quoted(unknown)}`, {
      hint: unknown.includes(",") ? "Put spaces between names, not commas." : suggest(unknown, names),
    });
  if (label !== undefined && id?.includes(label))
    refuse(`${quoted(label)} cannot be both id and label`, "Name two different columns.");
  await home.config.edit((document, { datasets }) => {
    if (datasets.has(name))
      refuse(`there is a dataset ${name} already`, "Edit it in party.yaml, or remove it first.");
    setEntry(document, "datasets", name, entry);
  });
  home.records.log("dataset-added", { dataset: name, ...entry, by: account() });
}

/** Removes a dataset from party.yaml. The label figures released under its name stay on record. */
export async function removeDataset(home: PartyHome, name: string): Promise<void> {
  await home.config.edit((document, { datasets }) => {
    requireEntry(datasets, "dataset", name);
    document.deleteIn(["datasets", name]);
  });
  home.records.log("dataset-removed", { dataset: name, by: account() });
}
