import {
  type Emit,
  type Identity,
  type Parcel,
  ReliableDelivery,
  Session,
  type TO_COORDINATOR,
} from "@fedprep/channel";
import { HELPER, SETUP_STEP, locateError, partyNames, printable, usesHelper } from "@fedprep/core";
import { HelperLine, type JobWorkers } from "@fedprep/device";
import type { JobEvent } from "@fedprep/protocols";
import type { Logger } from "pino";
import type { Admission, Ending } from "./gate.ts";
import { runJob } from "./job-run.ts";

export interface RunOptions {
  name: string;
  identity: Identity;
  /** Called once per job. */
  startWorkers: () => JobWorkers;
  logger: Logger;
}

/** One admitted job at one party. It can still resend its last frames after it has ended. */
export class ActiveRun {
  /** Resolves once the run's files and threads are gone. It never rejects. */
  readonly ending: Promise<Ending>;
  endedAt: number | undefined;
  step = SETUP_STEP;

  readonly #session: Session;
  /** It is set only if this party's own copy of the job accepts a helper. */
  readonly #helper: HelperLine | undefined;
  readonly #sessionWithHelper: (fingerprint: string) => Session;
  readonly #delivery: ReliableDelivery;
  readonly #admission: Admission;
  readonly #resendTo = new Set<string>();
  /** True from a login until the start that follows it, since a new helper must get no frame meant for the old one. */
  #helperMayHaveChanged = false;

  /** Nothing here may await: the peers' hellos follow the start at once. */
  constructor(
    { runId, helper = "" }: { runId: string; helper?: string },
    admission: Admission,
    emit: Emit<typeof TO_COORDINATOR>,
    options: RunOptions,
  ) {
    const { name: me, identity } = options;
    const { plan, pins } = admission;
    const parties = partyNames(plan.job);
    this.#admission = admission;
    this.#delivery = new ReliableDelivery(
      [...parties.filter((party) => party !== me), ...(usesHelper(plan.job) ? [HELPER] : [])],
      (to, parcel) => {
        if (to !== HELPER || !this.#helperMayHaveChanged) emit("frame", { runId, to, ...parcel });
      },
    );
    const transport = (to: string, frame: Buffer): void => this.#delivery.send(to, frame);
    this.#session = new Session({ me, identity, pins, parties, runId, job: plan.text, transport });
    this.#sessionWithHelper = (fingerprint) =>
      new Session({
        me,
        identity,
        pins: new Map([[HELPER, fingerprint]]),
        parties: [HELPER],
        runId,
        job: "",
        transport,
      });
    if (usesHelper(plan.job))
      this.#helper = new HelperLine(this.#session, helper, this.#sessionWithHelper(helper));
    this.ending = this.#run(runId, options, () => emit("progress", { runId, step: this.step }));
  }

  /** Whether it takes up one of the node's slots. */
  get working(): boolean {
    return this.endedAt === undefined && !this.#session.signal.aborted;
  }

  deliver(from: string, parcel: Parcel): void {
    this.#delivery.deliver(from, parcel, (from === HELPER && this.#helper?.session) || this.#session);
  }

  holdFramesForHelper(): void {
    this.#helperMayHaveChanged = true;
  }

  /** A coordinator that has taken over from another names a new helper. */
  confirmHelper(fingerprint = ""): void {
    const helper = this.#helper;
    if (helper && helper.fingerprint !== fingerprint) {
      if (!helper.wanted) return;
      this.#delivery.restart(HELPER);
      helper.attach(fingerprint, this.#sessionWithHelper(fingerprint));
    }
    this.#helperMayHaveChanged = false;
  }

  /** The frames go at the next `keepUp`, so that the coordinator cannot set the pace. */
  resume(reconnected: string): void {
    const { me, peers } = this.#session;
    for (const peer of peers) if (reconnected === me || reconnected === peer) this.#resendTo.add(peer);
    if (reconnected === me && this.#helper) this.#resendTo.add(HELPER);
  }

  keepUp(): void {
    for (const peer of this.#resendTo) this.#delivery.resend(peer);
    this.#resendTo.clear();
    try {
      if (this.working) this.#admission.confirm?.();
    } catch (error) {
      this.abort(error);
    }
  }

  abort(reason: unknown): void {
    this.#session.abort(reason);
  }

  async #run(runId: string, options: RunOptions, announceStep: () => void): Promise<Ending> {
    const session = this.#session;
    const { plan, binding, safeguards } = this.#admission;
    const logger = options.logger.child({ jobId: runId });
    const workers = options.startWorkers();
    session.signal.addEventListener("abort", () => void workers.close());
    const onEvent = (event: JobEvent): void => {
      this.#admission.onEvent(event);
      if (event.type === "revealing") logger.info(event, "revealing");
      if (event.type !== "step-done") return;
      logger.info({ step: event.step }, "step done");
      this.step = plan.steps[plan.steps.findIndex(({ name }) => name === event.step) + 1]?.name ?? this.step;
      announceStep();
    };
    try {
      logger.info({ job: printable(plan.job.name) }, "job started");
      announceStep();
      const results = await runJob(plan, binding, {
        runId,
        session,
        helper: this.#helper,
        workers,
        safeguards,
        onEvent,
      });
      logger.info({ bytesSent: session.bytesSent }, "job finished");
      return { type: "finished", results };
    } catch (error) {
      return { type: "failed", error: locateError(error, session.me) };
    } finally {
      await workers.close().catch(() => undefined);
      this.endedAt = performance.now();
    }
  }
}
