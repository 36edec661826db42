import { coordinatorUrl, showDigest } from "@fedprep/api";
import { FedprepError, counted, listed, quoted, userName, validate } from "@fedprep/core";
import { endpoint, isLoopback } from "@fedprep/host";
import {
  type ConsolePlace,
  type NewDataset,
  PartyHome,
  addDataset,
  consoleUsers,
  distrustPeer,
  initParty,
  joinCoordinator,
  loadWorker,
  readFeatures,
  removeDataset,
  rotateKey,
  setConsoleUser,
  startParty,
  trustPeer,
} from "@fedprep/party";
import { rowIndexWarning } from "@fedprep/table";
import { startWorkers } from "../workers.ts";
import type { Invocation } from "./invocation.ts";
import { readPassword } from "./login.ts";
import { serve } from "./serve.ts";
import { printResult, say } from "../terminal/output.ts";

/** Suggests the first setup step that is still missing. The steps may be done in any order. */
function sayNext({ home, command }: Invocation): void {
  const { coordinator, peers, datasets } = new PartyHome(home).config.read();
  const steps: [done: boolean, words: string[]][] = [
    [Boolean(coordinator), ["join", "INVITATION"]],
    [peers.size > 0, ["trust", "PEER", "FINGERPRINT"]],
    [datasets.size > 0, ["dataset", "add", "NAME", "FILE", "--id", "COLUMN"]],
    [false, ["start"]],
  ];
  const [, words] = steps.find(([done]) => !done)!;
  console.error(`Next${words[0] === "start" ? ", unless it is running" : ""}: ${command("party", ...words)}`);
}

const printFingerprint = (hex: string): void =>
  printResult({ fingerprint: showDigest(hex) }, showDigest(hex));

export function init(here: Invocation, name: string): void {
  const party = new PartyHome(here.home);
  printFingerprint(initParty(party, name));
  console.error(
    `That is the fingerprint of ${name}. Give it to each peer by a route that avoids the coordinator.`,
  );
  console.error(`The policy is in ${party.config.path}`);
  sayNext(here);
}

export async function join(here: Invocation, invitation: string): Promise<void> {
  console.error(
    `Joined the coordinator at ${await joinCoordinator(new PartyHome(here.home), invitation, here.signal)}`,
  );
  sayNext(here);
}

export async function trust(
  here: Invocation,
  peer: string,
  fingerprint: string,
  replace: boolean,
): Promise<void> {
  await trustPeer(new PartyHome(here.home), peer, fingerprint, replace);
  console.error(`Pinned the key of ${peer}.`);
  sayNext(here);
}

export async function distrust({ home }: Invocation, peer: string): Promise<void> {
  await distrustPeer(new PartyHome(home), peer);
  console.error(`No job will run with ${peer}.`);
}

export async function offer(here: Invocation, name: string, file: string, roles: NewDataset): Promise<void> {
  const party = new PartyHome(here.home);
  await addDataset(party, name, file, roles);
  const { features: offered, rowIndex } = await readFeatures(party, party.config.read(), name);
  const features = offered.filter((column) => !rowIndex.includes(column));
  printResult({ dataset: name, features, ...(rowIndex.length > 0 && { row_index: rowIndex }) });
  console.error(
    `Dataset ${name} offers ${counted(features.length, "feature")}: ${listed(features.map(quoted), 50) || "none"}.`,
  );
  for (const column of rowIndex) console.error(`Its ${rowIndexWarning(column)}.`);
  for (const role of ["id", "label"] as const)
    if (roles[role] === undefined)
      console.error(
        `It has no --${role}, so no job can use one; if the file has one, it counts as a feature.`,
      );
  sayNext(here);
}

export async function withdraw({ home }: Invocation, name: string): Promise<void> {
  await removeDataset(new PartyHome(home), name);
  console.error(`No job will run on ${name}.`);
}

export async function rotate(here: Invocation): Promise<void> {
  const party = new PartyHome(here.home);
  const { fingerprint, registered } = await rotateKey(party, here.signal);
  printFingerprint(fingerprint);
  console.error(`That is the new fingerprint. Each peer refuses this party until it has run:`);
  console.error(`  fedprep party trust ${party.config.read().name} FINGERPRINT --replace`);
  if (registered) console.error(`Next: ${here.command("party", "start")}`);
  else console.error(`Next, with a new invitation: ${here.command("party", "join", "INVITATION")}`);
}

export async function addUser(here: Invocation, name: string, fromStdin: boolean | undefined): Promise<void> {
  const party = new PartyHome(here.home);
  validate(userName, name, "bad-call", "the user's name");
  party.config.read();
  await setConsoleUser(party, name, await readPassword(here, fromStdin, true));
  console.error(`${name} can log in to this party's console, approve jobs there, and read their results.`);
  console.error(
    `Next, unless it is running with a console: ${here.command("party", "start", "--console", "8700")}`,
  );
}

export async function removeUser({ home }: Invocation, name: string): Promise<void> {
  await setConsoleUser(new PartyHome(home), name, undefined);
  console.error(`${name} is logged out, and cannot log in again.`);
}

export async function work({ home, signal }: Invocation, monitor: string | undefined): Promise<void> {
  const { startWorker } = await loadWorker();
  return serve(
    "worker",
    monitor,
    signal,
    (logger) => startWorker(home, logger, startWorkers),
    ({ threads }) => {
      printResult({ threads }, `The worker is taking shards on ${counted(threads, "thread")}`);
      say("Next, start more on other machines, or submit a job.");
    },
  );
}

export interface StartFlags {
  monitor?: string;
  console?: string;
  consoleUrl?: string;
}

function consolePlace({ console: at, consoleUrl }: StartFlags): ConsolePlace | undefined {
  if ((at ?? consoleUrl) === undefined) return undefined;
  const listen = validate(endpoint, at, "bad-call", "--console");
  const url = validate(coordinatorUrl.optional(), consoleUrl, "bad-call", "--console-url");
  if (url === undefined ? isLoopback(listen.host) : url.startsWith("https:")) return { listen, url };
  throw new FedprepError("bad-call", "the console speaks plain HTTP, which is for loopback only", {
    hint: "Reach it through an SSH tunnel, or put a proxy that ends TLS in front and give its https address as --console-url.",
  });
}

export function start({ home, signal, command }: Invocation, flags: StartFlags): Promise<void> {
  const place = consolePlace(flags);
  const { host, port } = place?.listen ?? {};
  const address = place && (place.url ?? `http://${host!.includes(":") ? `[${host}]` : host}:${port}`);
  return serve(
    "party",
    flags.monitor,
    signal,
    (logger) => startParty(home, logger, startWorkers, place),
    (node) => {
      if (address) say(`Its console is at ${address}`);
      if (address && consoleUsers(new PartyHome(home)).size === 0)
        say(`Nobody can log in there until you run: ${command("party", "user", "add", "NAME")}`);
      void node.welcomed.then(() => {
        printResult(
          { party: node.name, coordinator: node.url, console: address },
          `${node.name} is connected to ${node.url}`,
        );
        say(`Next, once a job has been submitted: ${command("party", "jobs")}`);
      });
    },
  );
}
