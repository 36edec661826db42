import { setImmediate } from "node:timers/promises";
import { type Session, message } from "@fedprep/channel";
import { type Job, type Ledger, type Spill, partOfJob, partyNames } from "@fedprep/core";
import { type HelperLine, type Workers, createDevices } from "@fedprep/device";
import { z } from "zod";
import type { Context } from "./op.ts";
import type { Safeguards } from "./safeguards.ts";

export type JobEvent =
  | { type: "progress"; step: string; activity: string; fraction?: number }
  | { type: "warning"; step: string; message: string }
  | { type: "revealing"; step: string; disclosure: string; to: string }
  | { type: "step-done"; step: string };

/** What a party lends to a job. */
export interface Host {
  runId: string;
  session: Session;
  /** If the job accepts the coordinator as its helper. */
  helper?: HelperLine;
  workers: Workers;
  safeguards?: Safeguards;
  spill?: Spill;
  onEvent: (event: JobEvent) => void;
}

/** What stays the same for a step, whichever parties a part of it is among. */
export interface Stage extends Pick<
  Context,
  | "wholeJob"
  | "place"
  | "table"
  | "samples"
  | "features"
  | "columns"
  | "alsoRead"
  | "unread"
  | "fitted"
  | "stored"
  | "resultOf"
  | "remember"
  | "rememberOfSample"
  | "tryAgain"
> {
  step: string;
  ledger: Pick<Ledger, "open">;
  labelFigures: Map<string, number>;
}

export function createContext(job: Job, host: Host, stage: Stage, helper?: HelperLine): Context {
  const { runId, session, workers, safeguards, onEvent } = host;
  const { step, ledger, labelFigures, ...state } = stage;
  const { me } = session;
  const parties = partyNames(job);
  const peers = parties.filter((party) => party !== me);
  const [send, receive] = [session.send.bind(session), session.receive.bind(session)];
  const open = ledger.open.bind(ledger);
  const nextPairSecret = session.nextPairSecret.bind(session);
  return {
    ...state,
    job,
    runId,
    me,
    spec: job.parties[me],
    parties,
    peers,
    devices: createDevices({
      me,
      parties,
      send,
      receive,
      open,
      workers,
      helper,
      nextPairSecret,
    }),
    safeguards,
    spill: host.spill,
    among: (members, partition) => createContext(partOfJob(job, members, partition), host, stage),
    reveal: async (disclosure, to, type, value) => {
      open(disclosure, [to]);
      await send(to, type, value);
    },
    receive,
    barrier: async (point) => {
      const type = message(point, z.null());
      await Promise.all(peers.flatMap((peer) => [send(peer, type, null), receive(peer, type)]));
    },
    progress: (activity, fraction) => onEvent({ type: "progress", step, activity, fraction }),
    pause: async () => {
      await setImmediate();
      session.signal.throwIfAborted();
    },
    countLabelFigures: (learner, figures) => {
      labelFigures.set(learner, (labelFigures.get(learner) ?? 0) + figures);
      return labelFigures.get(learner)!;
    },
    warn: (message) => onEvent({ type: "warning", step, message }),
  };
}
