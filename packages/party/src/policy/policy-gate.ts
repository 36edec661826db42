import { Allowance, type Offer } from "@fedprep/channel";
import { FedprepError, LIMITS, type Origin, failureOf, locateError, printable } from "@fedprep/core";
import { type Plan, planJob, usesFeature } from "@fedprep/protocols";

import type { Logger } from "pino";
import { lineHash } from "../home/audit.ts";
import type { Dataset, PartyConfig } from "../home/config.ts";
import type { PartyHome } from "../home/home.ts";
import type { StoredJob, Terms } from "../home/records.ts";
import {
  type Admission,
  type Ending,
  type Gate,
  type Standing,
  notApproved,
  planOffer,
} from "../node/gate.ts";
import { withoutRowIndex } from "../node/row-index.ts";
import { checkBudgets } from "./budget.ts";
import { Endings, storedError } from "./endings.ts";
import { keysOfSameSource, readFeatures } from "./inspection.ts";
import { checkLimits, offeredFeatures, peersIn } from "./limits.ts";
import { findModel } from "./models.ts";
import { type Guarded, createSafeguards } from "./safeguards.ts";
import { coveringRule, datesNotAllowedAsText } from "./standing-rules.ts";

const WAITING_MS = LIMITS.waitingDays * 86_400_000;

const withdrawn = (why: string): FedprepError =>
  new FedprepError("rejected", why, { hint: "Submit the job again." });

/**
 * A deployed party's gate: its limits, its standing rules and its people decide, and the audit log records
 * it.
 */
export class PolicyGate implements Gate {
  readonly slots: number;
  readonly endings: Endings;

  readonly #home: PartyHome;
  readonly #name: string;
  readonly #logger: Logger;
  /**
   * Rate limits on what a hostile coordinator can make this party write. They are separate, so that a flood
   * of offers cannot keep a protocol violation out of the audit log.
   */
  readonly #offers = new Allowance(600, 0.2);
  readonly #violations = new Allowance(300, 0.1);
  #logged: PartyConfig | undefined;

  constructor(home: PartyHome, logger: Logger) {
    this.#home = home;
    this.#logger = logger;
    ({ name: this.#name, max_jobs: this.slots } = home.config.read());
    this.endings = new Endings(home.records, logger);
  }

  /**
   * Reads the current configuration and logs it if it has changed, so no job runs under one that the audit
   * log lacks.
   */
  config(): PartyConfig {
    const config = this.#home.config.read();
    if (config.name !== this.#name)
      throw new FedprepError("bad-config", "the party's name has changed", {
        hint: "Change it back, or start the node again.",
      });
    if (config === this.#logged) return config;
    const [peers, datasets] = [Object.fromEntries(config.peers), Object.fromEntries(config.datasets)];
    this.#home.records.log("configured", { peers, datasets, allow: config.allow });
    return (this.#logged = config);
  }

  async consider(offer: Offer): Promise<void> {
    const { records } = this.#home;
    const { runId: id, submitter } = offer;
    const offerHash = lineHash(offer.job);
    const known = records.job(id);
    if (known?.offerHash === offerHash && known.state !== "running" && known.state !== "done") return;
    if (known)
      this.#refuseAndLog(
        id,
        known.offerHash === offerHash
          ? "offered a job again that has already run"
          : "altered a job after offering it",
      );
    if (!this.#offers.spend() || this.waiting().length >= LIMITS.openJobs)
      throw new FedprepError("too-many", "this party has been offered too many jobs");

    const job: StoredJob = {
      id,
      state: "pending",
      offeredAt: Date.now(),
      offerHash,
      name: null,
      party: this.#name,
      submitter,
    };
    try {
      const plan = planOffer(offer, this.#name);
      job.name = printable(plan.job.name);
      const config = this.config();
      const datasets = checkLimits(plan, config);
      const files = this.#files(datasets);
      const stored = findModel(records, plan);
      checkBudgets(records, plan, this.#name, datasets);
      const spec = plan.job.parties[this.#name];
      const { features: names, rowIndex } = await readFeatures(this.#home, config, spec.dataset!);
      const features = withoutRowIndex(
        offeredFeatures(names, datasets.values()),
        rowIndex,
        plan,
        spec,
        stored,
      );
      const rule = coveringRule(plan, features, config);
      const accepted = { ...job, text: plan.text, terms: { files, features } };
      const [peers, ops] = [peersIn(plan, this.#name), plan.steps.map(({ opName }) => opName)];
      records.atomically(() => {
        records.saveJob(accepted, "offered", {
          name: job.name,
          submitter,
          sha256: lineHash(plan.text),
          peers,
          files,
          ops,
        });
        if (rule) records.saveJob({ ...accepted, state: "approved" }, "approved", { rule });
      });
      this.#logger.info(
        { jobId: id, rule },
        rule ? "job allowed by a standing rule" : "job waits for party approve or reject",
      );
    } catch (thrown) {
      const error = locateError(thrown, this.#name);
      records.saveJob({ ...job, state: "failed", error: storedError(error) }, "refused", {
        name: job.name,
        submitter,
        code: error.code,
      });
      throw error;
    }
  }

  standing(runId: string): Standing | undefined {
    const unsaved = this.endings.unsaved(runId);
    if (unsaved) return { failure: unsaved.type === "failed" ? failureOf(unsaved.error) : null };
    const found = this.#home.records.stateOf(runId);
    if (found?.state === "done") return { failure: null };
    if (found?.state === "failed") {
      const { code, party = null, step = null } = this.#home.records.job(runId)!.error!;
      return { failure: { code, party, step } };
    }
    if (found === undefined || found.state === "running" || Date.now() < found.offered_at + WAITING_MS)
      return found?.state;
    const error = new FedprepError("expired", `the job was not started within ${LIMITS.waitingDays} days`, {
      party: this.#name,
    });
    this.conclude(runId, { type: "failed", error });
    return { failure: failureOf(error) };
  }

  waiting(): string[] {
    return this.#home.records
      .idsIn("pending", "approved")
      .filter((id) => typeof this.standing(id) === "string");
  }

  admit(runId: string): Admission {
    const { records } = this.#home;
    if (this.standing(runId) !== "approved") this.#refuseAndLog(runId, "started a job that is not approved");
    const config = this.config();
    const { plan, datasets, features, folder, byRule } = records.atomically(() => {
      const job = records.job(runId)!;
      if (job.state !== "approved") throw withdrawn("the job was rejected as it started");
      const plan = planJob(JSON.parse(job.text!));
      const allowed = this.#recheckApproval(job, plan, config);
      checkBudgets(records, plan, this.#name, allowed.datasets);
      const folder = this.#home.resolve(config.results, runId);
      const columns = allowed.features.filter((name) => usesFeature(plan, name));
      records.saveJob({ ...job, state: "running", folder }, "started", { columns });
      return { plan, ...allowed, folder, byRule: job.approvedBy === undefined };
    });

    const { dataset, samples = {} } = plan.job.parties[this.#name];
    const origin = (name: string): Origin => this.#home.originOf(name, datasets.get(name)!);
    const guarded = (name: string): Guarded => ({ dataset: name, limits: datasets.get(name)!.limits });
    const alone = peersIn(plan, this.#name).length === 0;
    return {
      plan,
      pins: config.peers,
      binding: {
        file: origin(dataset!),
        samples: Object.fromEntries(Object.entries(samples).map(([sample, name]) => [sample, origin(name)])),
        inputs: [...datasets.keys()].map((name) => origin(name).name),
        features,
        neverAsText: byRule && !alone ? datesNotAllowedAsText(plan, features, config) : [],
        folder,
        stored: findModel(records, plan),
        memoryLimit: config.memory_limit,
      },
      safeguards: alone
        ? undefined
        : createSafeguards(
            records,
            runId,
            guarded(dataset!),
            new Map(Object.entries(samples).map(([sample, name]) => [sample, guarded(name)])),
          ),
      onEvent: (event) => {
        if (event.type === "warning") this.endings.warn(runId, `${event.step}: ${event.message}`);
        if (event.type === "revealing")
          records.log("revealing", {
            job: runId,
            step: event.step,
            disclosure: event.disclosure,
            to: event.to,
          });
      },
      confirm: this.#watch(runId, plan, config, features),
    };
  }

  conclude(runId: string, ending: Ending): void {
    this.endings.record(runId, ending);
  }

  #files(datasets: Map<string, Dataset>): Terms["files"] {
    const place = ({ path, postgres, read }: Dataset): string =>
      [
        path ? this.#home.resolve(path) : JSON.stringify(postgres),
        ...(read ? [JSON.stringify(read)] : []),
      ].join(" ");
    return Object.fromEntries([...datasets].map(([name, dataset]) => [name, place(dataset)]));
  }

  /**
   * Checks that the limits, files and standing rule behind an approval still hold, and throws if they do not.
   */
  #recheckApproval(
    { terms, approvedBy }: StoredJob,
    plan: Plan,
    config: PartyConfig,
  ): { datasets: Map<string, Dataset>; features: string[] } {
    const datasets = checkLimits(plan, config);
    if (JSON.stringify(this.#files(datasets)) !== JSON.stringify(terms!.files))
      throw withdrawn(
        "a dataset has been pointed at another file, or given other read options, since the job was offered",
      );
    const keys = keysOfSameSource(this.#home, config, datasets.get(plan.job.parties[this.#name].dataset!)!);
    const features = offeredFeatures(terms!.features, [...datasets.values(), ...keys]);
    if (approvedBy === undefined && !coveringRule(plan, features, config))
      throw withdrawn("the standing rule that allowed the job has gone");
    return { datasets, features };
  }

  #watch(runId: string, plan: Plan, atStart: PartyConfig, features: readonly string[]): () => void {
    const { records, config: file } = this.#home;
    let checked = atStart;
    return () => {
      if (records.stateOf(runId)?.state !== "running") throw withdrawn("the job was rejected while it ran");
      let config: PartyConfig;
      try {
        config = file.read();
      } catch {
        // An editor may be half-way through saving. New jobs are refused meanwhile.
        return;
      }
      if (config === checked) return;
      checked = config;
      const changed = peersIn(plan, this.#name).find(
        (peer) => config.peers.get(peer) !== atStart.peers.get(peer),
      );
      if (changed) throw new FedprepError("untrusted-peer", `the key of ${changed} is no longer pinned`);
      const left = this.#recheckApproval(records.job(runId)!, plan, config).features;
      if (features.some((name) => usesFeature(plan, name) && !left.includes(name)))
        throw withdrawn("a column that the job uses has been withdrawn");
    };
  }

  #refuseAndLog(runId: string, what: string): never {
    const error = notApproved(what);
    if (this.#violations.spend())
      this.#home.records.log("refused", { job: runId, code: error.code, reason: error.message });
    throw error;
  }
}
