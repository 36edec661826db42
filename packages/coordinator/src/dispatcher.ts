/** The one place where jobs are offered, started and relayed: the only coordinator, or the leading replica. */
import type { Login } from "@fedprep/channel";
import type { Logger } from "pino";
import { jobRoutes } from "./http/job-routes.ts";
import type { Database } from "./records/database.ts";
import { type Fence, JobList } from "./records/job-list.ts";
import { listUsers, partyKeys } from "./records/members.ts";
import { Coordinator, type CoordinatorOptions } from "./relay/coordinator.ts";
import type { Member, MemberHandlers } from "./relay/socket-auth.ts";

export type JobHandlers = ReturnType<typeof jobRoutes>;

/** What the routes and the gatehouse need, wherever the desk is. */
export interface Dispatch {
  jobs: JobHandlers;
  online(): Promise<string[]>;
  welcome(member: Member, login: Login): MemberHandlers | undefined;
  /** If it is in this process. */
  readonly desk: Desk | undefined;
  /** Tells the other replicas, if any, to read the members again. */
  membersChanged(): void;
  trouble(): string | undefined;
  /** Gives whether it failed any running job. */
  stop(): Promise<boolean>;
}

export interface DeskOptions extends Pick<CoordinatorOptions, "startWorkers"> {
  database: Database;
  logger: Logger;
  /** Counts the jobs that end, by state. */
  ended: Record<string, number>;
}

export class Desk {
  readonly coordinator: Coordinator;
  readonly list: JobList;
  readonly jobs: JobHandlers;
  readonly #database: Database;

  /** A desk with a `fence` may follow another, and be followed, in the middle of a job. */
  constructor({ database, logger, startWorkers, ended }: DeskOptions, fence?: Fence) {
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
    // Before, for the helpers of running jobs; after, to end the jobs of those who have gone.
    this.coordinator.setMembers(parties);
    for (const { record, text } of jobs) this.coordinator.take(record, text);
    await this.setMembers(parties);
    return this;
  }

  /** It also ends the jobs of users who have gone. */
  async setMembers(parties: ReadonlyMap<string, string>): Promise<void> {
    const { coordinator } = this;
    coordinator.setMembers(parties);
    const jobs = coordinator.openJobs;
    const users = await listUsers(this.#database);
    for (const { id, submitter } of jobs)
      if (!users.has(submitter)) coordinator.end(id, { code: "cancelled", party: null, step: null });
  }
}

export async function dispatchAlone(options: DeskOptions): Promise<Dispatch> {
  const desk = await new Desk(options).open();
  const { coordinator, jobs } = desk;
  return {
    desk,
    jobs,
    online: () => Promise.resolve(coordinator.online),
    welcome: (member, login) => coordinator.welcome(member, login),
    membersChanged: () => undefined,
    trouble: () => undefined,
    async stop() {
      const running = coordinator.openJobs.some(({ state }) => state === "running");
      coordinator.stop();
      await desk.list.save();
      return running;
    },
  };
}
