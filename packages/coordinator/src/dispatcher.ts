/**
 * The dispatcher offers, starts and relays jobs. It runs in the only coordinator, or in the leading replica.
 */
import type { Login } from "@fedprep/channel";
import type { Logger } from "pino";
import { jobRoutes } from "./http/job-routes.ts";
import type { Database } from "./records/database.ts";
import { type Fence, JobList } from "./records/job-list.ts";
import { listUsers, partyKeys } from "./records/members.ts";
import { Coordinator, type CoordinatorOptions } from "./relay/coordinator.ts";
import type { Member, MemberHandlers } from "./relay/socket-auth.ts";

export type JobHandlers = ReturnType<typeof jobRoutes>;

/** How the routes and the socket authentication reach the dispatcher, which may be in another replica. */
export interface Dispatch {
  jobs: JobHandlers;
  online(): Promise<string[]>;
  welcome(member: Member, login: Login): MemberHandlers | undefined;
  /** The dispatcher, if it runs in this process. */
  readonly dispatcher: Dispatcher | undefined;
  /** Tells the other replicas, if any, to read the members again. */
  membersChanged(): void;
  trouble(): string | undefined;
  /** Stops dispatching, and returns whether that failed any running job. */
  stop(): Promise<boolean>;
}

export interface DispatcherOptions extends Pick<CoordinatorOptions, "startWorkers"> {
  database: Database;
  logger: Logger;
  /** Counts the jobs that end, by state. */
  ended: Record<string, number>;
}

export class Dispatcher {
  readonly coordinator: Coordinator;
  readonly list: JobList;
  readonly jobs: JobHandlers;
  readonly #database: Database;

  /**
   * With a `fence`, a dispatcher can take over running jobs from another replica, and be replaced in turn.
   */
  constructor({ database, logger, startWorkers, ended }: DispatcherOptions, fence?: Fence) {
    const list = (this.list = new JobList(database, fence));
    this.#database = database;
    this.coordinator = new Coordinator({
      logger,
      startWorkers,
      onChange: (record) => {
        if (record.endedAt !== null) ended[record.state]++;
        void list.save(record);
      },
      whenSaved: fence && (() => list.whenSaved()),
    });
    this.jobs = jobRoutes(list, this.coordinator);
  }

  async open(): Promise<this> {
    const [jobs, parties] = [await this.list.reopen(), await partyKeys(this.#database)];
    // The members are set twice: first because running jobs' helpers need their keys, then to end the jobs of
    // revoked members.
    this.coordinator.setMembers(parties);
    for (const { record, text } of jobs) this.coordinator.take(record, text);
    await this.setMembers(parties);
    return this;
  }

  /** Sets the parties that may connect, and ends the jobs of parties and users that have been revoked. */
  async setMembers(parties: ReadonlyMap<string, string>): Promise<void> {
    const { coordinator } = this;
    coordinator.setMembers(parties);
    const jobs = coordinator.openJobs;
    const users = await listUsers(this.#database);
    for (const { id, submitter } of jobs)
      if (!users.has(submitter)) coordinator.end(id, { code: "cancelled", party: null, step: null });
  }
}

export async function dispatchAlone(options: DispatcherOptions): Promise<Dispatch> {
  const dispatcher = await new Dispatcher(options).open();
  const { coordinator, jobs } = dispatcher;
  return {
    dispatcher,
    jobs,
    online: () => Promise.resolve(coordinator.online),
    welcome: (member, login) => coordinator.welcome(member, login),
    membersChanged: () => undefined,
    trouble: () => undefined,
    async stop() {
      const running = coordinator.openJobs.some(({ state }) => state === "running");
      coordinator.stop();
      await dispatcher.list.save();
      return running;
    },
  };
}
