/** A deployed party: the node, its policy and its records, put together. */
import { existsSync } from "node:fs";
import { FedprepError, locateError } from "@fedprep/core";
import type { JobWorkers } from "@fedprep/device";
import { type RunningNode, runAlone } from "@fedprep/host";
import type { Logger } from "pino";
import { ClusterKey } from "./cluster/seal.ts";
import type { ConsolePlace } from "./console/console.ts";
import { PartyHome, readIdentity } from "./home/home.ts";
import type { RunOptions } from "./node/active-run.ts";
import { PartyNode } from "./node/party-node.ts";
import { ResultFolder } from "./node/result-folder.ts";
import { PolicyGate } from "./policy/policy-gate.ts";

const UPKEEP_MS = 1_000;

/**
 * Records the ending of jobs that a killed node left running. A results folder appears atomically, so its
 * presence means success.
 */
async function recover({ records }: PartyHome, gate: PolicyGate, party: string): Promise<void> {
  for (const id of records.idsIn("running")) {
    const folder = records.job(id)!.folder!;
    await new ResultFolder(folder, id).discard();
    const error = new FedprepError("stopped", "the node died while the job ran", {
      party,
      hint: "Run the job again.",
    });
    gate.conclude(id, existsSync(folder) ? { type: "finished", results: [] } : { type: "failed", error });
  }
}

export async function startParty(
  folder: string,
  logger: Logger,
  startWorkers: RunOptions["startWorkers"],
  consolePlace?: ConsolePlace,
): Promise<RunningNode & { name: string; url: string; welcomed: Promise<void> }> {
  const home = new PartyHome(folder);
  const { name, coordinator: address, cluster } = home.config.read();
  if (!address)
    throw new FedprepError("bad-config", `${name} has not joined a coordinator`, {
      hint: "Run: fedprep party join INVITATION",
    });
  const release = runAlone(home.lockPath, "a node");
  const identity = readIdentity(home.keyPath);
  const gate = new PolicyGate(home, logger);
  await recover(home, gate, name);
  home.records.log("node-started", { fingerprint: identity.fingerprint, coordinator: address.url });
  gate.config();

  const queue =
    cluster &&
    (await (
      await import("./cluster/shard-queue.ts")
    ).ShardQueue.open(cluster.redis, new ClusterKey(home, { create: true })));
  const workersForJob = (): JobWorkers =>
    queue?.workersFor(startWorkers(), cluster!.shards) ?? startWorkers();

  let fault: FedprepError | undefined;
  const upkeep = setInterval(() => {
    try {
      home.records.checkWritable();
      gate.endings.flush();
      gate.config();
      fault = undefined;
    } catch (thrown) {
      const error = locateError(thrown);
      if (error.message !== fault?.message)
        logger.error({ fault: error.message, hint: error.hint }, "new jobs are refused");
      fault = error;
    }
  }, UPKEEP_MS);
  const node = new PartyNode({ address, name, identity, gate, startWorkers: workersForJob, logger });

  const trouble = (): string | undefined => fault?.code ?? (node.uplink.online ? undefined : "not-connected");
  let stopConsole: (() => Promise<void>) | undefined;
  const stop = async (): Promise<void> => {
    clearInterval(upkeep);
    await Promise.all([node.stop(), stopConsole?.()]);
    await queue?.close();
    release();
  };
  try {
    if (consolePlace)
      stopConsole = await (
        await import("./console/console.ts")
      ).startConsole(home, consolePlace, trouble, logger);
  } catch (error) {
    await stop();
    throw error;
  }

  return {
    name,
    url: address.url,
    welcomed: node.uplink.welcomed,
    failed: node.uplink.failed,
    trouble,
    readings: [
      {
        name: "fedprep_connected",
        help: "1 while logged in to the coordinator.",
        read: () => Number(node.uplink.online),
      },
      {
        name: "fedprep_jobs",
        help: "Open jobs.",
        read: () => ({ pending: home.records.idsIn("pending").length, running: node.jobsRunning }),
      },
      {
        name: "fedprep_jobs_ended_total",
        help: "Jobs ended since the start.",
        read: () => gate.endings.counts,
      },
    ],
    stop,
  };
}
