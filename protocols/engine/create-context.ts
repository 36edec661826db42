import { setImmediate } from "node:timers/promises";
import { type Session, message } from "@fedprep/channel";
import { type Job, type Ledger, type Spill, partOfJob, partyNames } from "@fedprep/core";
import { type HelperLine, type Workers, createDevices } from "@fedprep/device";
import { z } from "zod";
import type { Connection, Context } from "./context.ts";
import type { Safeguards } from "./safeguards.ts";

export type JobEvent =
  | { type: "progress"; step: string; activity: string; fraction?: number }
  | { type: "warning"; step: string; message: string }
  | { type: "revealing"; step: string; disclosure: string; to: string }
  | { type: "step-done"; step: string };

/** What a party's node provides for one run of a job. */
export interface Host {
  runId: string;
  session: Session;
  /** It is present if the job accepts the coordinator as its helper. */
  helper?: HelperLine;
  workers: Workers;
  safeguards?: Safeguards;
  spill?: Spill;
  onEvent: (event: JobEvent) => void;
}

/** Where a step's disclosures and events are recorded. A repeated step uses the account of the step that repeats it. */
export interface Account {
  step: string;
  ledger: Pick<Ledger, "open">;
  /** By learner, the figures about this party's labels that the job has sent so far. */
  labelFigures: Map<string, number>;
  onEvent: Host["onEvent"];
}

function connect(job: Job, host: Host, account: Account, helper?: HelperLine): Connection {
  const { session, workers } = host;
  const { ledger, labelFigures } = account;
  const { me } = session;
  const all = partyNames(job);
  const peers = all.filter((party) => party !== me);
  const [send, receive] = [session.send.bind(session), session.receive.bind(session)];
  const open = ledger.open.bind(ledger);
  const nextPairSecret = session.nextPairSecret.bind(session);
  return {
    job,
    parties: {
      me,
      spec: job.parties[me],
      all,
      peers,
      connect: (members, partition) => connect(partOfJob(job, members, partition), host, account),
    },
    devices: createDevices({ me, parties: all, send, receive, open, workers, helper, nextPairSecret }),
    channel: {
      async reveal(disclosure, to, type, value) {
        open(disclosure, [to]);
        await send(to, type, value);
      },
      receive,
      async barrier(point) {
        const type = message(point, z.null());
        await Promise.all(peers.flatMap((peer) => [send(peer, type, null), receive(peer, type)]));
      },
      countLabelFigures(learner, figures) {
        labelFigures.set(learner, (labelFigures.get(learner) ?? 0) + figures);
        return labelFigures.get(learner)!;
      },
    },
  };
}

export function createContext(
  host: Host,
  account: Account,
  parts: Pick<Context, "step" | "data" | "history">,
): Context {
  const { step, onEvent } = account;
  return {
    ...parts,
    ...connect(parts.step.wholeJob, host, account, host.helper),
    safeguards: host.safeguards,
    node: {
      runId: host.runId,
      spill: host.spill,
      progress: (activity, fraction) => onEvent({ type: "progress", step, activity, fraction }),
      warn: (message) => onEvent({ type: "warning", step, message }),
      async pause() {
        await setImmediate();
        host.session.signal.throwIfAborted();
      },
    },
  };
}
